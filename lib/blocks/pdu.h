// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/gr_complex.h>
#include <pmt/pmt.h>

#include <string>
#include <vector>

namespace gr::weaksignal::blocks {

//! A metadata dictionary and a uniform vector. Every misfit is a std::invalid_argument.
class pdu
{
public:
    static constexpr size_t most_keys = 1000, longest_string = 4096;
    static constexpr size_t most_bytes = 1 << 20;
    //! Of any other type; half an hour at 48 kHz fits.
    static constexpr size_t most_values = 1 << 27;

    pdu() = default;
    explicit pdu(const pmt::pmt_t& message);

    bool has(const char* key) const;
    //! A finite number.
    double number(const char* key) const;
    double number(const char* key, double otherwise) const;
    std::string text(const char* key) const;
    std::string text(const char* key, const std::string& otherwise) const;
    bool flag(const char* key) const;
    bool flag(const char* key, bool otherwise) const;
    pdu dictionary(const char* key) const;

    pdu& set(const char* key, const pmt::pmt_t& value);
    pdu& set_number(const char* key, double value);
    pdu& set_integer(const char* key, long value);
    pdu& set_text(const char* key, const std::string& value);
    pdu& set_flag(const char* key, bool value);

    //! The vector, which must have \p length elements unless that is 0. Floats must be finite.
    std::vector<uint8_t> bytes(size_t length = 0) const;
    std::vector<float> floats(size_t length = 0) const;
    std::vector<gr_complex> complexes(size_t length = 0) const;

    //! A message with this metadata and another vector.
    pmt::pmt_t with(const std::vector<uint8_t>& data) const;
    pmt::pmt_t with(const std::vector<float>& data) const;
    pmt::pmt_t with(const std::vector<gr_complex>& data) const;
    pmt::pmt_t with(const std::string& text) const;

    //! A message with this metadata and an empty vector.
    pmt::pmt_t without_data() const { return with(std::string()); }

    const pmt::pmt_t& metadata() const { return d_metadata; }
    const pmt::pmt_t& data() const { return d_data; }

private:
    pmt::pmt_t value(const char* key) const;

    pmt::pmt_t d_metadata = pmt::make_dict(), d_data = pmt::PMT_NIL;
};

//! The text of a PDU of bytes, a symbol, or a pair that ends in a symbol (as Qt's edit box sends).
std::string message_text(const pmt::pmt_t& message);

//! The metadata of a message, which is empty unless it is a PDU.
pdu message_metadata(const pmt::pmt_t& message);

//! The metadata of a PDU, or a dictionary that came alone.
pdu message_dictionary(const pmt::pmt_t& message);

} // namespace gr::weaksignal::blocks

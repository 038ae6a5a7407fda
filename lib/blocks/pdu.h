// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <functional>
#include <string>
#include <vector>

namespace gr::weaksignal::blocks {

//! A metadata dictionary and a uniform vector. Every misfit is a std::invalid_argument.
class pdu
{
public:
    pdu() = default;
    explicit pdu(const pmt::pmt_t& message);

    bool has(const char* key) const;
    //! A finite number.
    double number(const char* key) const;
    double number(const char* key, double otherwise) const;
    std::string text(const char* key) const;
    std::string text(const char* key, const std::string& otherwise) const;
    bool flag(const char* key) const;
    pmt::pmt_t value(const char* key) const;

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

    const pmt::pmt_t& metadata() const { return d_metadata; }
    const pmt::pmt_t& data() const { return d_data; }

private:
    pmt::pmt_t d_metadata = pmt::make_dict(), d_data = pmt::PMT_NIL;
};

//! The text of a PDU of bytes, a symbol, or a pair that ends in a symbol (as Qt's edit box sends).
std::string message_text(const pmt::pmt_t& message);

//! The metadata of a message, which is empty unless it is a PDU.
pdu message_metadata(const pmt::pmt_t& message);

//! Wraps a message handler so that an exception is logged, and the block lives on.
std::function<void(const pmt::pmt_t&)> guarded(const gr::logger_ptr& logger,
                                               std::function<void(const pmt::pmt_t&)> handler);

//! Whether input \p port has ended with at most \p remaining items unread.
bool input_ended(const gr::block& block, int remaining, int port = 0);

} // namespace gr::weaksignal::blocks

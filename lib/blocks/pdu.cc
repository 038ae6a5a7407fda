// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/pdu.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gr::weaksignal::blocks {
namespace {

void require(bool holds, const std::string& otherwise)
{
    if (!holds)
        throw std::invalid_argument(otherwise);
}

void check_length(const char* unit, size_t length, size_t most)
{
    if (length > most)
        throw std::invalid_argument(
            fmt::format("it has {} {}; the limit is {}", length, unit, most));
}

void check_vector(const pmt::pmt_t& data, bool right_type, const char* type, size_t length)
{
    require(right_type, fmt::format("its vector must be of {}", type));
    require(length == 0 || pmt::length(data) == length,
            fmt::format("its vector has {} {}, not {}", pmt::length(data), type, length));
}

void check_finite(const float* values, size_t count)
{
    require(std::all_of(values, values + count, [](float value) { return std::isfinite(value); }),
            "its vector holds NaN or infinity");
}

bool is_dictionary(pmt::pmt_t list)
{
    while (pmt::is_pair(list) && pmt::is_pair(pmt::car(list)))
        list = pmt::cdr(list);
    return pmt::is_null(list);
}

bool well_formed(const pmt::pmt_t& message)
{
    return pmt::is_pair(message) && is_dictionary(pmt::car(message)) &&
           pmt::is_uniform_vector(pmt::cdr(message));
}

} // namespace

pdu::pdu(const pmt::pmt_t& message)
{
    require(well_formed(message), "it is not a PDU (a dictionary and a uniform vector)");
    d_metadata = pmt::car(message);
    d_data = pmt::cdr(message);
    check_length("keys", pmt::length(d_metadata), most_keys);
    if (pmt::is_u8vector(d_data))
        check_length("bytes", pmt::length(d_data), most_bytes);
    check_length("values", pmt::length(d_data), most_values);
}

bool pdu::has(const char* key) const { return pmt::dict_has_key(d_metadata, pmt::mp(key)); }

pmt::pmt_t pdu::value(const char* key) const
{
    require(has(key), fmt::format("its metadata has no '{}'", key));
    return pmt::dict_ref(d_metadata, pmt::mp(key), pmt::PMT_NIL);
}

double pdu::number(const char* key) const
{
    const pmt::pmt_t held = value(key);
    if (pmt::is_uint64(held))
        return static_cast<double>(pmt::to_uint64(held));
    require((pmt::is_real(held) || pmt::is_integer(held)) && std::isfinite(pmt::to_double(held)),
            fmt::format("its '{}' must be a finite number", key));
    return pmt::to_double(held);
}

double pdu::number(const char* key, double otherwise) const
{
    return has(key) ? number(key) : otherwise;
}

std::string pdu::text(const char* key) const
{
    require(pmt::is_symbol(value(key)), fmt::format("its '{}' must be a string", key));
    std::string held = pmt::symbol_to_string(value(key));
    require(held.size() <= longest_string,
            fmt::format("its '{}' is longer than {} bytes", key, longest_string));
    return held;
}

std::string pdu::text(const char* key, const std::string& otherwise) const
{
    return has(key) ? text(key) : otherwise;
}

bool pdu::flag(const char* key) const { return flag(key, false); }

bool pdu::flag(const char* key, bool otherwise) const
{
    if (!has(key))
        return otherwise;
    if (pmt::is_number(value(key)))
        return number(key) != 0;
    require(pmt::is_bool(value(key)), fmt::format("its '{}' must be true or false", key));
    return pmt::to_bool(value(key));
}

pdu pdu::dictionary(const char* key) const
{
    require(is_dictionary(value(key)), fmt::format("its '{}' must be a dictionary", key));
    return message_dictionary(value(key));
}

pdu& pdu::set(const char* key, const pmt::pmt_t& value)
{
    d_metadata = pmt::dict_add(d_metadata, pmt::mp(key), value);
    return *this;
}

pdu& pdu::set_number(const char* key, double value) { return set(key, pmt::from_double(value)); }
pdu& pdu::set_integer(const char* key, long value) { return set(key, pmt::from_long(value)); }
pdu& pdu::set_text(const char* key, const std::string& value) { return set(key, pmt::mp(value)); }
pdu& pdu::set_flag(const char* key, bool value) { return set(key, pmt::from_bool(value)); }

std::vector<uint8_t> pdu::bytes(size_t length) const
{
    check_vector(d_data, pmt::is_u8vector(d_data), "bytes", length);
    return pmt::u8vector_elements(d_data);
}

std::vector<float> pdu::floats(size_t length) const
{
    check_vector(d_data, pmt::is_f32vector(d_data), "floats", length);
    auto values = pmt::f32vector_elements(d_data);
    check_finite(values.data(), values.size());
    return values;
}

std::vector<gr_complex> pdu::complexes(size_t length) const
{
    check_vector(d_data, pmt::is_c32vector(d_data), "complex floats", length);
    auto values = pmt::c32vector_elements(d_data);
    check_finite(reinterpret_cast<const float*>(values.data()), 2 * values.size());
    return values;
}

pmt::pmt_t pdu::with(const std::vector<uint8_t>& data) const
{
    return pmt::cons(d_metadata, pmt::init_u8vector(data.size(), data.data()));
}

pmt::pmt_t pdu::with(const std::vector<float>& data) const
{
    return pmt::cons(d_metadata, pmt::init_f32vector(data.size(), data.data()));
}

pmt::pmt_t pdu::with(const std::vector<gr_complex>& data) const
{
    return pmt::cons(d_metadata, pmt::init_c32vector(data.size(), data.data()));
}

pmt::pmt_t pdu::with(const std::string& text) const
{
    return with(std::vector<uint8_t>(text.begin(), text.end()));
}

std::string message_text(const pmt::pmt_t& message)
{
    const pmt::pmt_t body = well_formed(message)    ? pdu(message).data()
                            : pmt::is_pair(message) ? pmt::cdr(message)
                                                    : message;
    if (pmt::is_symbol(body)) {
        std::string text = pmt::symbol_to_string(body);
        check_length("bytes", text.size(), pdu::most_bytes);
        return text;
    }
    require(pmt::is_u8vector(body), "it is not text (a string, or a PDU of bytes)");
    check_length("bytes", pmt::length(body), pdu::most_bytes);
    const auto bytes = pmt::u8vector_elements(body);
    return { bytes.begin(), bytes.end() };
}

pdu message_metadata(const pmt::pmt_t& message)
{
    return well_formed(message) ? pdu(message) : pdu();
}

pdu message_dictionary(const pmt::pmt_t& message)
{
    if (well_formed(message))
        return pdu(message);
    require(is_dictionary(message), "it is neither a dictionary nor a PDU");
    return pdu(pmt::cons(message, pmt::make_u8vector(0, 0)));
}

} // namespace gr::weaksignal::blocks

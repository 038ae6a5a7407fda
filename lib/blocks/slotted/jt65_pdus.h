// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/slotted/slot_pdus.h"
#include "fec/franke_taylor.h"

#include <fmt/core.h>

namespace gr::weaksignal::blocks {

//! The PDU's bytes as so many six-bit symbols.
template <size_t Count>
std::array<uint8_t, Count> symbols_of(const pdu& message)
{
    const std::vector<uint8_t> bytes = message.bytes(Count);
    std::array<uint8_t, Count> symbols;
    for (size_t i = 0; i < Count; ++i) {
        if (bytes[i] >= fec::rs_values)
            throw std::invalid_argument(fmt::format("symbol {} is {}, not 0 to 63", i, bytes[i]));
        symbols[i] = bytes[i];
    }
    return symbols;
}

template <size_t Count>
pmt::pmt_t with_symbols(const pdu& message, const std::array<uint8_t, Count>& symbols)
{
    return message.with(std::vector<uint8_t>(symbols.begin(), symbols.end()));
}

//! 63 x 64 log-likelihoods; or 63 bytes, which are taken as hard decisions.
inline fec::soft_word soft_word_of(const pdu& message)
{
    constexpr float hard_log_odds = 4; // each is about as likely right as wrong
    constexpr float largest = 1e30;
    fec::soft_word soft{};
    if (pmt::is_u8vector(message.data())) {
        const fec::rs_word hard = symbols_of<fec::rs_length>(message);
        for (int j = 0; j < fec::rs_length; ++j)
            soft[j][hard[j]] = hard_log_odds;
        return soft;
    }
    const std::vector<float> values = message.floats(fec::rs_length * fec::rs_values);
    for (size_t i = 0; i < values.size(); ++i)
        soft[i / fec::rs_values][i % fec::rs_values] = std::clamp(values[i], -largest, largest);
    return soft;
}

inline pmt::pmt_t with_soft_word(const pdu& message, const fec::soft_word& soft)
{
    std::vector<float> values;
    for (const auto& symbol : soft)
        values.insert(values.end(), symbol.begin(), symbol.end());
    return with_finite(message, values);
}

} // namespace gr::weaksignal::blocks

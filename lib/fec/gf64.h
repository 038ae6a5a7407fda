// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <cstdint>

//! Arithmetic in GF(64) modulo x^6 + x + 1. Bit i of an element is the coefficient of alpha^i.
namespace gr::weaksignal::fec::gf64 {

constexpr int size = 64, order = 63;
constexpr uint8_t log_of_zero = 255;

struct tables {
    std::array<uint8_t, size> power{}, log{};
    std::array<std::array<uint8_t, size>, size> product{};
};

constexpr tables make_tables()
{
    constexpr int polynomial = 0x43;
    tables made;
    made.log[0] = log_of_zero;
    for (int exponent = 0, value = 1; exponent < order; ++exponent) {
        made.power[exponent] = value;
        made.log[value] = exponent;
        value = value << 1 ^ (value >= size / 2 ? polynomial : 0);
    }
    for (int a = 1; a < size; ++a)
        for (int b = 1; b < size; ++b)
            made.product[a][b] = made.power[(made.log[a] + made.log[b]) % order];
    return made;
}

inline constexpr tables table = make_tables();

constexpr uint8_t multiply(uint8_t a, uint8_t b) { return table.product[a][b]; }
constexpr uint8_t alpha_to(unsigned exponent) { return table.power[exponent % order]; }
constexpr uint8_t inverse(uint8_t a) { return alpha_to(order - table.log[a]); }

} // namespace gr::weaksignal::fec::gf64

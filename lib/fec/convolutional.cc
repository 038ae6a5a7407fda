// SPDX-License-Identifier: GPL-3.0-or-later

#include "fec/convolutional.h"

#include <algorithm>
#include <cmath>

namespace gr::weaksignal::fec {

std::vector<uint8_t> convolve(const std::vector<uint8_t>& message)
{
    constexpr uint32_t polynomials[] = { 0xF2D05351, 0xE4613C47 }; // Layland and Lushbaugh's
    std::vector<uint8_t> coded(convolved_length(message.size()));
    uint32_t state = 0;
    for (size_t i = 0; i < coded.size() / 2; ++i) {
        state = state << 1 | (i < message.size() ? message[i] : 0);
        for (const int side : { 0, 1 })
            coded[2 * i + side] = __builtin_parity(state & polynomials[side]);
    }
    return coded;
}

std::vector<uint8_t> interleaved_places(size_t length)
{
    std::vector<uint8_t> places;
    for (unsigned count = 0; count < 256; ++count) {
        unsigned reversed = 0;
        for (int bit = 0; bit < 8; ++bit)
            reversed |= (count >> bit & 1) << (7 - bit);
        if (reversed < length)
            places.push_back(reversed);
    }
    return places;
}

packed_codeword packed_convolution(const std::vector<uint8_t>& message)
{
    const std::vector<uint8_t> coded = convolve(message);
    packed_codeword word{};
    for (size_t i = 0; i < coded.size(); ++i)
        word.at(i / 8) |= coded[i] << i % 8;
    return word;
}

void soft_symbols::normalise()
{
    constexpr float misleading_share = 0.004;
    const size_t values = 1 << bits;
    for (auto first = ratios.begin(); first != ratios.end(); first += values) {
        const float largest = *std::max_element(first, first + values);
        float mean = 0;
        std::for_each(first, first + values, [&](float& each) {
            each = std::exp(std::max(each - largest, -30.0F));
            mean += each / values;
        });
        std::for_each(first, first + values, [&](float& each) {
            each = std::log((1 - misleading_share) * each / mean + misleading_share);
        });
    }
}

float soft_symbols::information() const
{
    float sum = 0;
    for (const float ratio : ratios)
        sum += ratio * std::exp(ratio);
    return sum / (1 << bits);
}

codeword_scorer::codeword_scorer(const soft_symbols& soft) : d_tables(sizeof(packed_codeword))
{
    const std::vector<uint8_t> places = interleaved_places(soft.ratios.size() / 2);
    for (size_t i = 0; i < places.size(); ++i) {
        std::array<float, 256>& table = d_tables.at(i / 8);
        const size_t known = 1 << i % 8;
        for (size_t lower = 0; lower < known; ++lower) {
            table[known + lower] = table[lower] + soft.ratios[2 * places[i] + 1];
            table[lower] += soft.ratios[2 * places[i]];
        }
    }
}

} // namespace gr::weaksignal::fec

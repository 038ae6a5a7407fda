// SPDX-License-Identifier: GPL-3.0-or-later

#include "fec/reed_solomon.h"

#include "fec/gf64.h"

#include <algorithm>
#include <bitset>

namespace gr::weaksignal::fec {
namespace {

using gf64::alpha_to;
using gf64::multiply;
using polynomial = std::array<uint8_t, rs_parity + 2>; // the constant term first

constexpr polynomial make_generator()
{
    polynomial generator{ 1 };
    for (int root = 0; root < rs_parity; ++root)
        for (int i = root + 1; i >= 0; --i)
            generator[i] = multiply(generator[i], alpha_to(rs_first_root + root)) ^
                           (i > 0 ? generator[i - 1] : 0);
    return generator;
}

// The shortest recurrence that yields the syndromes. Returns its length.
int berlekamp_massey(const rs_syndromes& syndromes, int count, polynomial& locator)
{
    locator = { 1 };
    polynomial earlier = locator; // as it was before it last grew, over its discrepancy then
    int length = 0, shift = 1;
    for (int step = 0; step < count; ++step, ++shift) {
        uint8_t discrepancy = 0;
        for (int i = 0; i <= length; ++i)
            discrepancy ^= multiply(locator[i], syndromes[step - i]);
        if (discrepancy == 0)
            continue;
        const polynomial before = locator;
        for (int i = shift; i <= step + 1; ++i)
            locator[i] ^= multiply(discrepancy, earlier[i - shift]);
        if (2 * length <= step) {
            for (int i = 0; i <= step + 1; ++i)
                earlier[i] = multiply(before[i], gf64::inverse(discrepancy));
            length = step + 1 - length;
            shift = 0;
        }
    }
    return length;
}

// With these roots, every codeword is c[j] = p(alpha^j) / alpha^(2j), for a p of degree under 12.
rs_word interpolate(const rs_word& word, const std::array<int, rs_data>& known)
{
    constexpr int twist = rs_first_root - 1;
    rs_message divided; // Newton's divided differences of p
    for (int i = 0; i < rs_data; ++i)
        divided[i] = multiply(word[known[i]], alpha_to(twist * known[i]));
    for (int level = 1; level < rs_data; ++level)
        for (int i = rs_data - 1; i >= level; --i)
            divided[i] = multiply(divided[i] ^ divided[i - 1],
                                  gf64::inverse(alpha_to(known[i]) ^ alpha_to(known[i - level])));
    rs_word codeword;
    for (int j = 0; j < rs_length; ++j) {
        uint8_t value = 0;
        for (int i = rs_data - 1; i >= 0; --i)
            value = multiply(value, alpha_to(j) ^ alpha_to(known[i])) ^ divided[i];
        codeword[j] = multiply(value, alpha_to(twist * (rs_length - j)));
    }
    return codeword;
}

} // namespace

rs_word rs_encode(const rs_message& message)
{
    static constexpr polynomial generator = make_generator();
    rs_word word{};
    std::copy(message.begin(), message.end(), word.begin() + rs_parity);
    for (int top = rs_length - 1; top >= rs_parity; --top)
        for (int i = 0; i < rs_parity; ++i)
            word[top - rs_parity + i] ^= multiply(word[top], generator[i]);
    std::copy(message.begin(), message.end(), word.begin() + rs_parity);
    return word;
}

rs_message rs_message_of(const rs_word& codeword)
{
    rs_message message;
    std::copy(codeword.begin() + rs_parity, codeword.end(), message.begin());
    return message;
}

rs_syndromes rs_forney_syndromes(const rs_word& word, uint64_t erased)
{
    rs_syndromes syndromes{};
    for (int j = rs_length - 1; j >= 0; --j)
        for (int i = 0; i < rs_parity; ++i)
            syndromes[i] = multiply(gf64::table.power[rs_first_root + i], syndromes[i]) ^ word[j];
    int count = rs_parity;
    for (int j = 0; j < rs_length && count > 0; ++j)
        if ((erased >> j & 1) != 0) {
            --count;
            for (int i = 0; i < count; ++i)
                syndromes[i] = syndromes[i + 1] ^ multiply(alpha_to(j), syndromes[i]);
        }
    return syndromes;
}

std::optional<rs_word> rs_decode(const rs_word& word, uint64_t erased)
{
    const int count = rs_parity - static_cast<int>(std::bitset<rs_length>(erased).count());
    polynomial locator;
    const int errors = berlekamp_massey(rs_forney_syndromes(word, erased), count, locator);
    if (2 * errors > count)
        return std::nullopt;
    std::array<int, rs_data> right{};
    int roots = 0, right_count = 0;
    for (int j = 0; j < rs_length; ++j) {
        if ((erased >> j & 1) != 0)
            continue;
        uint8_t value = 0;
        for (int i = 0; i <= errors; ++i)
            value = multiply(value, alpha_to(j)) ^ locator[i];
        if (value == 0)
            ++roots;
        else if (right_count < rs_data)
            right[right_count++] = j;
    }
    if (roots != errors)
        return std::nullopt;
    return interpolate(word, right);
}

} // namespace gr::weaksignal::fec

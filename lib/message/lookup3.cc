// SPDX-License-Identifier: GPL-3.0-or-later

#include "message/lookup3.h"

#include <array>

namespace gr::weaksignal::message {
namespace {

using state = std::array<uint32_t, 3>;

uint32_t rotated(uint32_t value, int bits) { return value << bits | value >> (32 - bits); }

void add_block(state& words, std::string_view block)
{
    for (size_t i = 0; i < block.size(); ++i)
        words[i / 4] += uint32_t{ static_cast<uint8_t>(block[i]) } << 8 * (i % 4);
}

void mix(state& words)
{
    size_t x = 0;
    for (const int bits : { 4, 6, 8, 16, 19, 4 }) {
        uint32_t& z = words[(x + 2) % 3];
        words[x] = (words[x] - z) ^ rotated(z, bits);
        x = (x + 1) % 3;
        z += words[x];
    }
}

} // namespace

uint32_t lookup3(std::string_view key)
{
    constexpr uint32_t seed = 146;
    state words;
    words.fill(0xdeadbeef + static_cast<uint32_t>(key.size()) + seed);
    for (; key.size() > sizeof words; key.remove_prefix(sizeof words)) {
        add_block(words, key.substr(0, sizeof words));
        mix(words);
    }
    add_block(words, key);
    size_t x = 2;
    for (const int bits : { 14, 11, 25, 16, 4, 14, 24 }) {
        const uint32_t z = words[(x + 2) % 3];
        words[x] = (words[x] ^ z) - rotated(z, bits);
        x = (x + 1) % 3;
    }
    return words[2];
}

} // namespace gr::weaksignal::message

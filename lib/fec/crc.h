// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::weaksignal::fec {

//! A plain CRC of any number of bits: no preset, no reflection, no final inversion.
struct crc {
    unsigned width;      //!< at most 31
    uint32_t polynomial; //!< with its highest term
    unsigned padding;    //!< zeros that count as following the message

    //! Appends the check bits, highest power first, to \p bits (one a byte).
    void append_to(std::vector<uint8_t>& bits) const
    {
        const size_t count = bits.size();
        uint32_t remainder = 0;
        for (size_t i = 0; i < count + padding + width; ++i) {
            remainder = remainder << 1 | (i < count ? bits[i] : 0);
            if (remainder >> width)
                remainder ^= polynomial;
        }
        for (unsigned place = width; place-- > 0;)
            bits.push_back((remainder >> place) & 1);
    }
};

} // namespace gr::weaksignal::fec

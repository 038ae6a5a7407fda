// SPDX-License-Identifier: GPL-3.0-or-later

#include "fec/bit_matrix.h"

#include <algorithm>

namespace gr::weaksignal::fec {

std::vector<uint32_t> bit_matrix::reduce(const std::vector<uint32_t>& column_order)
{
    const size_t stride = d_stride;
    std::vector<uint32_t> pivots;
    std::vector<uint32_t> holders(d_rows); // the rows that have a 1 in the column
    for (const uint32_t column : column_order) {
        const size_t rank = pivots.size();
        if (rank == d_rows)
            break;
        size_t count = 0;
        for (size_t row = 0; row < d_rows; ++row) {
            holders[count] = row;
            count += at(row, column);
        }
        if (count == 0 || holders[count - 1] < rank)
            continue;

        uint64_t* const pivot = &d_words[holders[--count] * stride];
        for (size_t i = 0; i < count; ++i) {
            uint64_t* const target = &d_words[holders[i] * stride];
            for (size_t word = 0; word < stride; ++word)
                target[word] ^= pivot[word];
        }
        if (holders[count] != rank)
            std::swap_ranges(pivot, pivot + stride, &d_words[rank * stride]);
        pivots.push_back(column);
    }
    return pivots;
}

} // namespace gr::weaksignal::fec

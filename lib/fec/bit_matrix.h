// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::weaksignal::fec {

//! A dense matrix over GF(2). Column c of a row is bit c % 64 of its word c / 64.
class bit_matrix
{
public:
    bit_matrix(size_t rows, size_t columns)
        : d_rows(rows), d_columns(columns), d_stride((columns + 63) / 64), d_words(rows * d_stride)
    {
    }

    size_t rows() const { return d_rows; }
    size_t columns() const { return d_columns; }
    size_t words_per_row() const { return d_stride; }
    const uint64_t* row(size_t index) const { return &d_words[index * d_stride]; }

    bool at(size_t row, size_t column) const
    {
        return (d_words[row * d_stride + column / 64] >> (column % 64)) & 1;
    }

    void flip(size_t row, size_t column)
    {
        d_words[row * d_stride + column / 64] ^= uint64_t{ 1 } << (column % 64);
    }

    /*!
     * Gauss-Jordan elimination that takes each of \p column_order as a pivot if it can.
     * Returns the pivot column of each row, as far as the rank; the other rows are then zero.
     */
    std::vector<uint32_t> reduce(const std::vector<uint32_t>& column_order);

private:
    size_t d_rows;
    size_t d_columns;
    size_t d_stride;
    std::vector<uint64_t> d_words;
};

} // namespace gr::weaksignal::fec

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace gr::weaksignal::io {

//! Rows from the top, pixels from the left, channels side by side.
struct image {
    int width = 0;
    int height = 0;
    int channels = 1; //!< 1 for grey; 3 for red, green and blue
    std::vector<std::uint8_t> values;
};

//! Reads any kind of PNG as 8-bit grey or colour, with transparency laid over white.
//! Throws std::runtime_error, naming the file, also if a side exceeds `largest_side`.
image read_png(const std::string& path, int largest_side);

//! Writes the whole file or none of it. Throws std::runtime_error.
void write_png(const std::string& path, const image& picture);

} // namespace gr::weaksignal::io

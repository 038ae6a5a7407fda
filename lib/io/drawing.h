// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/png.h"

#include <array>

namespace gr::weaksignal::io {

using colour = std::array<uint8_t, 3>;

constexpr int letter_width = 6, letter_height = 7; // pixels; the width includes a blank column

//! These draw on a colour image, and leave out whatever falls outside it.
void draw_point(image& picture, int x, int y, colour ink);
void draw_line(image& picture, int x0, int y0, int x1, int y1, colour ink);
//! From its top left corner, in capitals. A character that the font lacks shows as "?".
void draw_text(image& picture, int x, int y, const std::string& text, colour ink);

} // namespace gr::weaksignal::io

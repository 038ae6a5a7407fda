// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/drawing.h"

#include "io/text.h"

#include <algorithm>
#include <cmath>

namespace gr::weaksignal::io {
namespace {

constexpr std::string_view letters = "? 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ+-./:;<>()*";

// For each letter, seven rows from the top. Each is a base-32 digit, whose five bits are pixels.
constexpr std::string_view glyphs =
    "EH12404 0000000 EHJLPHE 4C4444E EH1248V U11E11U 26AIV22 VGU11HE 68GUHHE V124888 EHHEHHE "
    "EHHF12C EHHVHHH UHHUHHU EHGGGHE UHHHHHU VGGUGGV VGGUGGG EHGNHHF HHHVHHH E44444E 72222IC "
    "HIKOKIH GGGGGGV HRLLHHH HHPLJHH EHHHHHE UHHUGGG EHHHLID UHHUKIH FGGE11U V444444 HHHHHHE "
    "HHHHHA4 HHHLLRH HHA4AHH HHA4444 V1248GV 044V440 000V000 00000CC 11248GG 0CC0CC0 0CC0C48 "
    "248G842 8421248 2488842 8422248 04LEL40 ";
static_assert(glyphs.size() == letters.size() * (letter_height + 1));

} // namespace

void draw_point(image& picture, int x, int y, colour ink)
{
    if (x >= 0 && x < picture.width && y >= 0 && y < picture.height)
        std::copy(ink.begin(), ink.end(), &picture.values[ink.size() * (y * picture.width + x)]);
}

void draw_line(image& picture, int x0, int y0, int x1, int y1, colour ink)
{
    const int steps = std::max({ std::abs(x1 - x0), std::abs(y1 - y0), 1 });
    for (int step = 0; step <= steps; ++step) {
        const double share = static_cast<double>(step) / steps;
        draw_point(picture, std::lround(x0 + share * (x1 - x0)),
                   std::lround(y0 + share * (y1 - y0)), ink);
    }
}

void draw_text(image& picture, int x, int y, const std::string& text, colour ink)
{
    for (const char letter : upper(text)) {
        const size_t index = letters.find(letter) == std::string::npos ? 0 : letters.find(letter);
        for (int row = 0; row < letter_height; ++row) {
            const char digit = glyphs[index * (letter_height + 1) + row];
            const int pixels = digit <= '9' ? digit - '0' : digit - 'A' + 10;
            for (int column = 0; column < letter_width - 1; ++column)
                if ((pixels & (16 >> column)) != 0)
                    draw_point(picture, x + column, y + row, ink);
        }
        x += letter_width;
    }
}

} // namespace gr::weaksignal::io

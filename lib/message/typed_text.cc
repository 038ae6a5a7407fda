// SPDX-License-Identifier: GPL-3.0-or-later

#include "message/typed_text.h"

#include "io/text.h"

#include <algorithm>

namespace gr::weaksignal::message {

std::string tidy_typed_text(std::string_view text)
{
    constexpr std::u32string_view zeros = U"Øø∅", dashes = U"‐‑‒–—−",
                                  blanks = U"\u00a0\u2009\u202f\ufeff";
    std::u32string points = io::code_points(text);
    for (char32_t& point : points) {
        if (zeros.find(point) != std::u32string_view::npos)
            point = '0';
        else if (dashes.find(point) != std::u32string_view::npos)
            point = '-';
        else if (blanks.find(point) != std::u32string_view::npos)
            point = ' ';
    }
    return io::upper(io::join(io::words(io::to_utf8(points)), " "));
}

bool is_locator(std::string_view word)
{
    constexpr std::string_view lowest = "AA00AA00", highest = "RR99XX99";
    if (word.size() != 4 && word.size() != 6 && word.size() != 8)
        return false;
    for (size_t i = 0; i < word.size(); ++i)
        if (word[i] < lowest[i] || word[i] > highest[i])
            return false;
    return true;
}

bool looks_like_call(std::string_view word)
{
    const auto allowed = [](char each) { return is_letter(each) || is_digit(each) || each == '/'; };
    return word.size() >= 3 && word.size() <= 13 &&
           std::all_of(word.begin(), word.end(), allowed) &&
           std::any_of(word.begin(), word.end(), is_letter) &&
           std::any_of(word.begin(), word.end(), is_digit);
}

} // namespace gr::weaksignal::message

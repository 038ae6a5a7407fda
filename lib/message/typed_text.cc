// SPDX-License-Identifier: GPL-3.0-or-later

#include "message/typed_text.h"

#include "io/text.h"

#include <algorithm>

namespace gr::weaksignal::message {

std::string plain_capitals(std::string_view text)
{
    std::u32string points = io::code_points(io::plain_punctuation(text));
    for (const char32_t slashed_zero : { U'Ø', U'ø', U'∅' })
        std::replace(points.begin(), points.end(), slashed_zero, U'0');
    return io::upper(io::to_utf8(points));
}

std::string tidy_typed_text(std::string_view text)
{
    return io::join(io::words(plain_capitals(text)), " ");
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

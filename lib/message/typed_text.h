// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>

namespace gr::weaksignal::message {

//! Upper case, in which a slashed zero is 0 and any dash a minus.
std::string plain_capitals(std::string_view text);

//! plain_capitals() with single blanks between words.
std::string tidy_typed_text(std::string_view text);

//! Four, six or eight characters of a Maidenhead locator, in upper case.
bool is_locator(std::string_view word);

//! 3 to 13 capitals, digits and slashes, with a letter and a digit among them.
bool looks_like_call(std::string_view word);

inline bool is_digit(char character) { return character >= '0' && character <= '9'; }
inline bool is_letter(char character) { return character >= 'A' && character <= 'Z'; }

} // namespace gr::weaksignal::message

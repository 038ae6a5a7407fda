// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gr::weaksignal::io {

//! Changes the case of ASCII letters, in any locale.
std::string upper(std::string text);
std::string lower(std::string text);

std::string trim(std::string_view text);
bool starts_with(std::string_view text, std::string_view start);
bool ends_with(std::string_view text, std::string_view end);

//! The fields between separators, empty ones included.
std::vector<std::string> split(std::string_view text, char separator);
//! The words between runs of white space.
std::vector<std::string> words(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

//! With the dashes, blanks and quotation marks of a word processor made ASCII.
std::string plain_punctuation(std::string_view text);

//! A finite number with a decimal point or comma and any kind of minus; nothing else may follow.
std::optional<double> parse_number(std::string_view text);

//! "; did you mean X?" for the choice nearest to a misspelt word, or "" if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& choices);

//! The index of \p word among \p choices, in any letter case.
//! Throws std::invalid_argument, which calls it \p what.
size_t
choose(const std::string& what, const std::string& word, const std::vector<std::string>& choices);

//! The code points of UTF-8 text. A byte that is not part of valid UTF-8 is read as Windows-1252.
std::u32string code_points(std::string_view text);
std::string to_utf8(std::u32string_view points);

//! Whether a terminal would act on this code point, or reorder the text around it.
bool is_control(char32_t point);

//! Valid UTF-8 that cannot drive a terminal: each control character is shown as <0x1b> is.
std::string printable(std::string_view text);

} // namespace gr::weaksignal::io

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>

namespace gr::weaksignal::io {

constexpr size_t largest_text_file = size_t{ 64 } << 20; // bytes

/*!
 * Text as people save it, made UTF-8 with "\n" line ends: UTF-8, UTF-16 and UTF-32 in either byte
 * order, with or without a byte-order mark; Windows-1252 and Latin-1; LF, CRLF and CR.
 */
std::string normalise_text(std::string_view bytes);

//! Reads a whole file ("-" is standard input). A std::runtime_error names the file and the cause.
std::string read_file(const std::string& path, size_t largest_bytes);

//! read_file, then normalise_text. A file that is not text is refused.
std::string read_text_file(const std::string& path, size_t largest_bytes = largest_text_file);

} // namespace gr::weaksignal::io

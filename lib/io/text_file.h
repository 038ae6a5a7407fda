// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/input_file.h"

#include <string>
#include <string_view>

namespace gr::weaksignal::io {

constexpr size_t largest_text_file = size_t{ 64 } << 20; // bytes
constexpr size_t longest_text_line = size_t{ 1 } << 20;  // bytes

struct text_encoding {
    size_t width = 1; //!< of a code unit, in bytes
    bool big_endian = false;
};

/*!
 * Text as people save it, made UTF-8 with "\n" line ends: UTF-8, UTF-16 and UTF-32 in either byte
 * order, with or without a byte-order mark; Windows-1252 and Latin-1; LF, CRLF and CR.
 */
std::string normalise_text(std::string_view bytes);

//! Reads a whole file ("-" is standard input). A std::runtime_error names the file and the cause.
std::string read_file(const std::string& path, size_t largest_bytes);

//! read_file, then normalise_text. A file that is not text is refused.
std::string read_text_file(const std::string& path,
                           size_t largest_bytes = largest_text_file,
                           const remark_sink& remark = {});

//! Streams the lines of a file or a pipe, each as normalise_text() would give it.
class line_reader
{
public:
    explicit line_reader(const std::string& path,
                         uint64_t largest_bytes = UINT64_MAX,
                         remark_sink remark = {});

    //! The next line, without its end; false if there is none. Refuses what is not text.
    bool read(std::string& line);
    //! Of the line last read, from 1.
    size_t number() const { return d_number; }

private:
    bool fill();
    size_t find_line_end();

    input_file d_file;
    uint64_t d_largest_bytes, d_bytes_read = 0;
    remark_sink d_remark;
    text_encoding d_form;
    std::string d_bytes;
    size_t d_start = 0, d_number = 0;
    bool d_after_return = false, d_ended = false;
};

} // namespace gr::weaksignal::io

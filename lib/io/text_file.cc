// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/text_file.h"

#include "io/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace gr::weaksignal::io {
namespace {

constexpr char32_t byte_order_mark = 0xfeff, replacement = 0xfffd, dos_end_of_file = 0x1a;
constexpr size_t piece_bytes = 65536;

char32_t unit_at(std::string_view bytes, text_encoding form, size_t index)
{
    char32_t unit = 0;
    for (size_t i = 0; i < form.width; ++i)
        unit =
            unit << 8 | static_cast<unsigned char>(
                            bytes[index * form.width + (form.big_endian ? i : form.width - 1 - i)]);
    return unit;
}

// A wide encoding shows itself by its mark, or by turning most of the start into ASCII.
text_encoding detect_encoding(std::string_view bytes)
{
    for (const text_encoding form :
         { text_encoding{ 4, false }, { 4, true }, { 2, false }, { 2, true } }) {
        const size_t units = std::min<size_t>(bytes.size() / form.width, 256);
        size_t ascii = 0;
        for (size_t i = 0; i < units; ++i)
            ascii += unit_at(bytes, form, i) - 1 < 0x7f ? 1 : 0;
        if (units > 0 && (unit_at(bytes, form, 0) == byte_order_mark || 2 * ascii > units))
            return form;
    }
    return { 1, false };
}

std::u32string wide_code_points(std::string_view bytes, text_encoding form)
{
    std::u32string points;
    const size_t units = bytes.size() / form.width;
    for (size_t i = 0; i < units; ++i) {
        char32_t point = unit_at(bytes, form, i);
        if (point >> 10 == 0x36 && i + 1 < units && unit_at(bytes, form, i + 1) >> 10 == 0x37)
            point = 0x10000 + ((point & 0x3ff) << 10 | (unit_at(bytes, form, ++i) & 0x3ff));
        points += point >> 11 == 0x1b || point > 0x10ffff ? replacement : point;
    }
    return points;
}

// Where the line that holds \p start ends, or the last whole unit if it does not.
size_t line_end(std::string_view bytes, text_encoding form, size_t start)
{
    size_t index = start / form.width;
    for (; index < bytes.size() / form.width; ++index)
        if (const char32_t unit = unit_at(bytes, form, index); unit == '\n' || unit == '\r')
            break;
    return index * form.width;
}

bool is_ascii(std::string_view bytes)
{
    return std::all_of(bytes.begin(), bytes.end(), [](unsigned char byte) { return byte < 0x80; });
}

bool is_code_page(std::string_view bytes, text_encoding form)
{
    return form.width == 1 && !is_ascii(bytes) && to_utf8(code_points(bytes)) != bytes;
}

std::string code_page_remark(const std::string& path)
{
    return path +
           ": not UTF-8, so it is read as Windows-1252; convert any other code page with iconv";
}

std::string decode_line(std::string_view bytes, text_encoding form)
{
    if (form.width == 1 && is_ascii(bytes))
        return std::string(bytes);
    std::u32string points = form.width == 1 ? code_points(bytes) : wide_code_points(bytes, form);
    points.erase(std::remove(points.begin(), points.end(), byte_order_mark), points.end());
    return to_utf8(points);
}

void drop_end_of_file_mark(std::string& text)
{
    if (!text.empty() && text.back() == dos_end_of_file)
        text.pop_back();
}

void check_size(const std::string& path, uint64_t bytes, uint64_t largest_bytes)
{
    if (bytes > largest_bytes)
        throw std::runtime_error(
            fmt::format("{}: larger than the limit of {} bytes", path, largest_bytes));
}

} // namespace

std::string normalise_text(std::string_view bytes)
{
    const text_encoding form = detect_encoding(bytes);
    std::string text;
    bool after_return = false;
    for (size_t start = 0; start + form.width <= bytes.size();) {
        const size_t end = line_end(bytes, form, start);
        text += decode_line(bytes.substr(start, end - start), form);
        if (end + form.width > bytes.size())
            break;
        const bool is_return = unit_at(bytes, form, end / form.width) == '\r';
        if (!std::exchange(after_return, is_return) || is_return || end > start)
            text += '\n';
        start = end + form.width;
    }
    drop_end_of_file_mark(text);
    return text;
}

std::string read_file(const std::string& path, size_t largest_bytes)
{
    input_file file(path);
    check_size(path, file.size().value_or(0), largest_bytes);
    std::string bytes, piece(piece_bytes, '\0');
    bytes.reserve(file.size().value_or(0));
    while (const size_t count = file.read(piece.data(), piece.size())) {
        check_size(path, bytes.size() + count, largest_bytes);
        bytes.append(piece, 0, count);
    }
    return bytes;
}

std::string read_text_file(const std::string& path, size_t largest_bytes, const remark_sink& remark)
{
    const std::string bytes = read_file(path, largest_bytes);
    std::string text = normalise_text(bytes);
    if (text.find('\0') != std::string::npos)
        throw std::runtime_error(path + ": not a text file (it holds zero bytes)");
    if (remark && is_code_page(bytes, detect_encoding(bytes)))
        remark(code_page_remark(path));
    return text;
}

line_reader::line_reader(const std::string& path, uint64_t largest_bytes, remark_sink remark)
    : d_file(path), d_largest_bytes(largest_bytes), d_remark(std::move(remark))
{
    constexpr size_t telling_bytes = 8; // no more, as a pipe's second line may be long in coming
    check_size(path, d_file.size().value_or(0), largest_bytes);
    while (d_bytes.size() < telling_bytes && fill())
        ;
    d_form = detect_encoding(d_bytes);
}

bool line_reader::fill()
{
    d_bytes.erase(0, std::exchange(d_start, 0));
    const size_t known = d_bytes.size();
    d_bytes.resize(known + piece_bytes);
    const size_t count = d_ended ? 0 : d_file.read(&d_bytes[known], piece_bytes);
    d_bytes.resize(known + count);
    check_size(d_file.path(), d_bytes_read += count, d_largest_bytes);
    d_ended = count == 0;
    return !d_ended;
}

size_t line_reader::find_line_end()
{
    for (size_t length = 0;;) {
        length = line_end(d_bytes, d_form, d_start + length) - d_start;
        if (length > longest_text_line)
            throw std::runtime_error(fmt::format("{}: line {} is longer than the limit of {} bytes",
                                                 d_file.path(), d_number + 1, longest_text_line));
        if (d_start + length + d_form.width <= d_bytes.size() || !fill())
            return d_start + length;
    }
}

bool line_reader::read(std::string& line)
{
    for (bool is_half_of_crlf = true; is_half_of_crlf;) {
        const size_t end = find_line_end();
        const std::string_view bytes = std::string_view(d_bytes).substr(d_start, end - d_start);
        const bool is_last = end + d_form.width > d_bytes.size();
        const bool is_return = !is_last && unit_at(d_bytes, d_form, end / d_form.width) == '\r';
        d_start = is_last ? end : end + d_form.width;
        line = decode_line(bytes, d_form);
        if (is_last)
            drop_end_of_file_mark(line);
        if (is_last && line.empty())
            return false;
        if (line.find('\0') != std::string::npos)
            throw std::runtime_error(fmt::format("{}: not a text file (line {} holds zero bytes)",
                                                 d_file.path(), d_number + 1));
        if (d_remark && is_code_page(bytes, d_form))
            std::exchange(d_remark, {})(code_page_remark(d_file.path()));
        is_half_of_crlf = std::exchange(d_after_return, is_return) && !is_return && bytes.empty();
    }
    ++d_number;
    return true;
}

} // namespace gr::weaksignal::io

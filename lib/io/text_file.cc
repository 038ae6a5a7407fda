// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/text_file.h"

#include "io/text.h"

#include <fmt/core.h>

#include <cstdio>
#include <cstring>
#include <memory>
#include <stdexcept>

namespace gr::weaksignal::io {
namespace {

constexpr char32_t byte_order_mark = 0xfeff, replacement = 0xfffd, dos_end_of_file = 0x1a;

struct encoding {
    size_t width;
    bool big_endian;
};

char32_t unit_at(std::string_view bytes, encoding form, size_t index)
{
    char32_t unit = 0;
    for (size_t i = 0; i < form.width; ++i)
        unit =
            unit << 8 | static_cast<unsigned char>(
                            bytes[index * form.width + (form.big_endian ? i : form.width - 1 - i)]);
    return unit;
}

// A wide encoding shows itself by its mark, or by turning most of the start into ASCII.
encoding detect_encoding(std::string_view bytes)
{
    for (const encoding form : { encoding{ 4, false }, { 4, true }, { 2, false }, { 2, true } }) {
        const size_t units = std::min<size_t>(bytes.size() / form.width, 256);
        size_t ascii = 0;
        for (size_t i = 0; i < units; ++i)
            ascii += unit_at(bytes, form, i) - 1 < 0x7f ? 1 : 0;
        if (units > 0 && (unit_at(bytes, form, 0) == byte_order_mark || 2 * ascii > units))
            return form;
    }
    return { 1, false };
}

std::u32string wide_code_points(std::string_view bytes, encoding form)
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

} // namespace

std::string normalise_text(std::string_view bytes)
{
    const encoding form = detect_encoding(bytes);
    std::u32string points = form.width == 1 ? code_points(bytes) : wide_code_points(bytes, form);
    if (!points.empty() && points.back() == dos_end_of_file)
        points.pop_back();
    size_t kept = 0;
    char32_t previous = 0;
    for (size_t i = 0; i < points.size(); ++i) {
        const char32_t point = points[i];
        if (point != byte_order_mark && !(point == '\n' && previous == '\r'))
            points[kept++] = point == '\r' ? '\n' : point;
        previous = point;
    }
    return to_utf8({ points.data(), kept });
}

std::string read_file(const std::string& path, size_t largest_bytes)
{
    const auto close = [](FILE* file) { return file == stdin ? 0 : std::fclose(file); };
    const std::unique_ptr<FILE, decltype(close)> file(
        path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close);
    std::string bytes;
    char piece[65536];
    while (file && bytes.size() <= largest_bytes) {
        const size_t count = std::fread(piece, 1, sizeof piece, file.get());
        if (count == 0)
            break;
        bytes.append(piece, count);
    }
    if (!file || std::ferror(file.get()) != 0)
        throw std::runtime_error(fmt::format("{}: {}", path, std::strerror(errno)));
    if (bytes.size() > largest_bytes)
        throw std::runtime_error(
            fmt::format("{}: larger than the limit of {} bytes", path, largest_bytes));
    return bytes;
}

std::string read_text_file(const std::string& path, size_t largest_bytes)
{
    std::string text = normalise_text(read_file(path, largest_bytes));
    if (text.find('\0') != std::string::npos)
        throw std::runtime_error(path + ": not a text file (it holds zero bytes)");
    return text;
}

} // namespace gr::weaksignal::io

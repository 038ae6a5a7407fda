// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "message/message72.h"

#include <optional>
#include <string_view>

// The layout that packing and unpacking share. WSPR has the same calls and locators.
namespace gr::weaksignal::message::fields72 {

struct fields {
    uint32_t first = 0, second = 0; // 28 bits each
    bool free_text = false;
    uint32_t third = 0; // 15 bits
};

constexpr std::string_view alphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ +-./?";
constexpr uint32_t text_radix = 42, affix_radix = 37, first_letter = 10;
constexpr size_t free_text_length = 13;

// Values of the first field.
constexpr uint32_t call_count = 262177560, cq = call_count + 1, qrz = cq + 1, cq_number = qrz + 1,
                   de = 267796945;
// Type 2 affixes: a range for each opening word with a prefix, then one for each with a suffix.
constexpr std::string_view opening_words[] = { "CQ", "QRZ", "DE" };
constexpr uint32_t prefixed = cq_number + 1000, prefix_count = 1823509;
constexpr uint32_t suffixed = prefixed + 3 * prefix_count, suffix_count = 49285;

// Values of the third field.
constexpr uint32_t grid_count = 32400, no_third = grid_count + 1, short_reports = 30;
constexpr std::string_view sign_offs[] = { "RO", "RRR", "73" };
constexpr uint32_t first_sign_off = no_third + 2 * short_reports + 1;
constexpr int report_offset = 50; // other reports are sent as the locators KAnn and LAnn

// Type 1 affixes are numbered, and sent as locators north of 85 degrees.
constexpr std::string_view type1_suffixes = "P0123456789A";
constexpr uint32_t first_suffix_number = 401, on_second_word = 450, polar_row = 175;

//! The first \p length characters as a number; one beyond the radix counts as a blank.
uint32_t in_radix(std::string text, size_t length, uint32_t radix);
//! Takes \p length digits off the low end of \p value.
std::string from_radix(uint32_t& value, size_t length, uint32_t radix);

//! The value of a call's first six characters, if they have the standard form.
std::optional<uint32_t> pack_call(std::string call);
//! Six characters, blanks included, for a value below call_count.
std::string unpack_call(uint32_t value);

uint32_t pack_grid(std::string_view grid);
std::string unpack_grid(uint32_t value);

} // namespace gr::weaksignal::message::fields72

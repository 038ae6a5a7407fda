// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/text.h"
#include "message/fields72.h"
#include "message/type1_prefixes.h"
#include "message/typed_text.h"

#include <fmt/core.h>

#include <cmath>

namespace gr::weaksignal::message {
namespace {

using namespace fields72;

fields to_fields(const symbols72& symbols)
{
    uint64_t halves[2] = {};
    for (size_t i = 0; i < symbols.size(); ++i)
        halves[i / 6] = halves[i / 6] << 6 | (symbols[i] & 63);
    return { static_cast<uint32_t>(halves[0] >> 8),
             static_cast<uint32_t>((halves[0] & 0xff) << 20 | halves[1] >> 16),
             (halves[1] & 0x8000) != 0, static_cast<uint32_t>(halves[1] & 0x7fff) };
}

// Turns fields into words, and notes any value that no text packs to.
class reader
{
public:
    bool well_formed = true;

    std::string free_text(const fields& packed)
    {
        const uint32_t last = packed.third | (packed.first & 1) << 15 | (packed.second & 1) << 16;
        std::string text = digits(packed.first / 2, 5, text_radix);
        text += digits(packed.second / 2, 5, text_radix);
        text += digits(last, 3, text_radix);
        return text.substr(0, text.find_last_not_of(' ') + 1);
    }

    std::string structured(const fields& packed)
    {
        std::string second = call(packed.second);
        if (packed.first >= prefixed && packed.first < de)
            return io::trim(with_type2_affix(packed.first, second) + " " + third(packed.third));
        std::string first = opening(packed.first);
        const uint32_t row = packed.third % 180;
        const uint32_t number = 5 * (packed.third / 180) + row + 1 - polar_row;
        if (packed.third >= grid_count || row < polar_row ||
            (packed.first == de && number <= on_second_word))
            return io::trim(first + " " + second + " " + third(packed.third));
        if (number > on_second_word)
            return first + " " + with_type1_affix(second, number - on_second_word);
        well_formed &= packed.first < call_count;
        return with_type1_affix(first, number) + " " + second;
    }

private:
    std::string digits(uint32_t value, size_t length, uint32_t radix)
    {
        std::string text = from_radix(value, length, radix);
        well_formed &= value == 0;
        return text;
    }

    std::string one_word(const std::string& padded)
    {
        std::string word = io::trim(padded);
        well_formed &= !word.empty() && word.find(' ') == std::string::npos;
        return word;
    }

    std::string call(uint32_t value)
    {
        if (value >= call_count) {
            well_formed = false;
            return "......";
        }
        std::string text = one_word(unpack_call(value));
        if (io::starts_with(text, "3D0"))
            return text.insert(2, "A");
        return text[0] == 'Q' && is_letter(text[1]) ? text.replace(0, 1, "3X") : text;
    }

    std::string opening(uint32_t value)
    {
        if (value >= cq_number && value < prefixed)
            return fmt::format("CQ {:03}", value - cq_number);
        return value == cq ? "CQ" : value == qrz ? "QRZ" : value == de ? "DE" : call(value);
    }

    std::string third(uint32_t value)
    {
        if (value < grid_count) {
            std::string grid = unpack_grid(value);
            if (grid[1] == 'A' && (grid[0] == 'K' || grid[0] == 'L'))
                return fmt::format("{}{:+03}", grid[0] == 'L' ? "R" : "",
                                   std::stoi(grid.substr(2)) - report_offset);
            return grid;
        }
        if (value > no_third && value < first_sign_off) {
            const uint32_t index = value - no_third - 1;
            return fmt::format("{}-{:02}", index < short_reports ? "" : "R",
                               index % short_reports + 1);
        }
        if (value - first_sign_off < std::size(sign_offs))
            return std::string(sign_offs[value - first_sign_off]);
        well_formed &= value == no_third;
        return "";
    }

    std::string with_type1_affix(const std::string& word, uint32_t number)
    {
        if (number <= std::size(type1_prefixes))
            return fmt::format("{}/{}", type1_prefixes[number - 1], word);
        if (number - first_suffix_number < type1_suffixes.size())
            return word + "/" + type1_suffixes[number - first_suffix_number];
        well_formed = false;
        return word;
    }

    std::string with_type2_affix(uint32_t value, const std::string& word)
    {
        const bool leads = value < suffixed;
        const uint32_t count = leads ? prefix_count : suffix_count,
                       index = value - (leads ? prefixed : suffixed);
        const std::string affix = one_word(digits(index % count, leads ? 4 : 3, affix_radix));
        return fmt::format("{} {}/{}", opening_words[index / count], leads ? affix : word,
                           leads ? word : affix);
    }
};

// Rough shares of the traffic, spread evenly within each form. They sum to less than 1, which is
// all that a bound on false decodes needs.
double chance_of(const fields& packed)
{
    constexpr double free_text_share = 0.1, cq_share = 0.25, report_share = 0.4;
    if (packed.free_text)
        return free_text_share / std::pow(text_radix, free_text_length);
    const double first = packed.first == cq ? cq_share : (1 - cq_share) / de;
    const double third = packed.third >= grid_count
                             ? report_share / (first_sign_off + std::size(sign_offs) - grid_count)
                             : (1 - report_share) / grid_count;
    return (1 - free_text_share) * first / call_count * third;
}

std::string restore_opening(std::string text)
{
    const std::string word = text.substr(0, text.find(' '));
    if (word == "CQ9DX")
        return text.replace(2, 1, " ");
    if (word.size() == 4 && io::starts_with(word, "E9") && is_letter(word[2]) && is_letter(word[3]))
        return text.replace(0, 2, "CQ ");
    return io::starts_with(text, "CQ 00") && is_digit(text[5]) ? text.erase(3, 2) : text;
}

} // namespace

unpacked72 unpack72(const symbols72& symbols)
{
    const fields packed = to_fields(symbols);
    reader read;
    const std::string text = packed.free_text ? read.free_text(packed) : read.structured(packed);
    return { restore_opening(text), packed.free_text,
             static_cast<float>(std::log(chance_of(packed))), read.well_formed };
}

} // namespace gr::weaksignal::message

// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/text.h"
#include "message/fields72.h"
#include "message/type1_prefixes.h"
#include "message/typed_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

namespace gr::weaksignal::message {
namespace {

using namespace fields72;
using word_list = std::vector<std::string>;

constexpr size_t longest_text = 22, longest_word = 12;

bool all_digits(std::string_view word)
{
    return !word.empty() && std::all_of(word.begin(), word.end(), is_digit);
}

std::optional<uint32_t> pack_first(const std::string& word)
{
    if (io::starts_with(word, "CQ "))
        return cq_number + std::stoi(word.substr(3));
    return word == "CQ" ? cq : word == "QRZ" ? qrz : word == "DE" ? de : pack_call(word);
}

struct report {
    bool roger;
    int db;
    bool operator==(const report& other) const { return roger == other.roger && db == other.db; }
};

std::optional<report> read_report(std::string_view word)
{
    const bool roger = io::starts_with(word, "R");
    word.remove_prefix(roger ? 1 : 0);
    const bool negative = io::starts_with(word, "-");
    word.remove_prefix(negative || io::starts_with(word, "+") ? 1 : 0);
    if (!all_digits(word) || word.size() > 4)
        return std::nullopt;
    return report{ roger, (negative ? -1 : 1) * std::stoi(std::string(word)) };
}

std::optional<uint32_t> pack_third(const std::string& word)
{
    if (word.empty())
        return no_third;
    if (is_locator(word))
        return pack_grid(word);
    if (const auto* found = std::find(std::begin(sign_offs), std::end(sign_offs), word);
        found != std::end(sign_offs))
        return first_sign_off + (found - sign_offs);
    const auto given = read_report(word);
    if (!given || given->db < -report_offset || given->db >= report_offset)
        return std::nullopt;
    if (given->db < 0 && -given->db <= static_cast<int>(short_reports))
        return no_third + (given->roger ? short_reports : 0) - given->db;
    return pack_grid(fmt::format("{}A{:02}", given->roger ? 'L' : 'K', given->db + report_offset));
}

struct compound {
    std::string call;
    uint32_t number = 0; // of a type 1 affix
    std::string prefix = {}, suffix = {};
    bool is_type2() const { return !prefix.empty() || !suffix.empty(); }
};

std::optional<compound> split_compound(const std::string& word)
{
    const size_t slash = word.find('/');
    if (slash == std::string::npos)
        return compound{ word };
    const std::string left = word.substr(0, slash), right = word.substr(slash + 1);
    const auto* prefix = std::find(std::begin(type1_prefixes), std::end(type1_prefixes), left);
    if (right.size() >= 4 && prefix != std::end(type1_prefixes))
        return compound{ right, static_cast<uint32_t>(prefix - type1_prefixes + 1) };
    if (right.size() == 1 && type1_suffixes.find(right) != std::string::npos)
        return compound{ left,
                         static_cast<uint32_t>(first_suffix_number + type1_suffixes.find(right)) };

    const bool may_lead = !left.empty() && left.size() <= 4,
               may_follow = !right.empty() && right.size() <= 3;
    if ((!may_lead && !may_follow) ||
        (may_lead && may_follow && left.size() < 3 && right.size() < 3))
        return std::nullopt;
    const bool leads = may_lead && (!may_follow || left.size() < 3 ||
                                    (right.size() == 3 && is_digit(left.back())));
    return leads ? compound{ right, 0, left, "" } : compound{ left, 0, "", right };
}

std::optional<uint32_t> pack_type2(const std::string& first_word, const compound& second)
{
    const auto* opening =
        std::find(std::begin(opening_words), std::end(opening_words), io::words(first_word).at(0));
    if (opening == std::end(opening_words))
        return std::nullopt;
    const auto range = static_cast<uint32_t>(opening - opening_words);
    return second.prefix.empty()
               ? suffixed + range * suffix_count + in_radix(second.suffix, 3, affix_radix)
               : prefixed + range * prefix_count + in_radix(second.prefix, 4, affix_radix);
}

std::optional<fields> pack_structured(const std::string& text)
{
    word_list words = io::words(text);
    if (words.size() > 1 && words[0] == "CQ" && words[1].size() == 3 && all_digits(words[1])) {
        words[0] += " " + words[1];
        words.erase(words.begin() + 1);
    }
    if (words.size() < 2 || (words.size() == 2 && text.size() > longest_text - 2) ||
        (words.size() == 3 && text.size() >= longest_text))
        return std::nullopt;
    const auto first = split_compound(words[0].substr(0, longest_word)),
               second = split_compound(words[1].substr(0, longest_word));
    if (!first || !second || first->is_type2() ||
        (first->number != 0 && (second->number != 0 || second->is_type2())))
        return std::nullopt;
    const auto a = second->is_type2() ? pack_type2(words[0], *second) : pack_first(first->call);
    const auto b = pack_call(second->call);
    auto g = pack_third(words.size() > 2 && words[2] != "OOO" ? words[2].substr(0, 4) : "");
    if (const uint32_t number =
            second->number != 0 ? second->number + on_second_word : first->number;
        number != 0)
        g = 180 * ((number - 1) / 5) + polar_row + (number - 1) % 5;
    if (!a || !b || !g)
        return std::nullopt;
    return fields{ *a, *b, false, *g };
}

fields pack_free_text(std::string text)
{
    text.resize(free_text_length, ' ');
    const uint32_t last = in_radix(text.substr(10), 3, text_radix);
    return { 2 * in_radix(text, 5, text_radix) + (last >> 15 & 1),
             2 * in_radix(text.substr(5), 5, text_radix) + (last >> 16), true, last & 0x7fff };
}

// Directed calls travel as made-up call signs.
std::string rewrite_opening(const std::string& text)
{
    word_list words = io::words(text);
    if (words.size() < 2 || words[0] != "CQ")
        return text;
    const std::string to = words[1];
    if (to.size() == 1 && is_digit(to[0]))
        return "CQ 00" + text.substr(3);
    if (to.size() == 2 && is_letter(to[0]) && is_letter(to[1]))
        return (to == "DX" ? "CQ9" : "E9") + text.substr(3);
    return text;
}

symbols72 to_symbols(const fields& packed)
{
    const uint64_t high = uint64_t{ packed.first } << 8 | packed.second >> 20;
    const uint64_t low =
        uint64_t{ packed.second & 0xfffff } << 16 | (packed.free_text ? 0x8000 : 0) | packed.third;
    symbols72 symbols;
    for (size_t i = 0; i < symbols.size(); ++i)
        symbols[i] = (i < 6 ? high : low) >> (30 - 6 * (i % 6)) & 63;
    return symbols;
}

std::string describe_loss(const std::string& typed, const unpacked72& received)
{
    const word_list sent = io::words(typed), got = io::words(received.text);
    const auto same = [&](const std::string& a, const std::string& b) {
        return a == b ||
               (!received.free_text && read_report(a) && read_report(a) == read_report(b)) ||
               (sent[0] == "CQ" && b.size() == 1 && a == "00" + b);
    };
    if (std::equal(sent.begin(), sent.end(), got.begin(), got.end(), same))
        return "";
    if (typed.find_first_not_of(alphabet) != std::string::npos)
        return "only A to Z, 0 to 9, blank and + - . / ? can be sent";
    if (received.free_text)
        return typed.size() >= free_text_length ? "it is not two calls with a locator or report, "
                                                  "and free text holds 13 characters"
                                                : "that opening is the code for a directed CQ";
    if (got.size() == 2 && sent.size() == 3 && typed.find('/') != std::string::npos)
        return "that prefix or suffix takes the place of the third word";
    return "a standard message holds two calls of up to 6 characters, and a report or a locator of "
           "4 characters, outside fields KA and LA and south of 85 degrees north";
}

} // namespace

packed72 pack72(const std::string& typed)
{
    const std::string tidy = tidy_typed_text(typed);
    std::string text;
    for (const char32_t point : io::code_points(tidy).substr(0, longest_text))
        text += point < 0x80 ? static_cast<char>(point) : '~';
    text = rewrite_opening(io::trim(text)).substr(0, longest_text);
    const symbols72 symbols = to_symbols(pack_structured(text).value_or(pack_free_text(text)));
    const unpacked72 received = unpack72(symbols);
    return { symbols, received, describe_loss(tidy, received) };
}

} // namespace gr::weaksignal::message

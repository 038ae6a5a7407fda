// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/text.h"
#include "message/message77_fields.h"

#include <fmt/core.h>

#include <algorithm>

namespace gr::weaksignal::message {

namespace {

using namespace fields77;

//! Reads fields and prints words. A field that no transmitter makes spoils the whole message.
class unpacker
{
public:
    unpacker(const payload77& bits, const call_book& known)
        : d_bits(bits), d_fields(bits), d_known(known)
    {
    }

    std::optional<message77> run()
    {
        const auto type = reader(d_bits, type_at).get(3);
        switch (type) {
        case 0:
            subtype(reader(d_bits, subtype_at).get(3));
            break;
        case 1:
        case 2:
            standard(type == 1 ? "/R" : "/P");
            break;
        case 3:
            roundup();
            break;
        case 4:
            nonstandard();
            break;
        case 5:
            eu_vhf();
            break;
        default:
            return std::nullopt;
        }
        if (!d_valid || d_message.text.empty() || io::starts_with(d_message.text, "CQ <"))
            return std::nullopt;
        return d_message;
    }

private:
    void subtype(uint64_t number)
    {
        switch (number) {
        case 0:
            return long_number(type77::free_text, longest_text, text_alphabet);
        case 1:
            return dxpedition();
        case 3:
        case 4:
            return field_day(number == 3 ? 1 : 17);
        case 5:
            return long_number(type77::telemetry, longest_telemetry, hexadecimal);
        case 6:
            return wspr();
        default:
            require(false);
        }
    }

    void long_number(type77 type, size_t digits, std::string_view alphabet)
    {
        d_message.type = type;
        std::string text = d_fields.get_long(digits, alphabet).value_or("");
        if (type == type77::telemetry)
            text.erase(0, std::min(text.find_first_not_of('0'), digits - 1));
        print(io::trim(text));
    }

    void dxpedition()
    {
        d_message.type = type77::dxpedition;
        print(call(d_fields.get(28)));
        print("RR73;");
        print(call(d_fields.get(28)));
        print(hashed(d_fields.get(10), 10));
        print(fmt::format("{:+03}", 2 * static_cast<int>(d_fields.get(5)) - 30));
    }

    void field_day(unsigned fewest_transmitters)
    {
        d_message.type = type77::field_day;
        two_calls_and_roger();
        const auto transmitters = fewest_transmitters + d_fields.get(4);
        print(fmt::format("{}{}", transmitters, letters[d_fields.get(3)]));
        print(entry(sections(), d_fields.get(7)));
    }

    void wspr()
    {
        d_message.type = type77::wspr;
        require(reader(d_bits, 50).get(21) == 0);
        if (d_bits[49] == 1) {
            wspr_compound();
        } else if (d_bits[48] == 1) {
            require(d_bits[47] == 0);
            print(hashed(d_fields.get(22), 22));
            print(long_grid(d_fields.get(25), 25));
            return;
        } else {
            print(call(d_fields.get(28)));
            print(grid(d_fields.get(15)));
        }
        const auto power = d_fields.get(5);
        require(power <= 18);
        print(std::to_string((10 * power + 1) / 3));
    }

    void wspr_compound()
    {
        const auto base = unpack_standard_call(d_fields.get(28));
        const auto affix = d_fields.get(16);
        require(base.has_value());
        if (affix < wspr_suffixes) {
            std::string prefix = write_number(affix, 3, base36);
            prefix.erase(0, std::min<size_t>(prefix.find_first_not_of('0'), 2));
            return print(heard(prefix + "/" + base.value_or("")));
        }
        const auto value = affix - wspr_suffixes;
        require(value < 12960);
        const std::string suffix = value < 1296
                                       ? write_number(value, value < 36 ? 1 : 2, base36)
                                       : write_number(value / 10, 2, base36) + decimal[value % 10];
        print(heard(base.value_or("") + "/" + suffix));
    }

    void standard(const char* flag_suffix)
    {
        d_message.type = type77::standard;
        const auto first = d_fields.get(28);
        const bool first_flag = d_fields.get(1);
        print(first < c28_unused ? token(first) : call(first, first_flag ? flag_suffix : ""));
        const auto second = d_fields.get(28);
        print(call(second, d_fields.get(1) ? flag_suffix : ""));

        const bool roger = d_fields.get(1);
        const auto last = d_fields.get(15);
        if (first >= c28_cq && first < c28_unused)
            require(last == g15_blank || (last < grid_count && !roger));
        exchange(roger, last);
    }

    void exchange(bool roger, uint32_t last)
    {
        require(last != grid_count && last <= g15_last);
        if (last <= grid_count) {
            print(roger ? "R" : "");
            print(grid(last));
        } else if (last <= g15_73) {
            print(closing(last - g15_blank));
        } else {
            const int report = static_cast<int>(last) - g15_zero_report;
            print(fmt::format("{}{:+03}", roger ? "R" : "",
                              report > 50 ? report - g15_report_wrap : report));
        }
    }

    void roundup()
    {
        d_message.type = type77::roundup;
        print(d_fields.get(1) ? "TU;" : "");
        two_calls_and_roger();
        print(fmt::format("5{}9", 2 + d_fields.get(3)));
        const auto last = d_fields.get(13);
        require(last > 0);
        print(last < roundup_serial_limit ? fmt::format("{:04}", last)
                                          : entry(multipliers(), last - roundup_serial_limit));
    }

    void nonstandard()
    {
        d_message.type = type77::nonstandard;
        const auto hash = d_fields.get(12);
        const auto number = d_fields.get(58);
        const std::string padded = write_number(number, longest_call, call_alphabet);
        const std::string name =
            padded.substr(std::min(padded.find_first_not_of(' '), longest_call));
        require(is_hashable(name) && read_number(padded, call_alphabet) == number);
        const bool name_first = d_fields.get(1);
        const auto last = d_fields.get(2);
        if (d_fields.get(1))
            return print("CQ " + heard(name));
        print(name_first ? heard(name) : hashed(hash, 12));
        print(name_first ? hashed(hash, 12) : heard(name));
        print(closing(last));
    }

    void eu_vhf()
    {
        d_message.type = type77::eu_vhf;
        print(hashed(d_fields.get(12), 12));
        print(hashed(d_fields.get(22), 22));
        print(d_fields.get(1) ? "R" : "");
        const auto report = 52 + d_fields.get(3);
        print(fmt::format("{}{:04}", report, d_fields.get(11)));
        print(long_grid(d_fields.get(25), 24));
    }

    void two_calls_and_roger()
    {
        print(call(d_fields.get(28)));
        print(call(d_fields.get(28)));
        print(d_fields.get(1) ? "R" : "");
    }

    std::string token(uint32_t c28)
    {
        if (c28 <= c28_cq)
            return std::array{ "DE", "QRZ", "CQ" }[c28];
        if (c28 < c28_cq_letters)
            return fmt::format("CQ {:03}", c28 - c28_cq_digits);
        const std::string padded = write_number(c28 - c28_cq_letters, 4, blank_or_letter);
        const std::string modifier =
            padded.substr(std::min<size_t>(padded.find_first_not_of(' '), 4));
        require(is_made_of(modifier, letters, 1, 4));
        return "CQ " + modifier;
    }

    std::string call(uint32_t c28, const char* suffix = "")
    {
        if (c28 >= c28_hashed && c28 < c28_standard)
            return hashed(c28 - c28_hashed, 22);
        const auto name = unpack_standard_call(c28);
        require(name.has_value());
        return heard(name.value_or("") + suffix);
    }

    std::string heard(const std::string& name) { return d_message.calls.emplace_back(name); }

    std::string hashed(uint32_t hash, unsigned width) const
    {
        return "<" + d_known.find(hash, width).value_or("...") + ">";
    }

    std::string grid(uint32_t number)
    {
        require(number < grid_count);
        return unpack_grid(number);
    }

    //! With a \p radix of 25, a 25th letter stands for no letter.
    std::string long_grid(uint32_t number, uint32_t radix)
    {
        std::string square = grid(number / (radix * radix));
        const std::string rest = write_number(number, 2, letters.substr(0, radix));
        if (rest == "YY")
            return square;
        require(rest.find('Y') == std::string::npos);
        return square + rest;
    }

    static const char* closing(uint32_t code)
    {
        return std::array{ "", "RRR", "RR73", "73" }[code];
    }

    std::string entry(const std::vector<std::string>& table, size_t number)
    {
        require(number >= 1 && number <= table.size());
        return d_valid ? table[number - 1] : "";
    }

    void print(const std::string& word)
    {
        if (!word.empty())
            d_message.text += (d_message.text.empty() ? "" : " ") + word;
    }

    void require(bool condition) { d_valid = d_valid && condition; }

    const payload77& d_bits;
    reader d_fields;
    const call_book& d_known;
    message77 d_message;
    bool d_valid = true;
};

} // namespace

std::optional<message77> unpack77(const payload77& bits, const call_book& known)
{
    return unpacker(bits, known).run();
}

} // namespace gr::weaksignal::message

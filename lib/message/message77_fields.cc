// SPDX-License-Identifier: GPL-3.0-or-later

#include "message/message77_fields.h"

#include "io/text.h"
#include "message/typed_text.h"

#include <fmt/core.h>

#include <algorithm>

namespace gr::weaksignal::message::fields77 {

namespace {

constexpr size_t long_width = 71;
constexpr std::string_view grid_fields = letters.substr(0, 18);

//! The alphabet of each place of a standard call, once its last digit stands third.
constexpr std::array<std::string_view, 6> call_places = {
    call_alphabet.substr(0, 37), base36, decimal, blank_or_letter, blank_or_letter, blank_or_letter
};

} // namespace

const std::vector<std::string>& sections()
{
    static const auto names =
        io::words("AB AK AL AR AZ BC CO CT DE EB EMA ENY EPA EWA GA GH IA ID IL IN KS KY LA LAX NS "
                  "MB MDC ME MI MN MO MS MT NC ND NE NFL NH NL NLI NM NNJ NNY TER NTX NV OH OK ONE "
                  "ONN ONS OR ORG PAC PR QC RI SB SC SCV SD SDG SF SFL SJV SK SNJ STX SV TN UT VA "
                  "VI VT WCF WI WMA WNY WPA WTX WV WWA WY DX PE NB");
    return names;
}

const std::vector<std::string>& multipliers()
{
    static const auto names = [] {
        auto all =
            io::words("AL AK AZ AR CA CO CT DE FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO "
                      "MT NE NV NH NJ NM NY NC ND OH OK OR PA RI SC SD TN TX UT VT VA WA WV WI WY "
                      "NB NS QC ON MB SK AB BC NWT NF LB NU YT PEI DC DR FR GD GR OV ZH ZL");
        for (int spare = 1; spare <= 99; ++spare)
            all.push_back(fmt::format("X{:02}", spare));
        return all;
    }();
    return names;
}

writer& writer::put(uint64_t value, unsigned width)
{
    while (width-- > 0)
        d_bits.at(d_next++) = (value >> width) & 1;
    return *this;
}

bool writer::put_long(std::string_view digits, std::string_view alphabet)
{
    for (const char digit : digits) {
        size_t carry = alphabet.find(digit);
        for (size_t place = long_width; place-- > 0; carry >>= 1) {
            carry += d_bits[place] * alphabet.size();
            d_bits[place] = carry & 1;
        }
        if (carry != 0)
            return false;
    }
    return true;
}

payload77 writer::finish(unsigned type, unsigned subtype)
{
    d_next = type == 0 ? subtype_at : type_at;
    if (type == 0)
        put(subtype, 3);
    return put(type, 3).d_bits;
}

uint64_t reader::get(unsigned width)
{
    uint64_t value = 0;
    while (width-- > 0)
        value = value << 1 | d_bits.at(d_next++);
    return value;
}

std::optional<std::string> reader::get_long(size_t count, std::string_view alphabet) const
{
    payload77 rest = d_bits;
    std::string digits(count, ' ');
    while (count-- > 0) {
        size_t remainder = 0;
        for (size_t place = 0; place < long_width; ++place) {
            remainder = 2 * remainder + rest[place];
            rest[place] = remainder >= alphabet.size();
            remainder -= rest[place] * alphabet.size();
        }
        digits[count] = alphabet[remainder];
    }
    if (std::count(rest.begin(), rest.begin() + long_width, 1) > 0)
        return std::nullopt;
    return digits;
}

bool is_made_of(std::string_view word, std::string_view alphabet, size_t fewest, size_t most)
{
    return word.size() >= fewest && word.size() <= most &&
           word.find_first_not_of(alphabet) == std::string_view::npos;
}

uint64_t read_number(std::string_view digits, std::string_view alphabet)
{
    uint64_t value = 0;
    for (const char digit : digits)
        value = value * alphabet.size() + alphabet.find(digit);
    return value;
}

std::string write_number(uint64_t value, size_t count, std::string_view alphabet)
{
    std::string digits(count, ' ');
    for (; count-- > 0; value /= alphabet.size())
        digits[count] = alphabet[value % alphabet.size()];
    return digits;
}

std::optional<uint32_t> pack_standard_call(std::string_view call)
{
    const size_t digit = call.find_last_of(decimal);
    if (digit != 1 && digit != 2)
        return std::nullopt;
    const std::string_view prefix = call.substr(0, digit);
    if (!is_made_of(prefix, base36, 1, 2) || is_made_of(prefix, decimal, 1, 2) ||
        !is_made_of(call.substr(digit + 1), letters, 1, 3) || (call[0] == 'Q' && call != "QU1RK"))
        return std::nullopt;

    std::string padded = std::string(2 - digit, ' ').append(call);
    padded.resize(call_places.size(), ' ');
    uint32_t number = 0;
    for (size_t place = 0; place < padded.size(); ++place)
        number = number * call_places[place].size() + call_places[place].find(padded[place]);
    return c28_standard + number;
}

std::optional<std::string> unpack_standard_call(uint32_t c28)
{
    uint32_t number = c28 - c28_standard;
    std::string padded(call_places.size(), ' ');
    for (size_t place = padded.size(); place-- > 0; number /= call_places[place].size())
        padded[place] = call_places[place][number % call_places[place].size()];
    std::string call = io::trim(padded);
    if (pack_standard_call(call) != c28)
        return std::nullopt;
    return call;
}

std::optional<uint32_t> pack_grid(std::string_view grid)
{
    if (grid.size() != 4 || !is_locator(grid))
        return std::nullopt;
    return 100 * read_number(grid.substr(0, 2), grid_fields) + read_number(grid.substr(2), decimal);
}

std::string unpack_grid(uint32_t number)
{
    return write_number(number / 100, 2, grid_fields) + write_number(number, 2, decimal);
}

} // namespace gr::weaksignal::message::fields77

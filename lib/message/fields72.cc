// SPDX-License-Identifier: GPL-3.0-or-later

#include "message/fields72.h"

#include "io/text.h"
#include "message/typed_text.h"

#include <fmt/core.h>

namespace gr::weaksignal::message::fields72 {

uint32_t in_radix(std::string text, size_t length, uint32_t radix)
{
    text.resize(length, ' ');
    uint32_t value = 0;
    for (const char character : text)
        value = value * radix + alphabet.find(alphabet.find(character) < radix ? character : ' ');
    return value;
}

std::string from_radix(uint32_t& value, size_t length, uint32_t radix)
{
    std::string text(length, ' ');
    for (size_t i = length; i-- > 0; value /= radix)
        text[i] = alphabet[value % radix];
    return text;
}

std::optional<uint32_t> pack_call(std::string call)
{
    call = call.substr(0, 6);
    if (io::starts_with(call, "3DA0"))
        call.erase(2, 1);
    else if (io::starts_with(call, "3X") && is_letter(call[2]))
        call.replace(0, 2, "Q");
    if (call.size() < 3 || !is_digit(call[2]))
        call.insert(0, " ");
    if (call.size() > 6)
        return std::nullopt;
    call.resize(6, ' ');
    constexpr size_t lowest[] = { 0, 0, 0, 10, 10, 10 }, radix[] = { 37, 36, 10, 27, 27, 27 };
    uint32_t value = 0;
    for (size_t i = 0; i < call.size(); ++i) {
        const size_t digit = alphabet.find(call[i]) - lowest[i];
        if (digit >= radix[i])
            return std::nullopt;
        value = value * radix[i] + digit;
    }
    return value;
}

std::string unpack_call(uint32_t value)
{
    std::string text(6, ' ');
    for (size_t i = 6; i-- > 3; value /= 27)
        text[i] = alphabet[first_letter + value % 27];
    text[2] = alphabet[value % 10];
    text[1] = alphabet[value / 10 % 36];
    text[0] = alphabet[value / 360];
    return text;
}

uint32_t pack_grid(std::string_view grid)
{
    return 180 * (179 - 10 * (grid[0] - 'A') - (grid[2] - '0')) + 10 * (grid[1] - 'A') + grid[3] -
           '0';
}

std::string unpack_grid(uint32_t value)
{
    const uint32_t x = 179 - value / 180, y = value % 180;
    return fmt::format("{:c}{:c}{}{}", 'A' + x / 10, 'A' + y / 10, x % 10, y % 10);
}

} // namespace gr::weaksignal::message::fields72

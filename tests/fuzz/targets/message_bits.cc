// SPDX-License-Identifier: GPL-3.0-or-later
// The bits of a slotted message as a decoder finds them, which may be any at all.

#include "message/message50.h"
#include "message/message72.h"
#include "message/message77_odds.h"
#include "tests/fuzz/target.h"

#include <cmath>

namespace gr::weaksignal::fuzz {
namespace {

using namespace message;

uint64_t number_in(const payload77& bits, size_t first, size_t count)
{
    uint64_t value = 0;
    for (size_t i = first; i < first + count; ++i)
        value = 2 * value + bits[i];
    return value;
}

void check_text(const std::string& text, size_t longest, float log_chance)
{
    require(is_plain_text(text) && text.size() <= longest, "a message is short, plain text");
    require(std::isfinite(log_chance) && log_chance < 0, "a message has a chance from 0 to 1");
}

void check_77_bits(const payload77& bits)
{
    const auto read = unpack77(bits, {});
    if (!read)
        return;
    check_text(read->text, 37, -surprisal(bits, *read, {}));
    if (read->type == type77::wspr)
        check_text(read->text, 37, -beacon_surprisal(bits));
    call_book known;
    for (const std::string& call : read->calls)
        known.remember(call);
    require(unpack77(bits, known).has_value(), "knowing calls spoils no message");
}

void run(const std::string& input)
{
    payload77 bits{};
    for (size_t i = 0; i < std::min(bits.size(), 8 * input.size()); ++i)
        bits[i] = bytes_of(input)[i / 8] >> (7 - i % 8) & 1;
    check_77_bits(bits);

    symbols72 symbols;
    for (size_t i = 0; i < symbols.size(); ++i)
        symbols[i] = number_in(bits, 6 * i, 6);
    const unpacked72 read = unpack72(symbols);
    check_text(read.text, 22, read.log_prior);

    const uint64_t beacon = number_in(bits, 0, message50_bits);
    if (const auto heard = unpack50(beacon))
        check_text(heard->text(), 22, log_prior50(beacon));
}

const registration registered("message_bits", run);

} // namespace
} // namespace gr::weaksignal::fuzz

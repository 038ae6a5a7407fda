// SPDX-License-Identifier: GPL-3.0-or-later

#include "slotted/jt65/hints.h"

#include "io/text.h"
#include "message/message72.h"

#include <fmt/core.h>

#include <algorithm>

namespace gr::weaksignal::slotted::jt65 {
namespace {

constexpr float least_hint_log_odds = 12;

void add_calls_from(const std::string& call,
                    const std::string& grid,
                    const std::string& my_call,
                    std::vector<std::string>& texts)
{
    for (const std::string& first : { std::string("CQ"), my_call })
        if (!first.empty() && first != call)
            texts.push_back(fmt::format("{} {} {}", first, call, grid));
}

std::vector<std::string> contact_texts(const receiver_options& options)
{
    constexpr int weakest_report = 30;
    std::vector<std::string> texts;
    if (options.dx_call.empty())
        return texts;
    add_calls_from(options.dx_call, options.dx_grid, options.my_call, texts);
    if (options.my_call.empty())
        return texts;
    const std::string calls = options.my_call + " " + options.dx_call;
    for (const char* last : { "", "RO", "RRR", "RR73", "73" })
        texts.push_back(calls + " " + last);
    for (int db = 1; db <= weakest_report; ++db)
        for (const char* roger : { "", "R" })
            texts.push_back(fmt::format("{} {}-{:02}", calls, roger, db));
    return texts;
}

} // namespace

hint_list::hint_list(const receiver_options& options)
{
    std::vector<std::string> listed;
    for (const auto& [call, grid] : options.stations)
        add_calls_from(call, grid, options.my_call, listed);
    // Half of all signals are taken to be from unlisted stations.
    add(std::move(listed), 0.25);
    add(contact_texts(options), 0.25);

    remove_repeats(d_hints);
    remove_repeats(d_answers);
}

void hint_list::add(std::vector<std::string> texts, float share)
{
    for (const std::string& text : texts) {
        // A long compound call may fit only without its locator.
        message::packed72 packed = message::pack72(text);
        if (!packed.loss.empty())
            packed = message::pack72(text.substr(0, text.rfind(' ')));
        if (!packed.loss.empty())
            continue;
        d_hints.push_back({ fec::rs_encode(packed.symbols), std::log(share / texts.size()) });
        if (!io::starts_with(text, "CQ "))
            d_answers.push_back(d_hints.back());
    }
}

std::optional<found_word> hint_list::match(const std::vector<reading>& readings,
                                           bool inverted) const
{
    const auto best = match_list(inverted ? d_answers : d_hints, readings, least_hint_log_odds);
    if (!best)
        return std::nullopt;
    return found_word{ fec::describe_decoding(readings[best->reading].soft, best->codeword),
                       best->reading, best->log_odds };
}

} // namespace gr::weaksignal::slotted::jt65

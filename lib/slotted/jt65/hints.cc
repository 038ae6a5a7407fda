// SPDX-License-Identifier: GPL-3.0-or-later

#include "slotted/jt65/hints.h"

#include "dsp/vector_math.h"
#include "io/text.h"
#include "message/message72.h"

#include <fmt/core.h>

#include <algorithm>

namespace gr::weaksignal::slotted::jt65 {
namespace {

constexpr float least_hint_log_odds = 12;
constexpr size_t short_list = 400;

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

    const auto by_codeword = [](const hint& a, const hint& b) {
        return std::tie(a.codeword, b.log_prior) < std::tie(b.codeword, a.log_prior);
    };
    std::sort(d_hints.begin(), d_hints.end(), by_codeword);
    d_hints.erase(
        std::unique(d_hints.begin(), d_hints.end(),
                    [](const hint& a, const hint& b) { return a.codeword == b.codeword; }),
        d_hints.end());
}

void hint_list::add(std::vector<std::string> texts, float share)
{
    for (const std::string& text : texts) {
        // A long compound call may fit only without its locator.
        message::packed72 packed = message::pack72(text);
        if (!packed.loss.empty())
            packed = message::pack72(text.substr(0, text.rfind(' ')));
        if (packed.loss.empty())
            d_hints.push_back({ fec::rs_encode(packed.symbols), io::starts_with(text, "CQ "),
                                std::log(share / texts.size()) });
    }
}

std::optional<found_word> hint_list::match(const std::vector<reading>& readings,
                                           bool inverted) const
{
    std::vector<std::pair<float, size_t>> ranked;
    for (size_t index = 0; index < d_hints.size(); ++index)
        if (!inverted || !d_hints[index].is_cq)
            ranked.emplace_back(-fec::score_of(readings[0].soft, d_hints[index].codeword) -
                                    d_hints[index].log_prior,
                                index);
    const auto end = ranked.begin() + std::min(ranked.size(), short_list);
    std::partial_sort(ranked.begin(), end, ranked.end());
    ranked.erase(end, ranked.end());

    // An unlisted message is a random word, whose score is 0.
    std::vector<float> odds = { std::log(0.5F) }, by_reading(readings.size());
    std::vector<size_t> best_readings = { 0 };
    for (const auto& [score, index] : ranked) {
        for (size_t i = 0; i < readings.size(); ++i)
            by_reading[i] = fec::score_of(readings[i].soft, d_hints[index].codeword) +
                            std::log(static_cast<float>(readings[i].share));
        odds.push_back(dsp::log_sum_exp(by_reading.data(), by_reading.size()) +
                       d_hints[index].log_prior);
        best_readings.push_back(std::max_element(by_reading.begin(), by_reading.end()) -
                                by_reading.begin());
    }
    const size_t best = std::max_element(odds.begin(), odds.end()) - odds.begin();
    if (best == 0)
        return std::nullopt;
    const float winner = odds[best];
    odds.erase(odds.begin() + best);
    const float log_odds = winner - dsp::log_sum_exp(odds.data(), odds.size());
    if (log_odds < least_hint_log_odds)
        return std::nullopt;
    const size_t reading = best_readings[best];
    return found_word{ fec::describe_decoding(readings[reading].soft,
                                              d_hints[ranked[best - 1].second].codeword),
                       reading, log_odds };
}

} // namespace gr::weaksignal::slotted::jt65

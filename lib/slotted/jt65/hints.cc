// SPDX-License-Identifier: GPL-3.0-or-later

#include "slotted/jt65/hints.h"

#include "slotted/hint_messages.h"

namespace gr::weaksignal::slotted::jt65 {

hint_list::hint_list(const receiver_options& options)
{
    for (const hint_message& hint : hint_messages(options)) {
        d_hints.push_back({ fec::rs_encode(hint.symbols), hint.log_prior });
        if (!hint.is_cq)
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

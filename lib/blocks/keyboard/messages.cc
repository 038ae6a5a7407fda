// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/keyboard/messages.h"

namespace gr::weaksignal::blocks {

double tuning_of(const pmt::pmt_t& message)
{
    const bool is_named = pmt::is_pair(message) && pmt::eq(pmt::car(message), pmt::mp("freq"));
    if (pmt::is_pair(message) && !is_named)
        return message_dictionary(message).number("freq");
    const pmt::pmt_t value = is_named ? pmt::cdr(message) : message;
    if (!pmt::is_real(value) && !pmt::is_integer(value))
        throw std::invalid_argument("to tune, send a number of Hz, alone or under the key freq");
    return pmt::to_double(value);
}

void report_refused(gr::block& block,
                    gr::logger& log,
                    const keyboard::outgoing_text& text,
                    const std::string& mode_name)
{
    if (text.refused.empty())
        return;
    log.warn("{}", text.complaint(mode_name));
    block.message_port_pub(pmt::mp("refused"),
                           pdu().set_text("reason", text.complaint(mode_name)).with(text.refused));
}

} // namespace gr::weaksignal::blocks

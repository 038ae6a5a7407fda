// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/keyboard/messages.h"

namespace gr::weaksignal::blocks {

double tuning_of(const pmt::pmt_t& message)
{
    const pmt::pmt_t key = pmt::mp("freq");
    pmt::pmt_t value = message;
    if (pmt::is_pair(message) && pmt::eq(pmt::car(message), key))
        value = pmt::cdr(message);
    else if (pmt::is_pair(message) && pmt::is_uniform_vector(pmt::cdr(message)))
        value = pdu(message).value("freq");
    else if (pmt::is_dict(message))
        value = pmt::dict_ref(message, key, pmt::PMT_NIL);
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

// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/pdu_stage.h"

#include <gnuradio/block_registry.h>

#include <boost/thread/thread.hpp>

#include <thread>

namespace gr::weaksignal::blocks {

outlet::outlet(gr::basic_block& owner, const char* name) : d_owner(owner), d_port(pmt::mp(name))
{
    owner.message_port_register_out(d_port);
}

size_t outlet::backlog() const
{
    size_t longest = 0;
    for (auto list = d_owner.message_subscribers(d_port); pmt::is_pair(list);
         list = pmt::cdr(list)) {
        const pmt::pmt_t target = pmt::car(list);
        longest = std::max(
            longest, global_block_registry.block_lookup(pmt::car(target))->nmsgs(pmt::cdr(target)));
    }
    return longest;
}

void outlet::publish_in_turn(const pmt::pmt_t& message, size_t most_waiting)
{
    constexpr int pause_ms = 2, most_pauses = 60'000 / pause_ms;
    int pauses = 0;
    for (size_t waiting = backlog(); waiting >= most_waiting && waiting < d_stuck_at;
         waiting = backlog()) {
        boost::this_thread::interruption_point(); // the flowgraph may be stopping
        std::this_thread::sleep_for(std::chrono::milliseconds(pause_ms));
        if (++pauses == most_pauses)
            d_stuck_at = waiting;
    }
    if (backlog() < most_waiting)
        d_stuck_at = SIZE_MAX;
    publish(message);
}

} // namespace gr::weaksignal::blocks

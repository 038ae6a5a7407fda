// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/ports.h"

#include "io/text.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/block_registry.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>

#include <boost/thread/thread.hpp>

#include <thread>

namespace gr::weaksignal::blocks {
namespace {

// GNU Radio keeps the mutex of a block's queues private, and has no call that counts under it.
// An explicit instantiation may name a private member.
using queue_mutex = gr::thread::mutex gr::basic_block::*;
queue_mutex mutex_of_queues();

template <queue_mutex Member>
struct mutex_finder {
    friend queue_mutex mutex_of_queues() { return Member; }
};
template struct mutex_finder<&gr::basic_block::mutex>;

} // namespace

bool input_ended(const gr::block& block, int remaining, int port)
{
    const auto input = block.detail()->input(port);
    const gr::thread::scoped_lock lock(*input->mutex());
    return input->done() && input->items_available() <= remaining;
}

std::vector<gr::tag_t> tags_ahead(const gr::block& block, int count, int skipped)
{
    const uint64_t first = block.detail()->nitems_read(0) + skipped;
    std::vector<gr::tag_t> tags;
    block.detail()->get_tags_in_range(tags, 0, first, first + count, block.unique_id());
    for (gr::tag_t& tag : tags)
        tag.offset -= first;
    std::stable_sort(tags.begin(), tags.end(), gr::tag_t::offset_compare);
    return tags;
}

bool is_stopping() { return boost::this_thread::interruption_requested(); }

std::string reason_of(const std::exception& error)
{
    constexpr size_t longest_reason = 400;
    return io::printable(std::string_view(error.what()).substr(0, longest_reason));
}

void listen(gr::basic_block& block,
            const gr::logger_ptr& logger,
            const char* port,
            std::function<void(const pmt::pmt_t&)> handler)
{
    auto guarded = [logger, handler = std::move(handler)](const pmt::pmt_t& message) {
        try {
            handler(message);
        } catch (const std::exception& error) {
            logger->warn("message dropped: {}", reason_of(error));
        }
        // GNU Radio would empty the queue before it stops. What is left keeps for a restart.
        boost::this_thread::interruption_point();
    };
    block.message_port_register_in(pmt::mp(port));
    block.set_msg_handler(pmt::mp(port), std::move(guarded));
}

size_t queue_length(gr::basic_block& block, const pmt::pmt_t& port)
{
    const gr::thread::scoped_lock lock(block.*mutex_of_queues());
    return block.nmsgs(port);
}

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
        const auto subscriber = global_block_registry.block_lookup(pmt::car(target));
        longest = std::max(longest, queue_length(*subscriber, pmt::cdr(target)));
    }
    return longest;
}

void outlet::publish_in_turn(const pmt::pmt_t& message, size_t most_waiting)
{
    constexpr int pause_ms = 2, most_pauses = 60'000 / pause_ms;
    int pauses = 0;
    for (size_t waiting = backlog();
         waiting >= most_waiting && waiting < d_stuck_at && !is_stopping(); waiting = backlog()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(pause_ms));
        if (++pauses == most_pauses)
            d_stuck_at = waiting;
    }
    if (backlog() < most_waiting)
        d_stuck_at = SIZE_MAX;
    publish(message);
}

} // namespace gr::weaksignal::blocks

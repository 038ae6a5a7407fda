// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <functional>

namespace gr::weaksignal::blocks {

inline gr::io_signature::sptr no_streams() { return gr::io_signature::make(0, 0, 0); }

template <class Item>
gr::io_signature::sptr one_stream()
{
    return gr::io_signature::make(1, 1, sizeof(Item));
}

inline gr::io_signature::sptr one_stream(bool is_complex)
{
    return is_complex ? one_stream<gr_complex>() : one_stream<float>();
}

//! Whether input \p port has ended with at most \p remaining items unread.
bool input_ended(const gr::block& block, int remaining, int port = 0);

//! The tags on \p count unread items of input 0, in order, with offsets from the first of those.
std::vector<gr::tag_t> tags_ahead(const gr::block& block, int count, int skipped = 0);

//! Whether the flowgraph is waiting for this thread, to stop or to be rewired.
bool is_stopping();

//! What \p error says, fit for a log. It is cut short, as PMT's exceptions quote the whole value.
std::string reason_of(const std::exception& error);

//! Adds an input message port. What \p handler throws is logged, and the block lives on.
void listen(gr::basic_block& block,
            const gr::logger_ptr& logger,
            const char* port,
            std::function<void(const pmt::pmt_t&)> handler);

//! How many messages wait at an input port. Unlike nmsgs(), it is safe while they come and go.
size_t queue_length(gr::basic_block& block, const pmt::pmt_t& port);

//! An output message port that can wait for its subscribers, which GNU Radio's ports never do.
class outlet
{
public:
    outlet(gr::basic_block& owner, const char* name);

    //! The longest queue of any subscriber.
    size_t backlog() const;
    bool is_connected() const { return !pmt::is_null(d_owner.message_subscribers(d_port)); }

    void publish(const pmt::pmt_t& message) { d_owner.message_port_pub(d_port, message); }

    /*!
     * Publishes once the backlog is under \p most_waiting, or has not moved for a minute, or the
     * flowgraph is stopping.
     */
    void publish_in_turn(const pmt::pmt_t& message, size_t most_waiting);

private:
    gr::basic_block& d_owner;
    pmt::pmt_t d_port;
    size_t d_stuck_at = SIZE_MAX; //!< the backlog of a subscriber that no longer reads
};

} // namespace gr::weaksignal::blocks

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/pdu.h"

namespace gr::weaksignal::blocks {

//! An output message port that can wait for its subscribers, which GNU Radio's ports never do.
class outlet
{
public:
    outlet(gr::basic_block& owner, const char* name);

    //! The longest queue of any subscriber.
    size_t backlog() const;
    bool is_connected() const { return !pmt::is_null(d_owner.message_subscribers(d_port)); }

    void publish(const pmt::pmt_t& message) { d_owner.message_port_pub(d_port, message); }

    //! Publishes once the backlog is under \p most_waiting, or has not moved for a minute.
    void publish_in_turn(const pmt::pmt_t& message, size_t most_waiting);

private:
    gr::basic_block& d_owner;
    pmt::pmt_t d_port;
    size_t d_stuck_at = SIZE_MAX; //!< the backlog of a subscriber that no longer reads
};

//! A block with the message ports "in" and "out". What handle() throws is logged.
template <class Interface>
class pdu_stage : public Interface
{
protected:
    pdu_stage() : d_out(*this, "out")
    {
        this->message_port_register_in(pmt::mp("in"));
        this->set_msg_handler(
            pmt::mp("in"),
            guarded(this->d_logger, [this](const pmt::pmt_t& message) { handle(message); }));
    }

    virtual void handle(const pmt::pmt_t& message) = 0;

    //! Waits for a slow next stage, so that a long file does not pile up in memory.
    void publish(const pmt::pmt_t& message)
    {
        constexpr size_t most_waiting = 64;
        d_out.publish_in_turn(message, most_waiting);
    }

private:
    outlet d_out;
};

inline gr::io_signature::sptr no_streams() { return gr::io_signature::make(0, 0, 0); }

inline gr::io_signature::sptr one_stream(bool is_complex)
{
    return gr::io_signature::make(1, 1, is_complex ? sizeof(gr_complex) : sizeof(float));
}

} // namespace gr::weaksignal::blocks

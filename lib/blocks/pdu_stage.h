// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/pdu.h"
#include "blocks/ports.h"

namespace gr::weaksignal::blocks {

//! A block that answers the messages of one port on another. What handle() throws is logged.
template <class Interface>
class pdu_stage : public Interface
{
public:
    bool stop() override
    {
        if (this->finished())
            finish();
        return true;
    }

protected:
    explicit pdu_stage(const char* in = "in", const char* out = "out") : d_out(*this, out)
    {
        listen(*this, this->d_logger, in, [this](const pmt::pmt_t& message) { handle(message); });
    }

    virtual void handle(const pmt::pmt_t& message) = 0;
    //! The sender has ended. After a restart, the same recording may come again.
    virtual void finish() {}

    //! Waits for a slow next stage, so that a long file does not pile up in memory.
    void publish(const pmt::pmt_t& message)
    {
        constexpr size_t most_waiting = 64;
        d_out.publish_in_turn(message, most_waiting);
    }

private:
    outlet d_out;
};

} // namespace gr::weaksignal::blocks

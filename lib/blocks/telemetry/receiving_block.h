// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/telemetry/queued_block.h"
#include "telemetry/packing.h"
#include "telemetry/reception.h"

namespace gr::weaksignal::blocks {

//! A block that turns samples into bits, optional soft bits, and status messages.
class receiving_block : public queued_block
{
protected:
    receiving_block(bool packed, double samples_per_bit);

    //! Keeps the tags of the next \p count samples until their bits come out.
    void hold_tags(int count);

    //! Empties \p got to the ports. The bits so far end at sample \p samples_delivered.
    void deliver(telemetry::reception& got, double samples_delivered);
    //! Fills the last packed byte with zeros.
    void deliver_last_byte();

private:
    void tag_bit(uint64_t bit, const pmt::pmt_t& key, const pmt::pmt_t& value);
    void publish(const telemetry::receiver_status& status);

    bool d_packed;
    double d_samples_per_bit;
    telemetry::bit_packer d_packer;
    uint64_t d_bits = 0;
    bool d_locked = false;
    std::deque<gr::tag_t> d_held_tags;
};

} // namespace gr::weaksignal::blocks

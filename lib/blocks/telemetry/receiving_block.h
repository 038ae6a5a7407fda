// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/telemetry/queued_block.h"
#include "telemetry/packing.h"
#include "telemetry/reception.h"

namespace gr::weaksignal::blocks {

//! A block that turns samples into bits, optional soft bits, and status messages.
class receiving_block : public queued_block
{
public:
    //! Soft bits cost time, so they are made only for a port that is connected.
    bool check_topology(int inputs, int outputs) override;

protected:
    receiving_block(bool packed, double samples_per_bit);

    virtual telemetry::link_receiver& kernel() = 0;

private:
    int take(const void* items, int count) override;
    void finish() override;
    void deliver();
    void tag_bit(uint64_t bit, const pmt::pmt_t& key, const pmt::pmt_t& value);
    void publish(const telemetry::receiver_status& status);

    bool d_packed;
    double d_samples_per_bit;
    telemetry::bit_packer d_packer;
    telemetry::reception d_got;
    uint64_t d_bits = 0;
    bool d_locked = false;
    std::deque<gr::tag_t> d_held_tags; // until their bits come out
};

} // namespace gr::weaksignal::blocks

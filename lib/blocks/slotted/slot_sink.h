// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/pdu_stage.h"
#include "slotted/cutter.h"

#include <chrono>

namespace gr::weaksignal::blocks {

//! A block that cuts its one input into slots, and does not finish before the last is dealt with.
template <class Interface>
class slot_sink : public Interface
{
public:
    // work() is never told that the input has ended, so one sample is left unread until it has.
    void forecast(int /*outputs*/, gr_vector_int& needed) override
    {
        needed[0] = input_ended(*this, 1) ? 1 : 2;
    }

    int general_work(int /*outputs*/,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& /*unused*/) override
    {
        const bool last = input_ended(*this, available[0]);
        const int count = last ? available[0] : available[0] - 1;
        if (!d_cutter)
            d_cutter.emplace(d_mode, d_rate,
                             d_live ? system_time_s() - available[0] / d_rate : d_start_time,
                             d_live);
        take_all(d_cutter->process(static_cast<const float*>(inputs[0]), count));
        this->consume_each(count);
        if (!last)
            return 0;
        take_all(d_cutter->finish());
        d_cutter.reset();
        drain();
        return gr::block::WORK_DONE;
    }

protected:
    slot_sink(const slotted::mode& row, double sample_rate, bool live, double start_time)
        : d_mode(row), d_live(live), d_rate(sample_rate), d_start_time(start_time)
    {
        const slotted::cutter checked(row, sample_rate, start_time);
    }

    virtual void take(slotted::slot audio) = 0;
    //! Returns when all that came of the slots has been published.
    virtual void drain() {}

    const slotted::mode& d_mode;
    const bool d_live;

private:
    static double system_time_s()
    {
        return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch())
            .count();
    }

    void take_all(std::vector<slotted::slot> slots)
    {
        for (slotted::slot& audio : slots)
            take(std::move(audio));
    }

    double d_rate, d_start_time;
    std::optional<slotted::cutter> d_cutter;
};

} // namespace gr::weaksignal::blocks

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "slotted/receiver.h"

#include <condition_variable>
#include <deque>
#include <functional>
#include <thread>

namespace gr::weaksignal::slotted {

//! Hands slots to a decoder on a thread of its own, so that the stream never waits for one.
class slot_queue
{
public:
    //! Gets each slot with the depth that there is time for. It must not throw.
    using handler = std::function<void(slot, depth)>;

    explicit slot_queue(handler decode);
    ~slot_queue();

    /*!
     * Never waits. A \p live slot that finds others waiting lowers their depth, and one that finds
     * the queue full replaces the oldest, whose time is returned.
     */
    std::optional<double> push(slot audio, bool live);

    bool has_room_within(double seconds);
    bool is_idle_within(double seconds);

private:
    struct job {
        slot audio;
        depth most_effort;
    };

    void run();

    handler d_decode;
    std::mutex d_mutex;
    std::condition_variable d_changed;
    std::deque<job> d_jobs;
    bool d_busy = false, d_busy_early = false, d_closing = false;
    std::thread d_thread;
};

} // namespace gr::weaksignal::slotted

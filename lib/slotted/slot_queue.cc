// SPDX-License-Identifier: GPL-3.0-or-later

#include "slotted/slot_queue.h"

#include <algorithm>

namespace gr::weaksignal::slotted {

constexpr size_t most_waiting = 2;
using seconds_type = std::chrono::duration<double>;

slot_queue::slot_queue(handler decode) : d_decode(std::move(decode)), d_thread([this] { run(); }) {}

slot_queue::~slot_queue()
{
    {
        const std::scoped_lock lock(d_mutex);
        d_closing = true;
    }
    d_changed.notify_all();
    d_thread.join();
}

std::optional<double> slot_queue::push(slot audio, bool live)
{
    const std::scoped_lock lock(d_mutex);
    // A later look at a slot finds all that an early one would.
    d_jobs.erase(std::remove_if(d_jobs.begin(), d_jobs.end(),
                                [](const job& each) { return each.audio.early; }),
                 d_jobs.end());
    if (audio.early && !d_jobs.empty())
        return std::nullopt;
    const bool behind = live && (!d_jobs.empty() || (d_busy && !d_busy_early));
    std::optional<double> skipped;
    if (live && d_jobs.size() >= most_waiting) {
        skipped = d_jobs.front().audio.utc_s;
        d_jobs.pop_front();
    }
    d_jobs.push_back({ std::move(audio), depth::deep });
    for (job& each : d_jobs)
        each.most_effort = behind ? depth::fast : each.most_effort;
    d_changed.notify_all();
    return skipped;
}

bool slot_queue::has_room_within(double seconds)
{
    std::unique_lock lock(d_mutex);
    return d_changed.wait_for(lock, seconds_type(seconds),
                              [this] { return d_jobs.size() < most_waiting; });
}

bool slot_queue::is_idle_within(double seconds)
{
    std::unique_lock lock(d_mutex);
    return d_changed.wait_for(lock, seconds_type(seconds),
                              [this] { return d_jobs.empty() && !d_busy; });
}

void slot_queue::run()
{
    std::unique_lock lock(d_mutex);
    while (true) {
        d_changed.wait(lock, [this] { return d_closing || !d_jobs.empty(); });
        if (d_closing)
            return;
        job next = std::move(d_jobs.front());
        d_jobs.pop_front();
        d_busy = true;
        d_busy_early = next.audio.early;
        d_changed.notify_all();
        lock.unlock();
        d_decode(std::move(next.audio), next.most_effort);
        lock.lock();
        d_busy = false;
        d_changed.notify_all();
    }
}

} // namespace gr::weaksignal::slotted

// SPDX-License-Identifier: GPL-3.0-or-later

#include "slotted/cutter.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace gr::weaksignal::slotted {
namespace {

constexpr double least_share = 0.2; // of a transmission: no code recovers from less

double checked_rate(double sample_rate)
{
    constexpr double lowest = 1000, highest = 1e8;
    if (!(sample_rate >= lowest && sample_rate <= highest))
        throw std::invalid_argument(
            fmt::format("the sample rate is {} Hz; use {} to {} Hz", sample_rate, lowest, highest));
    return sample_rate;
}

} // namespace

cutter::cutter(const mode& row, double sample_rate, double start_utc_s, bool live)
    : d_mode(row), d_resampler(checked_rate(sample_rate), row.sample_rate)
{
    constexpr double latest_utc_s = 1e11;
    if (!(start_utc_s >= 0 && start_utc_s < latest_utc_s))
        throw std::invalid_argument(
            fmt::format("the start time {} is not a Unix time in seconds", start_utc_s));
    for (size_t i = 0; live && i < row.early_s.size(); ++i)
        d_due.push_back(samples_in(row.early_s[i]));
    d_due.push_back(samples_in(live && row.live_listen_s > 0 ? row.live_listen_s : row.listen_s));
    const auto index = static_cast<long long>(start_utc_s / row.period_s);
    begin(index, samples_in(start_utc_s - index * row.period_s));
}

void cutter::begin(long long index, size_t offset)
{
    d_index = index;
    d_offset = d_missed = offset;
    d_samples.assign(std::min(offset, d_due.back()), 0);
}

void cutter::place(std::vector<slot>& ready)
{
    const size_t period = samples_in(d_mode.period_s);
    for (size_t used = 0; used < d_resampled.size();) {
        if (d_offset >= period)
            begin(d_index + 1, 0);
        const auto due = std::upper_bound(d_due.begin(), d_due.end(), d_offset);
        const bool listening = due != d_due.end();
        const size_t count =
            std::min(d_resampled.size() - used, (listening ? *due : period) - d_offset);
        if (listening)
            d_samples.insert(d_samples.end(), &d_resampled[used], &d_resampled[used] + count);
        used += count;
        d_offset += count;
        if (listening && d_offset == *due &&
            d_offset - d_missed >= samples_in(least_share * d_mode.duration_s()))
            ready.push_back({ d_index * d_mode.period_s, d_samples, *due != d_due.back() });
    }
    d_resampled.clear();
}

std::vector<slot> cutter::process(const float* samples, size_t count)
{
    std::vector<slot> ready;
    d_resampler.process(samples, count, d_resampled);
    place(ready);
    return ready;
}

std::vector<slot> cutter::finish()
{
    std::vector<slot> ready;
    d_resampler.finish(d_resampled);
    place(ready);
    if (d_offset < d_due.back() &&
        d_offset - d_missed >= samples_in(least_share * d_mode.duration_s()))
        ready.push_back({ d_index * d_mode.period_s, d_samples, false });
    begin(d_index + 1, 0);
    return ready;
}

} // namespace gr::weaksignal::slotted

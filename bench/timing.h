// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <ctime>

namespace gr::weaksignal::bench {

//! How often \p action runs in one second of this process's CPU time.
template <class Action>
double runs_per_second(Action action, double seconds = 1)
{
    const std::clock_t start = std::clock();
    double used = 0, runs = 0;
    for (; used < seconds; ++runs) {
        action();
        used = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    }
    return runs / used;
}

} // namespace gr::weaksignal::bench

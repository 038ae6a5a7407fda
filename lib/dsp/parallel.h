// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <functional>

namespace gr::weaksignal::dsp {

/*!
 * Calls \p job for each index below \p count, on up to \p threads threads (0: one for each core),
 * and returns when all are done. An exception from a job is passed on.
 */
void parallel_for(size_t count, unsigned threads, const std::function<void(size_t)>& job);

} // namespace gr::weaksignal::dsp

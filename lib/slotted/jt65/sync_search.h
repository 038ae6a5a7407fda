// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "slotted/codec.h"

namespace gr::weaksignal::slotted::jt65 {

//! The match with the sync vector by start time and frequency, in standard deviations of noise.
struct sync_surface {
    double first_start_s = 0, step_s = 0;
    double first_hz = 0, bin_hz = 0;
    size_t starts = 0, bins = 0;
    //! A row of bins for each start; then all again for inverted sync.
    std::vector<float> scores;
    std::vector<float> drifts_hz; //!< the drift that gave each score
    std::vector<float> noise;     //!< by bin

    size_t index(bool inverted, size_t start, size_t bin) const
    {
        return ((inverted ? starts : 0) + start) * bins + bin;
    }
    candidate candidate_at(size_t index) const;
};

//! A candidate's variant is 1 for inverted sync.
inline bool is_inverted(const candidate& place) { return place.variant == 1; }

constexpr double usual_drift_limit_hz = 19; //!< from start to end: 24 Hz a minute

//! Correlates with the sync vector, at every drift up to \p most_drift_hz from start to end.
sync_surface correlate_sync(const slot_spectrum& spectrum, interval band_hz, double most_drift_hz);

//! The peaks that reach \p least_score, the highest first.
std::vector<candidate> find_peaks(const sync_surface& surface, float least_score, size_t most);

//! Evens out strong powers, so that one loud symbol cannot outvote many. Noise has a power of 1.
inline float compress(float power)
{
    constexpr float knee = 3;
    return 2 * knee * (std::sqrt(1 + power * (1 / knee)) - 1);
}

//! The mean and the standard deviation of compressed noise.
constexpr float compressed_mean = 0.879F, compressed_deviation = 0.785F;

} // namespace gr::weaksignal::slotted::jt65

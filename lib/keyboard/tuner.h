// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/resampler.h"

#include <vector>

namespace gr::weaksignal::keyboard {

using sample = dsp::complex;

//! Sets to zero what is not a number, or is larger than any sound card or radio gives.
inline void silence_damaged(std::vector<sample>& samples)
{
    constexpr float largest_power = 1e20F;
    for (sample& z : samples)
        z = dsp::power(z) <= largest_power ? z : sample{};
}

//! Moves one frequency to zero and resamples by any ratio. It adds no delay: output n
//! belongs to the time n / output_rate of the input.
class tuner
{
public:
    tuner(double input_rate, double output_rate, double frequency);

    //! Keeps the phase continuous.
    void set_frequency(double hz) { d_frequency = hz; }
    double frequency() const { return d_frequency; }

    //! Returns every output that the input now covers.
    std::vector<sample> process(const sample* in, std::size_t count);

    //! Returns the outputs that the filters still hold when the input has ended.
    std::vector<sample> finish();

private:
    std::vector<sample> resample(std::vector<sample> samples, bool is_last);

    double d_input_rate;
    double d_frequency;
    double d_cycles = 0;
    std::vector<dsp::resampler<sample>> d_stages;
};

} // namespace gr::weaksignal::keyboard

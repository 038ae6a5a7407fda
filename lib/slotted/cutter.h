// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/resampler.h"
#include "slotted/slot.h"

namespace gr::weaksignal::slotted {

//! Cuts a stream of audio at any rate into slots at the mode's rate.
class cutter
{
public:
    /*!
     * \param start_utc_s Unix time of the first sample
     * \param live also give each slot early, and end it in time for a reply
     */
    cutter(const mode& row, double sample_rate, double start_utc_s, bool live = false);

    //! Returns the slots that these samples complete.
    std::vector<slot> process(const float* samples, size_t count);

    //! Returns the last slot, if enough of it came for a decode.
    std::vector<slot> finish();

private:
    void place(std::vector<slot>& ready);
    void begin(long long index, size_t offset);
    size_t samples_in(double seconds) const { return std::lround(seconds * d_mode.sample_rate); }

    const mode& d_mode;
    dsp::resampler<float> d_resampler;
    std::vector<size_t> d_due; //!< the lengths at which a slot is given out
    std::vector<float> d_resampled, d_samples;
    long long d_index = 0; //!< of the slot, from 1970
    size_t d_offset = 0;   //!< of the next sample in the slot
    size_t d_missed = 0;   //!< samples of the slot that passed before the stream began
};

} // namespace gr::weaksignal::slotted

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "slotted/ft8/tone_model.h"
#include "slotted/slot_spectrum.h"

namespace gr::weaksignal::slotted::ft8 {

struct demodulated {
    track path;
    //! The same signal under different assumptions, the likeliest first.
    std::vector<tone_model> views;
    double spread_hz = 0; //!< Doppler spread
    double power = 0;     //!< in the units of slot_spectrum::noise_density
};

baseband cut_signal(const slot_spectrum& spectrum, const track& guess);

//! Each symbol's correlation with each tone, along a track through what cut_signal gave.
std::vector<symbol_cells> measure_cells(const mode& row, const baseband& signal, const track& path);

/*!
 * Finds a candidate's exact time, clock, frequency, drift and fading, and the odds of its tones.
 * Gives nothing if the sync tones show less than \p least_evidence (see frame::sync_evidence).
 */
std::optional<demodulated>
demodulate(const mode& row, const baseband& signal, const track& guess, float least_evidence);

} // namespace gr::weaksignal::slotted::ft8

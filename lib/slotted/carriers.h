// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "slotted/slot_spectrum.h"

namespace gr::weaksignal::slotted {

//! Subtracts birdies: tones in \p band_hz that, unlike any tone of a signal, are on all the time.
void remove_carriers(slot_spectrum& spectrum, interval band_hz);

} // namespace gr::weaksignal::slotted

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <vector>

namespace gr::weaksignal::dsp {

//! Turns down static crashes and pulses of up to 0.2 s. Steady signals of any strength pass
//! unchanged.
void blank_impulses(std::vector<float>& samples, double sample_rate);

} // namespace gr::weaksignal::dsp

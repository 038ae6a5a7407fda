// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/constants.h"

#include <cstdint>

namespace gr::weaksignal::dsp {

//! out[i] = exp(j 2 pi cycles[i]), to a millionth.
void phasors(const float* cycles, complex* out, size_t count);

//! The same for phases in 2^-32 cycles, which wrap without error.
void phasors(const uint32_t* phases, complex* out, size_t count);

} // namespace gr::weaksignal::dsp

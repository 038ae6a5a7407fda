// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <complex>
#include <cstdint>

namespace gr::weaksignal::telemetry {

//! exp(j phase) for phases in 2^-32 turns, good to 1e-6.
void phasors(const uint32_t* phases, size_t count, std::complex<float>* out);

} // namespace gr::weaksignal::telemetry

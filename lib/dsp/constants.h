// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <complex>

namespace gr::weaksignal::dsp {

using complex = std::complex<float>;

constexpr double pi = 3.14159265358979323846;
constexpr double two_pi = 2 * pi;

//! The bandwidth in which every signal-to-noise ratio of an amateur mode is quoted.
constexpr double snr_bandwidth_hz = 2500;

//! exp(j 2 pi cycles), accurate however many whole cycles there are.
inline complex phasor(double cycles)
{
    const auto angle = static_cast<float>(two_pi * (cycles - static_cast<long long>(cycles)));
    return { std::cos(angle), std::sin(angle) };
}

//! |z| squared. Unlike std::norm, never goes by way of a square root.
inline float power(complex z) { return z.real() * z.real() + z.imag() * z.imag(); }

inline double to_db(double power_ratio) { return 10 * std::log10(power_ratio); }
inline double from_db(double db) { return std::pow(10, db / 10); }

} // namespace gr::weaksignal::dsp

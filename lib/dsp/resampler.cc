// SPDX-License-Identifier: GPL-3.0-or-later

#include "dsp/resampler.h"

#include <fmt/core.h>
#include <volk/volk.h>

#include <algorithm>
#include <stdexcept>

namespace gr::weaksignal::dsp {
namespace {

constexpr double zero_crossings = 16; // each side
constexpr double phases_per_crossing = 1024;
constexpr double largest_ratio = 20000;

float dot(const float* samples, const float* taps, size_t count)
{
    float sum = 0;
    volk_32f_x2_dot_prod_32f(&sum, samples, taps, count);
    return sum;
}

complex dot(const complex* samples, const float* taps, size_t count)
{
    complex sum = 0;
    volk_32fc_32f_dot_prod_32fc(&sum, samples, taps, count);
    return sum;
}

} // namespace

double windowed_sinc(double x, double half_width)
{
    if (std::abs(x) >= half_width)
        return 0;
    const double angle = pi * x / half_width;
    const double blackman = 0.42 + 0.5 * std::cos(angle) + 0.08 * std::cos(2 * angle);
    return x == 0 ? 1 : blackman * std::sin(pi * x) / (pi * x);
}

template <class Sample>
resampler<Sample>::resampler(double input_rate, double output_rate)
    : d_step(input_rate / output_rate)
{
    if (!(input_rate > 0 && d_step >= 1 / largest_ratio && d_step <= largest_ratio))
        throw std::invalid_argument(
            fmt::format("cannot resample {} Hz to {} Hz: the ratio is limited to {}", input_rate,
                        output_rate, largest_ratio));
    const double stretch = std::max(1.0, d_step);
    // Every row is kept aligned: VOLK 2.5's "unaligned" AVX2 kernel crashes on taps that are not.
    d_length = 8 * static_cast<size_t>(std::ceil(zero_crossings * stretch / 4));
    d_phases = static_cast<size_t>(std::ceil(phases_per_crossing / stretch));
    const double centre = static_cast<double>(d_length) / 2 - 1;
    for (size_t phase = 0; d_step != 1 && phase <= d_phases; ++phase)
        for (size_t tap = 0; tap < d_length; ++tap) {
            const double x = tap - centre - static_cast<double>(phase) / d_phases;
            d_taps.push_back(windowed_sinc(x / stretch, zero_crossings) / stretch);
        }
    restart();
}

template <class Sample>
void resampler<Sample>::restart()
{
    d_held.assign(d_length / 2 - 1, Sample{});
    d_dropped = d_produced = 0;
}

template <class Sample>
void resampler<Sample>::process(const Sample* in, size_t count, std::vector<Sample>& out)
{
    if (d_step == 1) {
        out.insert(out.end(), in, in + count);
        return;
    }
    d_held.insert(d_held.end(), in, in + count);
    for (;; ++d_produced) {
        const double position = d_produced * d_step - d_dropped;
        const auto first = static_cast<size_t>(position);
        if (first + d_length > d_held.size()) {
            const size_t used = std::min(first, d_held.size());
            d_held.erase(d_held.begin(), d_held.begin() + used);
            d_dropped += used;
            return;
        }
        const auto phase = static_cast<size_t>(std::lrint((position - first) * d_phases));
        out.push_back(dot(&d_held[first], &d_taps[phase * d_length], d_length));
    }
}

template <class Sample>
void resampler<Sample>::finish(std::vector<Sample>& out)
{
    const std::vector<Sample> silence(d_step == 1 ? 0 : d_length / 2);
    process(silence.data(), silence.size(), out);
    restart();
}

template class resampler<float>;
template class resampler<complex>;

} // namespace gr::weaksignal::dsp

// SPDX-License-Identifier: GPL-3.0-or-later

#include "dsp/fading.h"

#include "dsp/fft.h"

namespace gr::weaksignal::dsp {

constexpr double samples_per_spread = 32; // so that straight lines may join them

fading_path::fading_path(double spread_hz, double duration_s, random_source& random)
    : d_rate(samples_per_spread * spread_hz)
{
    if (spread_hz <= 0) {
        d_gains.assign(2, phasor(random.uniform()));
        return;
    }
    constexpr size_t margin = 512; // the gain is periodic: its ends must not resemble each other
    const size_t size = fast_fft_size(static_cast<size_t>(duration_s * d_rate) + margin);
    std::vector<complex> spectrum(size);
    double total = 0;
    for (size_t bin = 0; bin < size; ++bin) {
        const double spreads = samples_per_spread * std::min(bin, size - bin) / size;
        const auto shape = static_cast<float>(spreads < 4 ? std::exp(-spreads * spreads) : 0);
        spectrum[bin] = shape * random.complex_gaussian();
        total += shape * shape;
    }
    d_gains.resize(size);
    fft(size, fft::inverse)(spectrum.data(), d_gains.data());
    for (complex& value : d_gains)
        value /= std::sqrt(total);
}

complex fading_path::gain(double time_s) const
{
    const double place = time_s * d_rate;
    const auto below = static_cast<size_t>(place);
    const complex first = d_gains[below % d_gains.size()],
                  second = d_gains[(below + 1) % d_gains.size()];
    return first + static_cast<float>(place - below) * (second - first);
}

} // namespace gr::weaksignal::dsp

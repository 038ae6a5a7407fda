// SPDX-License-Identifier: GPL-3.0-or-later

#include "dsp/power_grid.h"

#include "dsp/fft.h"

#include <algorithm>

namespace gr::weaksignal::dsp {

size_t power_grid::bin_at(double freq_hz) const
{
    return std::clamp<long>(std::lround(freq_hz / bin_hz), 0, bins - 1);
}

power_grid measure_power(const std::vector<float>& audio,
                         double sample_rate,
                         double step_s,
                         double bin_hz,
                         size_t most_averaged)
{
    constexpr double hann_power = 0.375;
    const size_t size = fast_fft_size(std::ceil(sample_rate / bin_hz));
    const double step = step_s * sample_rate;
    power_grid grid{
        step_s, sample_rate / size, size / 2, std::clamp<size_t>(step / size, 1, most_averaged), {}
    };
    const real_fft transform(size);
    std::vector<float> window(size), frame(size);
    for (size_t i = 0; i < size; ++i)
        window[i] = (1 - phasor(static_cast<double>(i) / size).real()) / 2;
    std::vector<complex> bins(size / 2 + 1);
    const auto scale = static_cast<float>(2 / (hann_power * size * size * grid.averaged));
    const auto length = static_cast<long>(audio.size());
    for (size_t row = 0; (row + 1) * step <= length + 0.5; ++row) {
        std::vector<float>& powers = grid.rows.emplace_back(grid.bins);
        for (size_t part = 0; part < grid.averaged; ++part) {
            const long first =
                std::lround((row + 0.5) * step + (part - grid.averaged / 2.0) * size);
            const long from = std::max(0L, -first), to = std::min<long>(size, length - first);
            std::fill(frame.begin(), frame.end(), 0);
            for (long i = from; i < to; ++i)
                frame[i] = std::abs(audio[first + i]) < 1e12F ? audio[first + i] * window[i] : 0;
            transform(frame.data(), bins.data());
            for (size_t bin = 0; bin < grid.bins; ++bin)
                powers[bin] += scale * power(bins[bin]);
        }
    }
    return grid;
}

} // namespace gr::weaksignal::dsp

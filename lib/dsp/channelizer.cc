// SPDX-License-Identifier: GPL-3.0-or-later

#include "dsp/channelizer.h"

#include "dsp/resampler.h"

#include <algorithm>

namespace gr::weaksignal::dsp {
namespace {

constexpr size_t audio_size = 1024; // 85 ms, of which a quarter overlaps the next block
constexpr double least_audio_rate = 12000;

// The largest fast size that gives the audio rate, and whose margins are whole samples.
size_t input_size(double sample_rate)
{
    auto eighth = static_cast<size_t>(sample_rate * audio_size / least_audio_rate / 8);
    while (fast_fft_size(2 * eighth) != 2 * eighth)
        --eighth;
    return 8 * eighth;
}

// A band-pass from 0 to half the audio rate, whose impulse response fits into the margins.
std::vector<float> sideband_response()
{
    constexpr long reach = audio_size / 8, centre_bin = audio_size / 4;
    constexpr double width = 0.5 - 2.75 / reach; // cycles a sample, less Blackman's two half skirts
    std::vector<complex> taps(audio_size), bins(audio_size);
    for (long n = -reach; n <= reach; ++n)
        taps[(n + audio_size) % audio_size] =
            static_cast<float>(width * windowed_sinc(n * width, reach * width)) *
            phasor(static_cast<double>(n * centre_bin) / audio_size);
    fft{ audio_size }(taps.data(), bins.data());
    std::vector<float> response(audio_size / 2);
    for (size_t bin = 0; bin < response.size(); ++bin)
        response[bin] = bins[bin].real();
    return response;
}

} // namespace

channelizer::channelizer(double sample_rate)
    : d_rate(sample_rate),
      d_forward(input_size(sample_rate)),
      d_inverse(audio_size, fft::inverse),
      d_response(sideband_response()),
      d_input(d_forward.size()),
      d_spectrum(d_forward.size()),
      d_bins(audio_size),
      d_analytic(audio_size),
      d_filled(margin())
{
}

void channelizer::tune(std::vector<double> offsets_hz)
{
    d_offsets_hz = std::move(offsets_hz);
    d_audio.assign(d_offsets_hz.size(), std::vector<float>(audio_size * 3 / 4));
    std::fill(d_input.begin(), d_input.end(), 0);
}

bool channelizer::push(const complex* samples, size_t count)
{
    if (samples != nullptr)
        std::copy_n(samples, count, d_input.begin() + d_filled);
    else
        std::fill_n(d_input.begin() + d_filled, count, 0);
    d_filled += count;
    if (room() > 0)
        return false;
    transform();
    for (size_t channel = 0; channel < d_audio.size(); ++channel)
        extract(d_offsets_hz[channel], d_audio[channel]);
    d_filled = 2 * margin();
    std::copy(d_input.end() - d_filled, d_input.end(), d_input.begin());
    ++d_blocks;
    return true;
}

void channelizer::transform()
{
    d_forward(d_input.data(), d_spectrum.data());
    // One sample that is not a number spoils every bin, so one bin is enough to look at.
    if (std::isfinite(power(d_spectrum[0])))
        return;
    std::replace_if(
        d_input.begin(), d_input.end(), [](complex sample) { return !(power(sample) < 1e20F); }, 0);
    d_forward(d_input.data(), d_spectrum.data());
}

void channelizer::extract(double offset_hz, std::vector<float>& audio)
{
    const auto size = static_cast<long>(d_forward.size());
    const double offset_bins = offset_hz / d_rate * size;
    const long first = std::lround(offset_bins);
    for (long bin = 0; bin < static_cast<long>(d_response.size()); ++bin)
        d_bins[bin] = std::abs(first + bin) < size / 2
                          ? d_spectrum[(first + bin + size) % size] * (d_response[bin] / size)
                          : 0;
    d_inverse(d_bins.data(), d_analytic.data());

    // Whole bins are mixed by choosing them; what is left is the block's phase, and a slow turn.
    constexpr size_t skipped = audio_size / 8;
    const double block_start = 0.75 * d_blocks - 0.125; // in transforms
    const double turn = (first - offset_bins) / audio_size;
    complex mixer = phasor(skipped * turn - offset_bins * block_start);
    const complex step = phasor(turn);
    for (size_t i = 0; i < audio.size(); ++i, mixer *= step)
        audio[i] = (d_analytic[skipped + i] * mixer).real();
}

} // namespace gr::weaksignal::dsp

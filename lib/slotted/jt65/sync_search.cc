// SPDX-License-Identifier: GPL-3.0-or-later

#include "slotted/jt65/sync_search.h"

#include "dsp/vector_math.h"
#include "slotted/jt65/frame.h"
#include "slotted/spectrogram.h"

#include <algorithm>

namespace gr::weaksignal::slotted::jt65 {
namespace {

constexpr int steps_per_symbol = 4;
constexpr int segments = 9, segment_symbols = symbol_count / segments; // each has one frequency
constexpr int drift_step_bins = 2;
constexpr size_t margin_bins = 16; // beyond the band, for drift and for wide signals
// A path with drift or spread had more ways to be lucky.
constexpr float cost_of_drift = 0.6, cost_of_width = 0.4;

void compress_all(spectrogram& power, const std::vector<float>& noise)
{
    for (size_t frame = 0; frame < power.frames; ++frame) {
        float* row = &power.power[frame * power.bins];
        float total = 0;
        for (size_t bin = 0; bin < power.bins; ++bin)
            row[bin] = compress(row[bin] / noise[bin]) - compressed_mean;
        for (size_t bin = 0; bin < power.bins; bin += 8)
            total += row[bin] + compressed_mean;
        if (8 * total < 0.1F * power.bins) // silence is no evidence either way
            std::fill_n(row, power.bins, 0);
    }
}

// The sums for one start time.
class correlator
{
public:
    correlator(const spectrogram& power, size_t bins) : d_power(power), d_bins(bins)
    {
        for (int side = 0; side < 2; ++side) {
            d_parts[side].resize(segments * power.bins);
            d_sums[side].resize(bins);
        }
    }

    void set_start(long first_frame)
    {
        for (int side = 0; side < 2; ++side)
            for (int segment = 0; segment < segments; ++segment) {
                d_rows.clear();
                for (int i = segment * segment_symbols; i < (segment + 1) * segment_symbols; ++i)
                    if (sync_pattern(side == 1)[i])
                        d_rows.push_back(d_power.frame(first_frame + steps_per_symbol * i));
                dsp::sum_rows(d_rows, &d_parts[side][segment * d_power.bins], d_power.bins);
            }
    }

    //! Sums along a drift, over every second bin within \p reach.
    void follow(int drift_bins, int reach)
    {
        for (int side = 0; side < 2; ++side) {
            d_rows.clear();
            for (int segment = 0; segment < segments; ++segment) {
                const long shift = std::lround(drift_bins * ((segment + 0.5) / segments - 0.5));
                for (int offset = -reach; offset <= reach; offset += 2)
                    d_rows.push_back(
                        &d_parts[side][segment * d_power.bins + margin_bins + shift + offset]);
            }
            dsp::sum_rows(d_rows, d_sums[side].data(), d_bins);
        }
        d_scale = 1 / (compressed_deviation * std::sqrt(symbol_count / 2.0F * (reach + 1)));
    }

    //! The sync tone must be on in its symbols; in the others, only a clear excess counts against
    //! it.
    void keep_best(bool inverted, float cost, float drift_hz, float* scores, float* drifts_hz) const
    {
        const float *on = d_sums[inverted ? 1 : 0].data(), *off = d_sums[inverted ? 0 : 1].data();
        const float scale = d_scale;
        for (size_t bin = 0; bin < d_bins; ++bin) {
            const float excess = off[bin] * scale - 1;
            const float score = on[bin] * scale - 0.65F * (excess + std::abs(excess)) - cost;
            const float old = scores[bin], old_drift = drifts_hz[bin];
            drifts_hz[bin] = score > old ? drift_hz : old_drift;
            scores[bin] = score > old ? score : old;
        }
    }

private:
    const spectrogram& d_power;
    size_t d_bins;
    float d_scale = 1;
    std::vector<float> d_parts[2], d_sums[2];
    std::vector<const float*> d_rows;
};

} // namespace

candidate sync_surface::candidate_at(size_t index) const
{
    const size_t bin = index % bins, row = index / bins;
    const track path{ first_start_s + row % starts * step_s, first_hz + bin * bin_hz,
                      drifts_hz[index] };
    return { path, scores[index], row < starts ? 0 : 1, noise[bin] };
}

sync_surface correlate_sync(const slot_spectrum& spectrum, interval band_hz, double most_drift_hz)
{
    const mode& row = spectrum.row();
    const double margin_hz = margin_bins * 0.5 / row.symbol_s;
    spectrogram power = make_spectrogram(
        spectrum, { band_hz.low - margin_hz, band_hz.high + margin_hz }, 1, steps_per_symbol);
    const std::vector<float> noise = power.noise_floor();
    compress_all(power, noise);

    const long first_frame = std::lround(std::floor((row.start_s + row.dt_s.low) / power.step_s));
    sync_surface surface;
    surface.step_s = power.step_s;
    surface.first_start_s = first_frame * power.step_s;
    surface.bin_hz = power.bin_hz;
    surface.first_hz = power.freq_hz(margin_bins);
    surface.starts = std::lround((row.dt_s.high - row.dt_s.low) / power.step_s) + 2;
    surface.bins = power.bins - 2 * margin_bins;
    surface.scores.assign(2 * surface.starts * surface.bins, -99);
    surface.drifts_hz.resize(surface.scores.size());
    surface.noise.assign(noise.begin() + margin_bins, noise.end() - margin_bins);

    const int most_drift =
        std::min<int>(most_drift_hz / power.bin_hz / drift_step_bins + 0.5, margin_bins - 1);
    correlator sums(power, surface.bins);
    for (size_t start = 0; start < surface.starts; ++start) {
        sums.set_start(first_frame + start);
        const auto consider = [&](int drift_bins, int reach, float cost) {
            sums.follow(drift_bins, reach);
            for (const bool inverted : { false, true }) {
                const size_t first = surface.index(inverted, start, 0);
                sums.keep_best(inverted, cost, drift_bins * power.bin_hz, &surface.scores[first],
                               &surface.drifts_hz[first]);
            }
        };
        for (int drift = -most_drift; drift <= most_drift; ++drift)
            consider(drift * drift_step_bins, 0, drift == 0 ? 0 : cost_of_drift);
        for (int reach = 1; reach < 2 * spacing_in_bins(row); reach = 2 * reach + 1)
            consider(0, reach, cost_of_width);
    }
    return surface;
}

std::vector<candidate> find_peaks(const sync_surface& surface, float least_score, size_t most)
{
    std::vector<size_t> high;
    for (size_t index = 0; index < surface.scores.size(); ++index)
        if (surface.scores[index] >= least_score)
            high.push_back(index);
    std::stable_sort(high.begin(), high.end(),
                     [&](size_t a, size_t b) { return surface.scores[a] > surface.scores[b]; });

    // At its own frequency, a sync tone makes lesser peaks at every other time and drift.
    constexpr double near_bins = 4.5, near_steps = 3.5;
    constexpr float side_lobe = 0.5;
    std::vector<candidate> peaks;
    for (size_t i = 0; i < high.size() && peaks.size() < most; ++i) {
        const candidate place = surface.candidate_at(high[i]);
        const auto hides = [&](const candidate& peak) {
            const double apart_hz = std::abs(peak.path.freq_hz - place.path.freq_hz) -
                                    std::abs(peak.path.drift_hz - place.path.drift_hz) / 2;
            return apart_hz < near_bins * surface.bin_hz &&
                   (std::abs(peak.path.start_s - place.path.start_s) <
                        near_steps * surface.step_s ||
                    place.score < side_lobe * peak.score);
        };
        if (std::none_of(peaks.begin(), peaks.end(), hides))
            peaks.push_back(place);
    }
    return peaks;
}

} // namespace gr::weaksignal::slotted::jt65

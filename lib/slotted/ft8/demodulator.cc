// SPDX-License-Identifier: GPL-3.0-or-later

#include "slotted/ft8/demodulator.h"

#include "dsp/fft.h"
#include "dsp/phasors.h"
#include "dsp/vector_math.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <stdexcept>

namespace gr::weaksignal::slotted::ft8 {
namespace {

constexpr size_t samples_per_symbol = 24;
constexpr double skirt_tones = 0.3;   // kept beyond the outer tones
constexpr double timing_reach = 0.14; // symbols: how far out the Costas search may be
constexpr int estimation_rounds = 3;
// Doppler spreads, in symbol rates.
constexpr float size_spread = 0.08F;    // of the view that ignores phase
constexpr float glance_spread = 0.1F;   // of the first look
constexpr float extra_spread = 0.03F;   // added for the view that distrusts the fitted one
constexpr float steady_spread = 0.004F; // of the view that takes the path for steady
//! The share of a signal's power that must hold one phase throughout, to be worth a steady view.
constexpr float least_steadiness = 0.17F;
//! Nats at the first look, below which not even a guess would complete an unsteady signal.
constexpr float least_information = 20;

//! Correlates each symbol with each tone, such that a steady signal has one phase throughout.
class correlator
{
public:
    correlator(const mode& row, const baseband& band) : d_mode(row), d_band(band)
    {
        if (std::abs(band.sample_rate * row.symbol_s - samples_per_symbol) > 1e-6)
            throw std::invalid_argument(
                fmt::format("its sample rate is {}, but the baseband of {} has {}",
                            band.sample_rate, row.name, samples_per_symbol / row.symbol_s));
    }

    std::vector<symbol_cells> measure(const track& path) const
    {
        const long first = first_sample(path, 0);
        std::vector<float> cycles(first_sample(path, d_mode.symbol_count) - first +
                                  samples_per_symbol);
        std::vector<complex> samples(cycles.size());
        path.carrier_phases(d_mode, d_band.centre_hz, first / d_band.sample_rate,
                            1 / d_band.sample_rate, cycles);
        dsp::phasors(cycles.data(), samples.data(), cycles.size());
        for (size_t i = 0; i < samples.size(); ++i)
            samples[i] = d_band.at(first + i) * std::conj(samples[i]);

        std::vector<symbol_cells> cells(d_mode.symbol_count);
        const auto ramps = static_cast<size_t>(d_mode.ramp_symbols);
        for (size_t symbol = ramps; symbol + ramps < cells.size(); ++symbol) {
            const double middle_s = path.time_of(d_mode, symbol + 0.5);
            const long start = first_sample(path, symbol);
            if (middle_s > 0 && middle_s < d_band.heard_s)
                cells[symbol] =
                    correlate(&samples[start - first],
                              start - path.time_of(d_mode, symbol) * d_band.sample_rate);
        }
        drop_silence(cells);
        return cells;
    }

private:
    long first_sample(const track& path, size_t symbol) const
    {
        return std::lround(std::ceil(path.time_of(d_mode, symbol) * d_band.sample_rate));
    }

    //! \p late is how many samples after the symbol's start the first one lies.
    symbol_cells correlate(const complex* samples, double late) const
    {
        using tone_values = std::array<float, most_tones>;
        static const auto turns = [] {
            std::array<std::pair<tone_values, tone_values>, samples_per_symbol> table{};
            for (size_t i = 0; i < samples_per_symbol; ++i)
                for (size_t tone = 0; tone < most_tones; ++tone) {
                    const complex turn =
                        dsp::phasor(-static_cast<double>(i * tone) / samples_per_symbol);
                    table[i].first[tone] = turn.real();
                    table[i].second[tone] = turn.imag();
                }
            return table;
        }();
        tone_values real{}, imag{};
        for (size_t i = 0; i < samples_per_symbol; ++i) {
            const auto& [cosines, sines] = turns[i];
#pragma GCC unroll 1
            for (size_t tone = 0; tone < most_tones; ++tone) {
                real[tone] += samples[i].real() * cosines[tone] - samples[i].imag() * sines[tone];
                imag[tone] += samples[i].real() * sines[tone] + samples[i].imag() * cosines[tone];
            }
        }
        symbol_cells cells{ {}, true };
        const complex step = dsp::phasor(-late / samples_per_symbol);
        complex turn = 1;
        for (int tone = 0; tone < d_mode.tone_count; ++tone, turn *= step)
            cells.tones[tone] = complex(real[tone], imag[tone]) * turn;
        return cells;
    }

    //! A gap in the recording says nothing of the noise or the gain.
    static void drop_silence(std::vector<symbol_cells>& cells)
    {
        constexpr float silence = 2e-3F; // of a typical symbol's power
        std::vector<float> powers(cells.size());
        for (size_t symbol = 0; symbol < cells.size(); ++symbol)
            for (const complex cell : cells[symbol].tones)
                powers[symbol] += dsp::power(cell);
        const float least = silence * dsp::quantile(powers, 0.6);
        for (size_t symbol = 0; symbol < cells.size(); ++symbol)
            if (powers[symbol] <= least)
                cells[symbol] = {};
    }

    const mode& d_mode;
    const baseband& d_band;
};

/*!
 * A delay turns each tone by its own angle. The delay and frequency at which neighbouring symbols
 * agree best in phase are far more exact than those at which they are strongest.
 */
class phase_alignment
{
public:
    phase_alignment(const mode& row, std::vector<symbol_cells> weighted)
        : d_mode(row), d_cells(std::move(weighted)), d_sums(d_cells.size())
    {
    }

    //! Searches delays up to \p reach symbols either way.
    void improve(track& path, double reach)
    {
        double step = 0.15 / d_mode.tone_count;
        const int steps = static_cast<int>(reach / step);
        for (int i = -steps; i <= steps; ++i)
            consider(i * step, 0);
        const double delay = d_best.delay;
        for (const int i : { -4, -2, 2, 4 })
            consider(delay, i * step);
        for (int halving = 0; halving < 3; ++halving, step /= 2)
            for (const int sign : { -1, 1 }) {
                consider(d_best.delay + sign * step / 2, d_best.lag);
                consider(d_best.delay, d_best.lag + sign * step);
            }
        path.start_s += d_best.delay * d_mode.symbol_s;
        path.stretch(d_mode, path.clock * (1 - 2 * d_best.lag / d_mode.symbol_count));
        path.freq_hz += d_best.offset * d_mode.spacing_hz;
    }

    /*!
     * The same for a path that holds one phase from end to end. Returns the share of the symbols'
     * power that is then in phase.
     */
    float improve_steady(track& path, double reach)
    {
        constexpr long size = 512, widest = size / 5;
        static const dsp::fft transform(size);
        std::vector<complex> padded(size), bins(size);
        const double step = 0.1 / d_mode.tone_count;
        const int steps = static_cast<int>(reach / step);
        trial best;
        for (int i = -steps; i <= steps; ++i) {
            sum_tones(i * step, 0);
            std::copy(d_sums.begin(), d_sums.end(), padded.begin());
            transform(padded.data(), bins.data());
            for (long bin = -widest; bin <= widest; ++bin)
                if (const float score = dsp::power(bins[(bin + size) % size]); score > best.score)
                    best = { i * step, 0, static_cast<double>(bin) / size, score };
        }
        path.start_s += best.delay * d_mode.symbol_s;
        path.freq_hz += best.offset * d_mode.spacing_hz;
        sum_tones(best.delay, 0);
        float total = 1e-30F;
        for (const complex sum : d_sums)
            total += dsp::power(sum);
        return best.score / (total * d_sums.size());
    }

private:
    struct trial {
        double delay = 0, lag = 0; //!< in symbols; the lag is the further delay at the end
        double offset = 0;         //!< in symbol rates
        float score = -INFINITY;
    };

    void sum_tones(double delay, double lag)
    {
        complex turn = dsp::phasor(delay - lag);
        const complex advance = dsp::phasor(2 * lag / d_cells.size());
        for (size_t symbol = 0; symbol < d_cells.size(); ++symbol, turn *= advance) {
            complex sum = 0;
            for (size_t tone = d_mode.tone_count; tone-- > 0;)
                sum = sum * turn + d_cells[symbol].tones[tone];
            d_sums[symbol] = sum;
        }
    }

    void consider(double delay, double lag)
    {
        constexpr size_t span = 5; // symbols over which most paths hold their phase
        const size_t count = d_cells.size();
        sum_tones(delay, lag);
        std::array<complex, span> agreement{};
        for (size_t apart = 1; apart <= span; ++apart)
            for (size_t symbol = apart; symbol < count; ++symbol)
                agreement[apart - 1] += d_sums[symbol] * std::conj(d_sums[symbol - apart]);

        constexpr int offsets = 8;
        constexpr double offset_step = 0.025;
        constexpr float clock_handicap = 0.03F;
        const float handicap = lag == 0 ? 1 : 1 - clock_handicap; // most clocks are right
        const complex next = dsp::phasor(-offset_step);
        complex back = dsp::phasor(offsets * offset_step);
        for (int i = -offsets; i <= offsets; ++i, back *= next) {
            complex sum = 0;
            for (size_t apart = span; apart-- > 0;)
                sum = (0.85F * sum + agreement[apart]) * back;
            if (handicap * sum.real() > d_best.score)
                d_best = { delay, lag, i * offset_step, handicap * sum.real() };
        }
    }

    const mode& d_mode;
    std::vector<symbol_cells> d_cells;
    std::vector<complex> d_sums;
    trial d_best;
};

//! The signal as measured with no drift and a true clock, if it then holds its phase well enough.
std::optional<tone_model> held_steady(const mode& row,
                                      const correlator& band,
                                      const track& guess,
                                      tone_model by_size,
                                      const tone_odds& known)
{
    track path{ guess.start_s, guess.freq_hz };
    const auto measure = [&] {
        by_size.replace_cells(band.measure(path));
        by_size.update(known);
    };
    if (guess.drift_hz != 0)
        measure();
    if (phase_alignment(row, by_size.weighted_cells(known)).improve_steady(path, timing_reach) <
        least_steadiness)
        return std::nullopt;
    measure();
    return by_size;
}

class view_ranking
{
public:
    explicit view_ranking(const tone_odds& known) : d_known(known) {}

    //! Settles a view under these assumptions, and returns its log-likelihood.
    float add(tone_model view, assumptions assumed, float spread)
    {
        view.assume(assumed, spread);
        for (int round = 0; round < (assumed.coherent ? estimation_rounds : 1); ++round)
            view.update(d_known);
        const float score = view.log_likelihood(d_known);
        d_views.emplace(std::isnan(score) ? -INFINITY : score, std::move(view));
        return score;
    }

    std::vector<tone_model> best_first()
    {
        std::vector<tone_model> views;
        views.reserve(d_views.size());
        for (auto& [score, view] : d_views)
            views.push_back(std::move(view));
        return views;
    }

private:
    const tone_odds& d_known;
    std::multimap<float, tone_model, std::greater<>> d_views;
};

void correct(track& path, const dsp::frequency_error& error, const mode& row)
{
    path.freq_hz += error.offset * row.spacing_hz;
    path.drift_hz += error.drift * row.spacing_hz;
    path.curve_hz += error.curve * row.spacing_hz;
}

} // namespace

std::vector<symbol_cells> measure_cells(const mode& row, const baseband& signal, const track& path)
{
    return correlator(row, signal).measure(path);
}

baseband cut_signal(const slot_spectrum& spectrum, const track& guess)
{
    const mode& row = spectrum.row();
    const double half_hz = row.width_hz() / 2;
    return spectrum.slice(guess.freq_hz + half_hz, samples_per_symbol,
                          half_hz + skirt_tones * row.spacing_hz + std::abs(guess.drift_hz) / 2);
}

std::optional<demodulated>
demodulate(const mode& row, const baseband& signal, const track& guess, float least_evidence)
{
    const frame& layout = frame_of(row);
    const tone_odds known = layout.blank_odds();
    const correlator band(row, signal);
    demodulated result{ guess, {} };

    tone_model by_size(layout, band.measure(guess), { false, true }, size_spread);
    by_size.update(known);
    phase_alignment(row, by_size.weighted_cells(known)).improve(result.path, timing_reach);
    tone_model model = by_size;
    model.replace_cells(band.measure(result.path));
    model.update(known);

    // A first look with a path that holds its phase only briefly spares most of the work.
    model.assume({ true, true }, glance_spread);
    tone_model glance = model;
    glance.update(known);
    if (std::max(layout.sync_evidence(glance.odds()), layout.sync_evidence(by_size.odds())) <
        least_evidence)
        return std::nullopt;

    // At the threshold, the fit below often mistakes noise for drift and fading.
    const auto steady = held_steady(row, band, guess, by_size, known);
    if (!steady && std::max(layout.information(glance.odds()),
                            layout.information(by_size.odds()) / 2) < least_information)
        return std::nullopt;

    const dsp::gain_fit fit = dsp::fit_gain(model.gain_samples(known));
    correct(result.path, fit.error, row);
    model.replace_cells(band.measure(result.path));
    const float spread = fit.model.spread;
    view_ranking views(known);
    const float with_interference = views.add(model, { true, true }, spread);
    const bool interfered = with_interference > views.add(model, { true, false }, spread);
    views.add(model, { true, interfered }, 1.2F * spread + extra_spread);
    views.add(by_size, { false, interfered }, size_spread);
    if (steady)
        views.add(*steady, { true, interfered }, steady_spread);

    result.views = views.best_first();
    result.spread_hz = spread * row.spacing_hz;
    result.power =
        result.views[0].signal_power(known) / (2 * samples_per_symbol * samples_per_symbol);
    return result;
}

} // namespace gr::weaksignal::slotted::ft8

// SPDX-License-Identifier: GPL-3.0-or-later

#include "packet/tone_trellis.h"

#include "packet/afsk.h"

#include <algorithm>

namespace gr::weaksignal::packet {
namespace {

//! For a bit one sample short or long, in units of what a clean bit earns.
constexpr float slip_cost = 0.5F;
//! Keeps silence from decaying into denormal numbers, which are slow.
constexpr float tiny = 1e-12F;

} // namespace

dsp::complex phase_advance(bool is_space, int samples)
{
    const double slip = static_cast<double>(samples - samples_per_bit) / samples_per_bit;
    return dsp::phasor(((is_space ? space_hz : mark_hz) + slip * (mark_hz + space_hz) / 2) /
                       afsk_baud);
}

tone_trellis::tone_trellis(const lanes& memory)
    : d_memory(memory),
      d_advance{ phase_advance(false, samples_per_bit), phase_advance(true, samples_per_bit) },
      d_slip{ phase_advance(false, samples_per_bit - 1),
              phase_advance(false, samples_per_bit + 1) },
      d_columns(history)
{
}

inline tone_trellis::survivors tone_trellis::better(const survivors& a, const survivors& b)
{
    const auto wins = a.metric >= b.metric;
    return { wins ? a.metric : b.metric,
             { wins ? a.prediction.real : b.prediction.real,
               wins ? a.prediction.imag : b.prediction.imag },
             wins ? a.origin : b.origin };
}

//! The best way into a bit that starts now, from this state a bit ago, give or take a sample.
inline tone_trellis::survivors tone_trellis::arrivals(int state)
{
    const auto origin = [state](int step) {
        return lanes{} + static_cast<float>(states * step + state);
    };
    survivors best = at(d_now - samples_per_bit)[state];
    best.origin = origin(samples_per_bit);
    for (const int slip : { -1, 1 }) {
        const survivors& other = at(d_now - samples_per_bit - slip)[state];
        // A path of short bits would otherwise earn more often.
        const float cost = slip_cost - static_cast<float>(slip) / samples_per_bit;
        best =
            better(best, { other.metric - cost, other.prediction.turned(d_slip[slip > 0 ? 1 : 0]),
                           origin(samples_per_bit + slip) });
    }
    best.prediction = { best.prediction.real * d_memory + tiny,
                        best.prediction.imag * d_memory + tiny };
    best.metric -= best.prediction.length();
    return best;
}

void tone_trellis::push(const std::array<complex_lanes, 2>& filters)
{
    column& record = d_columns[++d_now % history];
    record.filters = filters;
    for (int last = 0; last < 2; ++last) {
        const survivors after_mark = arrivals(last), after_space = arrivals(2 + last);
        for (int tone = 0; tone < 2; ++tone) {
            const auto extended = [&](const survivors& path) {
                const complex_lanes sum{ path.prediction.real + filters[tone].real,
                                         path.prediction.imag + filters[tone].imag };
                return survivors{ path.metric + sum.length(), sum, path.origin };
            };
            survivors& next = at(d_now)[2 * last + tone];
            next = better(extended(after_mark), extended(after_space));
            next.prediction = next.prediction.turned(d_advance[tone]);
            record.origins[2 * last + tone] = next.origin;
        }
    }
}

std::vector<heard_bit> tone_trellis::settle(std::size_t detector, int lag)
{
    std::int64_t sample = d_now;
    int state = 0;
    float best = -1e9F;
    for (int age = 0; age < samples_per_bit; ++age)
        for (int end = 0; end < states; ++end) {
            const float metric =
                at(d_now - age)[end].metric[detector] + static_cast<float>(age) / samples_per_bit;
            if (metric > best) {
                best = metric;
                sample = d_now - age;
                state = end;
            }
        }
    for (auto& all : d_survivors) // keeps the metrics precise
        for (survivors& each : all)
            each.metric[detector] -= best;

    std::vector<heard_bit> bits;
    while (sample > d_settled[detector] + samples_per_bit / 2) {
        const column& here = d_columns[sample % history];
        const auto filter = [&](int tone) {
            return dsp::complex(here.filters[tone].real[detector],
                                here.filters[tone].imag[detector]);
        };
        if (sample <= d_now - lag)
            bits.push_back({ sample, state % 2 == 1, { filter(0), filter(1) } });
        const auto origin = static_cast<int>(here.origins[state][detector]);
        sample -= origin / states;
        state = origin % states;
    }
    std::reverse(bits.begin(), bits.end());
    if (!bits.empty())
        d_settled[detector] = bits.back().start;
    return bits;
}

} // namespace gr::weaksignal::packet

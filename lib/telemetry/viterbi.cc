// SPDX-License-Identifier: GPL-3.0-or-later

#include "telemetry/viterbi.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "telemetry/viterbi.cc"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::weaksignal::telemetry::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET == HWY_SCALAR || HWY_HAVE_SCALABLE

constexpr auto& extend = portable::extend_survivors;
constexpr auto& sweep = portable::sweep_back;

#else

// The lanes of a vector are neighbouring states. Every short loop below is unrolled, so
// that the small arrays of vectors live in registers.
using tag_type = hn::CappedTag<float, states_per_word>;
using floats = hn::Vec<tag_type>;
constexpr tag_type tag;
constexpr size_t lanes = hn::MaxLanes(tag);

//! Eight states: all of a binary trellis, or the phase classes of one ARTM symbol.
template <class Lanes>
using octet = std::array<Lanes, states_per_word / lanes>;

struct complex_lanes {
    floats real;
    floats imag;
};

struct survivor_lanes {
    floats metric;
    floats real;
    floats imag;
};

//! A section's turns, with the leak.
struct alignas(64) turns {
    std::array<float, quaternary_states> real;
    std::array<float, quaternary_states> imag;

    turns(const trellis_section& section, float leak)
    {
        for (size_t state = 0; state < quaternary_states; ++state) {
            real[state] = (1 - leak) * section.turn_real[state];
            imag[state] = (1 - leak) * section.turn_imag[state];
        }
    }
};

//! z for the patterns from `first` on.
template <size_t Samples>
HWY_INLINE complex_lanes correlate(const trellis_section& section,
                                   size_t first,
                                   const std::complex<float>* samples)
{
    complex_lanes z{ hn::Zero(tag), hn::Zero(tag) };
#pragma GCC unroll 4
    for (size_t k = 0; k < Samples; ++k) {
        const floats x = hn::Set(tag, samples[k].real());
        const floats y = hn::Set(tag, samples[k].imag());
        const floats c = hn::Load(tag, &section.real[k][first]);
        const floats s = hn::Load(tag, &section.imag[k][first]);
        z = { hn::MulAdd(y, s, hn::MulAdd(x, c, z.real)),
              hn::NegMulAdd(x, s, hn::MulAdd(y, c, z.imag)) };
    }
    return z;
}

HWY_INLINE survivor_lanes extended(const survivor_lanes& from, const complex_lanes& z)
{
    return { hn::MulAdd(z.real, from.real, hn::MulAdd(z.imag, from.imag, from.metric)),
             hn::Add(from.real, z.real), hn::Add(from.imag, z.imag) };
}

HWY_INLINE survivor_lanes turned(const survivor_lanes& path, const turns& turn, size_t first)
{
    const floats c = hn::Load(tag, &turn.real[first]);
    const floats s = hn::Load(tag, &turn.imag[first]);
    return { path.metric, hn::NegMulAdd(path.imag, s, hn::Mul(path.real, c)),
             hn::MulAdd(path.imag, c, hn::Mul(path.real, s)) };
}

struct contest {
    survivor_lanes winner;
    unsigned second_won; //!< a bit for each lane
};

HWY_INLINE contest compare(const survivor_lanes& first, const survivor_lanes& second)
{
    const auto second_won = hn::Gt(second.metric, first.metric);
    std::array<uint8_t, 8> bits{};
    hn::StoreMaskBits(tag, second_won, bits.data());
    return { { hn::Max(first.metric, second.metric),
               hn::IfThenElse(second_won, second.real, first.real),
               hn::IfThenElse(second_won, second.imag, first.imag) },
             bits[0] };
}

//! Stores one vector of states, from `first` on, in row `n`.
template <size_t States, bool WithLosses, size_t Levels>
HWY_INLINE void record(const survivor_lanes& winner,
                       const std::array<survivor_lanes, Levels>& offers,
                       const survivor_rows& rows,
                       size_t n,
                       size_t first)
{
    hn::Store(winner.real, tag, rows.reference_real + n * States + first);
    hn::Store(winner.imag, tag, rows.reference_imag + n * States + first);
    if constexpr (WithLosses) {
#pragma GCC unroll 4
        for (size_t i = 0; i < Levels; ++i)
            hn::Store(hn::Sub(offers[i].metric, winner.metric), tag,
                      rows.losses + (n * Levels + i) * States + first);
    }
}

HWY_INLINE octet<survivor_lanes> load_survivors(const survivors& all, size_t first)
{
    octet<survivor_lanes> some;
    for (size_t v = 0; v < some.size(); ++v, first += lanes)
        some[v] = { hn::Load(tag, &all.metric[first]), hn::Load(tag, &all.reference_real[first]),
                    hn::Load(tag, &all.reference_imag[first]) };
    return some;
}

HWY_INLINE void store_survivors(const octet<survivor_lanes>& some, survivors& all, size_t first)
{
    for (size_t v = 0; v < some.size(); ++v, first += lanes) {
        hn::Store(some[v].metric, tag, &all.metric[first]);
        hn::Store(some[v].real, tag, &all.reference_real[first]);
        hn::Store(some[v].imag, tag, &all.reference_imag[first]);
    }
}

//! Each lane of one half twice. AMD's general permutation is slower than these two steps.
HWY_INLINE floats doubled(floats source, bool upper)
{
    const floats low = hn::InterleaveLower(tag, source, source);
    const floats high = hn::InterleaveUpper(tag, source, source);
    if (lanes == 4)
        return upper ? high : low;
    return upper ? hn::ConcatUpperUpper(tag, high, low) : hn::ConcatLowerLower(tag, high, low);
}

HWY_INLINE survivor_lanes doubled(const survivor_lanes& source, bool upper)
{
    return { doubled(source.metric, upper), doubled(source.real, upper),
             doubled(source.imag, upper) };
}

template <bool WithLosses>
void extend_binary(const trellis& shape,
                   const std::complex<float>* samples,
                   size_t symbols,
                   float leak,
                   survivors& latest,
                   const survivor_rows rows)
{
    const trellis_section& section = shape.section(0);
    const turns turn(section, leak);
    octet<survivor_lanes> now = load_survivors(latest, 0);
    for (size_t n = 0; n < symbols; ++n) {
        const auto before = now;
        unsigned decisions = 0;
#pragma GCC unroll 2
        for (size_t v = 0; v < now.size(); ++v) {
            // Each step waits on the last, so both offers are turned while they are compared.
            std::array<survivor_lanes, 2> offers;
#pragma GCC unroll 2
            for (size_t leaving = 0; leaving < 2; ++leaving) {
                const auto [pattern, from] = binary_branch(v * lanes, leaving);
                offers[leaving] = turned(extended(doubled(before[from / lanes], from % lanes != 0),
                                                  correlate<2>(section, pattern, samples + 2 * n)),
                                         turn, v * lanes);
            }
            const contest result = compare(offers[0], offers[1]);
            now[v] = result.winner;
            decisions |= result.second_won << v * lanes;
            record<binary_states, WithLosses>(now[v], offers, rows, n, v * lanes);
        }
        rows.decisions[n] = static_cast<decision_word>(decisions);
    }
    store_survivors(now, latest, 0);
}

//! Vector `v` of an octet in which each class c has taken the value of class c + Shift.
template <size_t Shift>
HWY_INLINE floats rotated(const octet<floats>& classes, size_t v)
{
    const floats own = classes[v];
    const floats other =
        lanes == 4 ? classes[classes.size() - 1 - v] : hn::ConcatLowerUpper(tag, own, own);
    constexpr bool crosses = Shift % phase_classes >= 4;
    if constexpr (Shift % 4 == 0)
        return crosses ? other : own;
    else
        return hn::CombineShiftRightLanes<Shift % 4>(tag, crosses ? own : other,
                                                     crosses ? other : own);
}

template <size_t Shift>
HWY_INLINE octet<survivor_lanes> rotated(const octet<survivor_lanes>& classes)
{
    octet<survivor_lanes> result;
#pragma GCC unroll 3
    for (const auto part :
         { &survivor_lanes::metric, &survivor_lanes::real, &survivor_lanes::imag }) {
        octet<floats> values;
        for (size_t v = 0; v < values.size(); ++v)
            values[v] = classes[v].*part;
        for (size_t v = 0; v < values.size(); ++v)
            result[v].*part = rotated<Shift>(values, v);
    }
    return result;
}

//! `Parity` is that of `n`.
template <size_t Parity, bool WithLosses>
HWY_INLINE void step_quaternary(const trellis_section& section,
                                const turns& turn,
                                const std::complex<float>* samples,
                                survivors& now,
                                const survivor_rows& rows,
                                size_t n)
{
    // By the symbol that leaves, and the class that it leads to.
    constexpr size_t back = phase_classes - artm_class_step(Parity + 1);
    const std::array<octet<survivor_lanes>, 4> from{
        load_survivors(now, 0), rotated<back>(load_survivors(now, phase_classes)),
        rotated<2 * back>(load_survivors(now, 2 * phase_classes)),
        rotated<3 * back>(load_survivors(now, 3 * phase_classes))
    };

    alignas(64) trellis_section::by_pattern z_real;
    alignas(64) trellis_section::by_pattern z_imag;
#pragma GCC unroll 4
    for (size_t first = 0; first < pattern_count; first += lanes) {
        const complex_lanes z = correlate<4>(section, first, samples + 4 * n);
        hn::Store(z.real, tag, &z_real[first]);
        hn::Store(z.imag, tag, &z_imag[first]);
    }
#pragma GCC unroll 1 // more would spill registers
    for (size_t newest = 0; newest < 4; ++newest) {
        octet<survivor_lanes> winners;
        unsigned decisions = 0;
#pragma GCC unroll 2
        for (size_t v = 0; v < winners.size(); ++v) {
            const auto offer = [&](size_t leaving) {
                const size_t pattern = 4 * leaving + newest;
                return extended(from[leaving][v],
                                { hn::Set(tag, z_real[pattern]), hn::Set(tag, z_imag[pattern]) });
            };
            const std::array offers{ offer(0), offer(1), offer(2), offer(3) };
            const contest low = compare(offers[0], offers[1]);
            const contest high = compare(offers[2], offers[3]);
            const auto [winner, high_won] = compare(low.winner, high.winner);
            const unsigned odd = (high.second_won & high_won) | (low.second_won & ~high_won);
            decisions |= (odd | high_won << states_per_word) << v * lanes;
            const size_t first = phase_classes * newest + v * lanes;
            winners[v] = turned(winner, turn, first);
            record<quaternary_states, WithLosses>(winners[v], offers, rows, n, first);
        }
        store_survivors(winners, now, phase_classes * newest);
        rows.decisions[4 * n + newest] = static_cast<decision_word>(decisions);
    }
}

template <bool WithLosses>
void extend_quaternary(const trellis& shape,
                       const std::complex<float>* samples,
                       size_t symbols,
                       float leak,
                       survivors& now,
                       const survivor_rows rows)
{
    const trellis_section& even = shape.section(0);
    const trellis_section& odd = shape.section(1);
    const turns even_turn(even, leak);
    const turns odd_turn(odd, leak);
    for (size_t n = 0; n < symbols; n += 2) {
        step_quaternary<0, WithLosses>(even, even_turn, samples, now, rows, n);
        step_quaternary<1, WithLosses>(odd, odd_turn, samples, now, rows, n + 1);
    }
}

void extend(const trellis& shape,
            const std::complex<float>* samples,
            size_t symbols,
            float leak,
            survivors& now,
            const survivor_rows& rows)
{
    const float scale = leak / static_cast<float>(shape.samples_per_symbol());
    std::vector<std::complex<float>> scaled(samples,
                                            samples + symbols * shape.samples_per_symbol());
    for (auto& sample : scaled)
        sample *= scale;
    const bool with_losses = rows.losses != nullptr;
    const auto binary = with_losses ? extend_binary<true> : extend_binary<false>;
    const auto quaternary = with_losses ? extend_quaternary<true> : extend_quaternary<false>;
    (shape.is_binary() ? binary : quaternary)(shape, scaled.data(), symbols, leak, now, rows);
}

void sweep_binary(const float* losses, size_t symbols, float* through, float* best)
{
    const hn::Full128<float> four;
    auto low = hn::LoadU(four, through);
    auto high = hn::LoadU(four, through + 4);
    for (size_t n = symbols; n-- > 0;) {
        hn::StoreU(hn::Max(low, high), four, best + 4 * n);
        // The two branches out of a state are neighbours.
        const auto best_out = [&](const float* row) {
            const auto a = hn::Add(low, hn::Load(four, row));
            const auto b = hn::Add(high, hn::Load(four, row + 4));
            return hn::Max(hn::ConcatEven(four, b, a), hn::ConcatOdd(four, b, a));
        };
        const auto new_low = best_out(losses + 2 * n * binary_states);
        high = best_out(losses + (2 * n + 1) * binary_states);
        low = new_low;
    }
    hn::StoreU(low, four, through);
    hn::StoreU(high, four, through + 4);
}

//! The best paths out of the states whose newest symbol is `Leaving`.
template <size_t Parity, size_t Leaving>
HWY_INLINE void
step_back_to(const std::array<octet<floats>, 4>& after, const float* losses, float* through)
{
    octet<floats> by_next_class;
    for (size_t v = 0; v < by_next_class.size(); ++v) {
        const auto via = [&](size_t newest) {
            return hn::Add(after[newest][v], hn::Load(tag, losses + Leaving * quaternary_states +
                                                               phase_classes * newest + v * lanes));
        };
        by_next_class[v] = hn::Max(hn::Max(via(0), via(1)), hn::Max(via(2), via(3)));
    }
    for (size_t v = 0; v < by_next_class.size(); ++v)
        hn::StoreU(rotated<Leaving * artm_class_step(Parity + 1)>(by_next_class, v), tag,
                   through + phase_classes * Leaving + v * lanes);
}

template <size_t Parity>
HWY_INLINE void step_back_quaternary(const float* losses, float* through, float* best)
{
    std::array<octet<floats>, 4> after;
    for (size_t newest = 0; newest < 4; ++newest) {
        for (size_t v = 0; v < after[newest].size(); ++v)
            after[newest][v] = hn::LoadU(tag, through + phase_classes * newest + v * lanes);
        best[newest] =
            hn::GetLane(hn::MaxOfLanes(tag, hn::Max(after[newest].front(), after[newest].back())));
    }
    step_back_to<Parity, 0>(after, losses, through);
    step_back_to<Parity, 1>(after, losses, through);
    step_back_to<Parity, 2>(after, losses, through);
    step_back_to<Parity, 3>(after, losses, through);
}

void sweep(const trellis& shape,
           const float* losses,
           size_t symbols,
           std::array<float, quaternary_states>& through,
           float* best)
{
    if (shape.is_binary()) {
        sweep_binary(losses, symbols, through.data(), best);
        return;
    }
    constexpr size_t row = size_t{ 4 } * quaternary_states;
    for (size_t n = symbols; n > 0; n -= 2) {
        step_back_quaternary<1>(losses + (n - 1) * row, through.data(), best + 4 * (n - 1));
        step_back_quaternary<0>(losses + (n - 2) * row, through.data(), best + 4 * (n - 2));
    }
}

#endif

} // namespace gr::weaksignal::telemetry::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::weaksignal::telemetry {

HWY_EXPORT(extend);
HWY_EXPORT(sweep);

void extend_survivors(const trellis& shape,
                      const std::complex<float>* samples,
                      size_t symbols,
                      float leak,
                      survivors& now,
                      const survivor_rows& rows)
{
    HWY_DYNAMIC_DISPATCH(extend)(shape, samples, symbols, leak, now, rows);
}

void sweep_back(const trellis& shape,
                const float* losses,
                size_t symbols,
                std::array<float, quaternary_states>& through,
                float* best)
{
    HWY_DYNAMIC_DISPATCH(sweep)(shape, losses, symbols, through, best);
}

} // namespace gr::weaksignal::telemetry
#endif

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
using binary_tag = hn::CappedTag<float, binary_states>;
using quaternary_tag = hn::CappedTag<float, 16>;
using quad = hn::Vec<quaternary_tag>;

template <class Tag>
struct complex_lanes {
    hn::Vec<Tag> real;
    hn::Vec<Tag> imag;
};

template <class Tag>
struct survivor_lanes {
    hn::Vec<Tag> metric;
    hn::Vec<Tag> real;
    hn::Vec<Tag> imag;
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

//! The sums of samples times patterns, from which come z for the patterns from `first` on,
//! and for their conjugates.
template <size_t Samples, class Tag>
struct correlation {
    hn::Vec<Tag> xc, ys, yc, xs;

    HWY_INLINE
    correlation(const trellis_section& section, size_t first, const std::complex<float>* samples)
    {
        const Tag tag;
#pragma GCC unroll 4
        for (size_t k = 0; k < Samples; ++k) {
            const auto x = hn::Set(tag, samples[k].real());
            const auto y = hn::Set(tag, samples[k].imag());
            const auto c = hn::Load(tag, &section.real[k][first]);
            const auto s = hn::Load(tag, &section.imag[k][first]);
            xc = k == 0 ? hn::Mul(x, c) : hn::MulAdd(x, c, xc);
            ys = k == 0 ? hn::Mul(y, s) : hn::MulAdd(y, s, ys);
            yc = k == 0 ? hn::Mul(y, c) : hn::MulAdd(y, c, yc);
            xs = k == 0 ? hn::Mul(x, s) : hn::MulAdd(x, s, xs);
        }
    }
    HWY_INLINE complex_lanes<Tag> z() const { return { hn::Add(xc, ys), hn::Sub(yc, xs) }; }
    HWY_INLINE complex_lanes<Tag> z_of_conjugates() const
    {
        return { hn::Sub(xc, ys), hn::Add(yc, xs) };
    }
};

template <class Tag>
HWY_INLINE survivor_lanes<Tag> extended(const survivor_lanes<Tag>& from,
                                        const complex_lanes<Tag>& z)
{
    return { hn::MulAdd(z.real, from.real, hn::MulAdd(z.imag, from.imag, from.metric)),
             hn::Add(from.real, z.real), hn::Add(from.imag, z.imag) };
}

template <class Tag>
HWY_INLINE survivor_lanes<Tag>
turned(const survivor_lanes<Tag>& path, const turns& turn, size_t first)
{
    const auto c = hn::Load(Tag(), &turn.real[first]);
    const auto s = hn::Load(Tag(), &turn.imag[first]);
    return { path.metric, hn::NegMulAdd(path.imag, s, hn::Mul(path.real, c)),
             hn::MulAdd(path.imag, c, hn::Mul(path.real, s)) };
}

template <class Tag>
struct contest {
    survivor_lanes<Tag> winner;
    decision_word second_won; //!< a bit for each lane
};

template <class Tag>
HWY_INLINE contest<Tag> compare(const survivor_lanes<Tag>& first, const survivor_lanes<Tag>& second)
{
    const auto second_won = hn::Gt(second.metric, first.metric);
    std::array<uint8_t, 8> bits{};
    hn::StoreMaskBits(Tag(), second_won, bits.data());
    return { { hn::Max(first.metric, second.metric),
               hn::IfThenElse(second_won, second.real, first.real),
               hn::IfThenElse(second_won, second.imag, first.imag) },
             hn::MaxLanes(Tag()) > 8 ? bits[0] + 256U * bits[1] : bits[0] };
}

//! Stores one vector of states, from `first` on, in row `n`.
template <size_t States, bool WithLosses, class Tag, size_t Levels>
HWY_INLINE void record(const survivor_lanes<Tag>& winner,
                       const std::array<survivor_lanes<Tag>, Levels>& offers,
                       const survivor_rows& rows,
                       size_t n,
                       size_t first)
{
    hn::Store(winner.real, Tag(), rows.reference_real + n * States + first);
    hn::Store(winner.imag, Tag(), rows.reference_imag + n * States + first);
    if constexpr (WithLosses) {
#pragma GCC unroll 4
        for (size_t i = 0; i < Levels; ++i)
            hn::Store(hn::Sub(offers[i].metric, winner.metric), Tag(),
                      rows.losses + (n * Levels + i) * States + first);
    }
}

template <class Tag>
HWY_INLINE survivor_lanes<Tag> load_survivors(Tag tag, const survivors& all, size_t first)
{
    return { hn::Load(tag, &all.metric[first]), hn::Load(tag, &all.reference_real[first]),
             hn::Load(tag, &all.reference_imag[first]) };
}

template <class Tag>
HWY_INLINE void store_survivors(const survivor_lanes<Tag>& lanes, survivors& all, size_t first)
{
    hn::Store(lanes.metric, Tag(), &all.metric[first]);
    hn::Store(lanes.real, Tag(), &all.reference_real[first]);
    hn::Store(lanes.imag, Tag(), &all.reference_imag[first]);
}

//! Each lane of one half twice. AMD's general permutation is slower than these two steps.
HWY_INLINE hn::Vec<binary_tag> doubled(hn::Vec<binary_tag> source, bool upper)
{
    const binary_tag tag;
    const auto low = hn::InterleaveLower(tag, source, source);
    const auto high = hn::InterleaveUpper(tag, source, source);
    if (hn::MaxLanes(tag) == 4)
        return upper ? high : low;
    return upper ? hn::ConcatUpperUpper(tag, high, low) : hn::ConcatLowerLower(tag, high, low);
}

HWY_INLINE survivor_lanes<binary_tag> doubled(const survivor_lanes<binary_tag>& source, bool upper)
{
    return { doubled(source.metric, upper), doubled(source.real, upper),
             doubled(source.imag, upper) };
}

template <bool WithLosses>
void extend_binary(const trellis_section& section,
                   const std::complex<float>* samples,
                   size_t symbols,
                   float leak,
                   survivors& latest,
                   const survivor_rows rows)
{
    constexpr size_t lanes = hn::MaxLanes(binary_tag());
    const turns turn(section, leak);
    std::array<survivor_lanes<binary_tag>, binary_states / lanes> now;
    for (size_t v = 0; v < now.size(); ++v)
        now[v] = load_survivors(binary_tag(), latest, v * lanes);
    for (size_t n = 0; n < symbols; ++n) {
        const auto before = now;
        decision_word decisions = 0;
#pragma GCC unroll 2
        for (size_t v = 0; v < now.size(); ++v) {
            // Each step waits on the last, so both offers are turned while they are compared.
            std::array<survivor_lanes<binary_tag>, 2> offers;
#pragma GCC unroll 2
            for (size_t leaving = 0; leaving < 2; ++leaving) {
                const size_t pattern = leaving * binary_states + v * lanes;
                const auto from = doubled(before[pattern / 2 / lanes], pattern / 2 % lanes != 0);
                const auto z = correlation<2, binary_tag>(section, pattern, samples + 2 * n).z();
                offers[leaving] = turned(extended(from, z), turn, v * lanes);
            }
            const auto result = compare(offers[0], offers[1]);
            now[v] = result.winner;
            decisions |= result.second_won << v * lanes;
            record<binary_states, WithLosses>(now[v], offers, rows, n, v * lanes);
        }
        rows.decisions[n] = decisions;
    }
    for (size_t v = 0; v < now.size(); ++v)
        store_survivors(now[v], latest, v * lanes);
}

//! Four rows of (phase class, symbol), each written twice over, so that a load from
//! further along a row rotates the classes.
using rotatable_rows = std::array<std::array<float, 32>, 4>;

HWY_INLINE void store_twice(quad values, std::array<float, 32>& row, size_t first)
{
    hn::Store(values, quaternary_tag(), &row[first]);
    hn::Store(values, quaternary_tag(), &row[first + 16]);
}

//! Exchanges the symbol that picks the vector with the one that picks the lane.
HWY_INLINE std::array<quad, 4> transposed(const std::array<quad, 4>& in)
{
    const quaternary_tag tag;
    const quad a = hn::InterleaveLower(tag, in[0], in[2]);
    const quad b = hn::InterleaveLower(tag, in[1], in[3]);
    const quad c = hn::InterleaveUpper(tag, in[0], in[2]);
    const quad d = hn::InterleaveUpper(tag, in[1], in[3]);
    return { hn::InterleaveLower(tag, a, b), hn::InterleaveUpper(tag, a, b),
             hn::InterleaveLower(tag, c, d), hn::InterleaveUpper(tag, c, d) };
}

//! Regroups values by the older symbol of their state, the next one to leave.
template <size_t ClassStep>
HWY_INLINE void group_by_leaving(const float* values, rotatable_rows& groups)
{
    const quaternary_tag tag;
#pragma GCC unroll 4
    for (size_t first = 0; first < 16; first += hn::Lanes(tag)) {
        const auto rows =
            transposed({ hn::Load(tag, values + first), hn::Load(tag, values + first + 16),
                         hn::Load(tag, values + first + 32), hn::Load(tag, values + first + 48) });
#pragma GCC unroll 4
        for (size_t leaving = 0; leaving < 4; ++leaving) {
            hn::Store(rows[leaving], tag, &groups[leaving][first]);
            if (first == 0 && 4 * ClassStep * leaving % hn::Lanes(tag) != 0)
                hn::Store(rows[leaving], tag, &groups[leaving][16]);
        }
    }
}

//! Extends the survivors whose metrics are in `metric`, and whose references are given.
template <size_t ClassStep, bool WithLosses>
HWY_INLINE void step_quaternary(const trellis_section& section,
                                const turns& turn,
                                const std::complex<float>* samples,
                                float* metric,
                                const float* reference_real,
                                const float* reference_imag,
                                const survivor_rows& rows,
                                size_t n)
{
    const quaternary_tag tag;
    alignas(64) std::array<rotatable_rows, 3> groups;
    group_by_leaving<ClassStep>(metric, groups[0]);
    group_by_leaving<ClassStep>(reference_real, groups[1]);
    group_by_leaving<ClassStep>(reference_imag, groups[2]);

    // Negating every symbol conjugates a pattern, and reverses the order of the patterns.
    alignas(64) trellis_section::by_pattern z_real;
    alignas(64) trellis_section::by_pattern z_imag;
#pragma GCC unroll 8
    for (size_t first = 0; first < max_patterns / 2; first += hn::Lanes(tag)) {
        const correlation<4, quaternary_tag> sums(section, first, samples);
        const size_t mirror = max_patterns - hn::Lanes(tag) - first;
        hn::Store(sums.z().real, tag, &z_real[first]);
        hn::Store(sums.z().imag, tag, &z_imag[first]);
        hn::Store(hn::Reverse(tag, sums.z_of_conjugates().real), tag, &z_real[mirror]);
        hn::Store(hn::Reverse(tag, sums.z_of_conjugates().imag), tag, &z_imag[mirror]);
    }
#pragma GCC unroll 1 // more would spill registers
    for (size_t newest = 0; newest < 4; ++newest) {
        decision_word decisions = 0;
#pragma GCC unroll 4
        for (size_t first = 0; first < 16; first += hn::Lanes(tag)) {
            const auto offer = [&](size_t leaving) {
                const size_t lane = (first - 4 * ClassStep * leaving) % 16;
                const size_t pattern = 16 * leaving + 4 * newest;
                return extended<quaternary_tag>({ hn::LoadU(tag, &groups[0][leaving][lane]),
                                                  hn::LoadU(tag, &groups[1][leaving][lane]),
                                                  hn::LoadU(tag, &groups[2][leaving][lane]) },
                                                { hn::LoadDup128(tag, &z_real[pattern]),
                                                  hn::LoadDup128(tag, &z_imag[pattern]) });
            };
            std::array<survivor_lanes<quaternary_tag>, 4> offers;
            offers[0] = offer(0);
            offers[1] = offer(1);
            const auto low = compare(offers[0], offers[1]);
            offers[2] = offer(2);
            offers[3] = offer(3);
            const auto high = compare(offers[2], offers[3]);
            const auto [winner, high_won] = compare(low.winner, high.winner);
            const decision_word odd = (high.second_won & high_won) | (low.second_won & ~high_won);
            decisions |= (odd | high_won << states_per_word) << first;
            const size_t state = 16 * newest + first;
            hn::Store(winner.metric, tag, metric + state);
            record<quaternary_states, WithLosses>(turned(winner, turn, state), offers, rows, n,
                                                  state);
        }
        rows.decisions[n * decision_words(quaternary_states) + newest] = decisions;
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
    const float* real = now.reference_real.data();
    const float* imag = now.reference_imag.data();
    for (size_t n = 0; n < symbols; n += 2) {
        step_quaternary<artm_class_step(0), WithLosses>(even, even_turn, samples + 4 * n,
                                                        now.metric.data(), real, imag, rows, n);
        real = rows.reference_real + n * quaternary_states;
        imag = rows.reference_imag + n * quaternary_states;
        step_quaternary<artm_class_step(1), WithLosses>(odd, odd_turn, samples + 4 * n + 4,
                                                        now.metric.data(), real, imag, rows, n + 1);
        real += quaternary_states;
        imag += quaternary_states;
    }
    std::copy_n(real, quaternary_states, now.reference_real.begin());
    std::copy_n(imag, quaternary_states, now.reference_imag.begin());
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
    if (shape.is_binary())
        (with_losses ? extend_binary<true> : extend_binary<false>)(shape.section(0), scaled.data(),
                                                                   symbols, leak, now, rows);
    else
        (with_losses ? extend_quaternary<true>
                     : extend_quaternary<false>)(shape, scaled.data(), symbols, leak, now, rows);
}

void sweep_binary(const float* losses, size_t symbols, float* through, float* best)
{
    const hn::Full128<float> tag;
    auto low = hn::LoadU(tag, through);
    auto high = hn::LoadU(tag, through + 4);
    for (size_t n = symbols; n-- > 0;) {
        hn::StoreU(hn::Max(low, high), tag, best + 4 * n);
        // The two branches out of a state are neighbours.
        const auto best_out = [&](const float* row) {
            const auto a = hn::Add(low, hn::Load(tag, row));
            const auto b = hn::Add(high, hn::Load(tag, row + 4));
            return hn::Max(hn::ConcatEven(tag, b, a), hn::ConcatOdd(tag, b, a));
        };
        const auto new_low = best_out(losses + 2 * n * binary_states);
        high = best_out(losses + (2 * n + 1) * binary_states);
        low = new_low;
    }
    hn::StoreU(low, tag, through);
    hn::StoreU(high, tag, through + 4);
}

void step_back_quaternary(size_t class_step, const float* losses, float* through, float* best)
{
    const quaternary_tag tag;
    for (size_t newest = 0; newest < 4; ++newest) {
        quad most = hn::LoadU(tag, through + 16 * newest);
        for (size_t first = hn::Lanes(tag); first < 16; first += hn::Lanes(tag))
            most = hn::Max(most, hn::LoadU(tag, through + 16 * newest + first));
        best[newest] = hn::GetLane(hn::MaxOfLanes(tag, most));
    }
    alignas(64) rotatable_rows out_of;
    for (size_t leaving = 0; leaving < 4; ++leaving)
        for (size_t first = 0; first < 16; first += hn::Lanes(tag)) {
            const auto via = [&](size_t state) {
                return hn::Add(hn::LoadU(tag, through + state),
                               hn::Load(tag, losses + leaving * quaternary_states + state));
            };
            store_twice(hn::Max(hn::Max(via(first), via(first + 16)),
                                hn::Max(via(first + 32), via(first + 48))),
                        out_of[leaving], first);
        }
    for (size_t first = 0; first < 16; first += hn::Lanes(tag)) {
        const auto row = [&](size_t leaving) {
            return hn::LoadU(tag, &out_of[leaving][(first + 4 * class_step * leaving) % 16]);
        };
        const auto rows = transposed({ row(0), row(1), row(2), row(3) });
        for (size_t newest = 0; newest < 4; ++newest)
            hn::StoreU(rows[newest], tag, through + 16 * newest + first);
    }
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
    for (size_t n = symbols; n-- > 0;)
        step_back_quaternary(artm_class_step(n), losses + 4 * n * quaternary_states, through.data(),
                             best + 4 * n);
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

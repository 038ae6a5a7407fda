// SPDX-License-Identifier: GPL-3.0-or-later

#include "fec/qra_graph.h"

#include "fec/gf64.h"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fec/qra_graph.cc"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::weaksignal::fec::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using distribution = qra_graph::distribution;

constexpr hn::CappedTag<float, 16> floats;

HWY_INLINE auto load(const distribution& from, size_t at) { return hn::Load(floats, &from[at]); }

// Six equal stages, whose data move in the same way at any vector width.
HWY_INLINE void walsh_transform(distribution& values)
{
    const auto stage = [](const distribution& in, distribution& out) HWY_ATTR {
        for (size_t i = 0; i < rs_values / 2; i += hn::Lanes(floats)) {
            const auto low = load(in, i), high = load(in, i + rs_values / 2);
            hn::StoreInterleaved2(hn::Add(low, high), hn::Sub(low, high), floats, &out[2 * i]);
        }
    };
    distribution other;
    for (int pair = 0; pair < 3; ++pair) {
        stage(values, other);
        stage(other, values);
    }
}

HWY_INLINE void multiply(const distribution& a, const distribution& b, distribution& product)
{
    for (size_t i = 0; i < rs_values; i += hn::Lanes(floats))
        hn::Store(hn::Mul(load(a, i), load(b, i)), floats, &product[i]);
}

// The first term of a spectrum is the total, so this also normalises.
void to_spectrum(distribution& values)
{
    walsh_transform(values);
    const auto scale = hn::Set(floats, 1 / values[0]);
    for (size_t i = 0; i < rs_values; i += hn::Lanes(floats))
        hn::Store(hn::Mul(load(values, i), scale), floats, &values[i]);
}

// The distribution of the sum of two symbols, from their spectra. Its mean is 1.
void convolve(const distribution& a, const distribution& b, distribution& sum)
{
    constexpr float rounding_error = 1e-5;
    multiply(a, b, sum);
    walsh_transform(sum);
    for (size_t i = 0; i < rs_values; i += hn::Lanes(floats))
        hn::Store(hn::Max(load(sum, i), hn::Set(floats, rounding_error)), floats, &sum[i]);
}

// What the channel and all checks but one say of a symbol.
void gather_evidence(const qra_graph& graph, int symbol, int but_check, distribution& product)
{
    constexpr int most_checks = 4;
    static constexpr auto checks_of = [] {
        std::array<std::array<int, most_checks + 1>, qra_information_length> lists{};
        for (int check = 0; check < qra_check_count; ++check) {
            auto& list = lists[qra_checks[check].symbol];
            list[++list[0]] = check; // the first entry counts the others
        }
        return lists;
    }();
    product = graph.information[symbol];
    for (int i = 1; i <= checks_of[symbol][0]; ++i)
        if (checks_of[symbol][i] != but_check)
            multiply(product, graph.to_information[checks_of[symbol][i]], product);
}

void sweep_simd(qra_graph& graph, bool forwards)
{
    auto& behind = forwards ? graph.from_before : graph.from_after;
    distribution plain, weighted;
    for (int step = 0; step < qra_check_count; ++step) {
        const int check = forwards ? step : qra_check_count - 1 - step;
        const auto& times_weight = gf64::table.product[gf64::alpha_to(qra_checks[check].exponent)];
        convolve(graph.from_before[check], graph.from_after[check], weighted);
        for (int value = 0; value < rs_values; ++value)
            graph.to_information[check][value] = weighted[times_weight[value]];
        if (step == qra_check_count - 1)
            break;

        gather_evidence(graph, qra_checks[check].symbol, check, plain);
        for (int value = 0; value < rs_values; ++value)
            weighted[times_weight[value]] = plain[value];
        to_spectrum(weighted);
        const int next = forwards ? check + 1 : check - 1;
        convolve(behind[check], weighted, behind[next]);
        multiply(behind[next], graph.parity[std::min(check, next)], behind[next]);
        to_spectrum(behind[next]);
    }
}

void belief_simd(const qra_graph& graph, int symbol, distribution& belief)
{
    gather_evidence(graph, symbol, -1, belief);
    auto total = hn::Zero(floats);
    for (size_t i = 0; i < rs_values; i += hn::Lanes(floats))
        total = hn::Add(total, load(belief, i));
    const auto scale = hn::Div(hn::Set(floats, 1), hn::SumOfLanes(floats, total));
    for (size_t i = 0; i < rs_values; i += hn::Lanes(floats))
        hn::Store(hn::Mul(load(belief, i), scale), floats, &belief[i]);
}

} // namespace gr::weaksignal::fec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::weaksignal::fec {

HWY_EXPORT(to_spectrum);
HWY_EXPORT(sweep_simd);
HWY_EXPORT(belief_simd);

qra_graph::qra_graph(const soft_word& soft, const qra_prior& prior)
{
    const auto likelihood = [](float logarithm) {
        constexpr float lowest = -12, highest = 12; // products of a few stay in a float's range
        return logarithm > lowest ? std::exp(std::min(logarithm, highest)) : std::exp(lowest);
    };
    for (distribution& unsent : information)
        unsent.fill(1);
    for (int symbol = 0; symbol < qra_message_length; ++symbol)
        for (int value = 0; value < rs_values; ++value)
            information[symbol][value] = ((value ^ prior.values[symbol]) & prior.mask[symbol]) == 0
                                             ? likelihood(soft[symbol][value])
                                             : 0;
    for (distribution& message : to_information)
        message.fill(1);
    // The accumulator starts and ends at zero, whose spectrum is flat.
    from_before.front().fill(1);
    from_after.back().fill(1);
    for (size_t k = 0; k < parity.size(); ++k) {
        const auto& received = soft[qra_message_length + k];
        std::transform(received.begin(), received.end(), parity[k].begin(), likelihood);
        from_after[k] = parity[k];
        HWY_DYNAMIC_DISPATCH(to_spectrum)(from_after[k]);
        from_before[k + 1] = from_after[k];
    }
}

void qra_graph::sweep(bool forwards) { HWY_DYNAMIC_DISPATCH(sweep_simd)(*this, forwards); }

qra_graph::distribution qra_graph::belief(int symbol) const
{
    distribution result;
    HWY_DYNAMIC_DISPATCH(belief_simd)(*this, symbol, result);
    return result;
}

} // namespace gr::weaksignal::fec
#endif

// SPDX-License-Identifier: GPL-3.0-or-later

#include "fec/belief_propagation.h"

#include <fmt/core.h>
#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <stdexcept>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fec/belief_propagation.cc"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::weaksignal::fec::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using lane_tag = hn::ScalableTag<float>;
using vector = hn::Vec<lane_tag>;

constexpr float largest_input = 30;
constexpr float largest_odds = 1e30F;
//! Keeps a check's message within e^14.5, where a float can still tell it from certainty.
constexpr float check_damping = 0.999999F;

/*!
 * Beliefs are kept as the odds P(0) / P(1). The exact update is then products and quotients,
 * with no logarithm inside the loop.
 */
class lane_decoder
{
public:
    explicit lane_decoder(const ldpc_code& code) : d_code(code)
    {
        size_t degree = 0;
        for (const auto& check : code.checks()) {
            d_edges += check.size();
            degree = std::max(degree, check.size());
        }
        d_store =
            hwy::AllocateAligned<float>((2 * code.length() + d_edges + 2 * degree + 1) * d_lanes);
        d_odds = d_store.get();
        d_output = d_odds + code.length() * d_lanes;
        d_messages = d_output + code.length() * d_lanes;
        d_margins = d_messages + d_edges * d_lanes;
        d_products = d_margins + degree * d_lanes;
        d_failing = d_products + degree * d_lanes;
    }

    void decode(const soft_bits* words, size_t count, int most_iterations, belief* results)
    {
        load(words, count);
        size_t open = count;
        for (int iteration = 0; open > 0; ++iteration) {
            if (iteration > 0)
                update_checks();
            find_failing_lanes();
            for (size_t lane = 0; lane < count; ++lane) {
                belief& result = results[lane];
                if (result.converged || (d_failing[lane] < 0 && iteration < most_iterations))
                    continue;
                result.converged = d_failing[lane] > 0;
                result.iterations = iteration;
                keep(lane);
                --open;
            }
        }
        unload(count, results);
    }

private:
    void load(const soft_bits* words, size_t count)
    {
        const lane_tag tag;
        std::fill_n(d_messages, d_edges * d_lanes, 1.0F);
        std::fill_n(d_odds, d_code.length() * d_lanes, 0.0F);
        std::fill_n(d_output, d_code.length() * d_lanes, 1.0F);
        for (size_t lane = 0; lane < count; ++lane)
            for (size_t bit = 0; bit < d_code.length(); ++bit)
                d_odds[bit * d_lanes + lane] = -words[lane][bit];
        const vector limit = hn::Set(tag, largest_input);
        for (float* at = d_odds; at < d_output; at += d_lanes) {
            const vector raw = hn::Load(tag, at);
            const vector known = hn::IfThenZeroElse(hn::IsNaN(raw), raw);
            hn::Store(hn::Exp(tag, hn::Clamp(known, hn::Neg(limit), limit)), tag, at);
        }
    }

    void update_checks()
    {
        float* messages = d_messages;
        for (const auto& check : d_code.checks()) {
            update_check(check, messages);
            messages += check.size() * d_lanes;
        }
    }

    //! A margin is P(0) - P(1); that of a sum of bits is the product of theirs.
    HWY_INLINE void update_check(const ldpc_code::check& check, float* messages)
    {
        const lane_tag tag;
        const size_t lanes = hn::Lanes(tag);
        const vector one = hn::Set(tag, 1);
        vector before = hn::Set(tag, check_damping);
        for (size_t edge = 0; edge < check.size(); ++edge) {
            float* const odds = d_odds + check[edge] * lanes;
            const vector others =
                hn::Div(hn::Load(tag, odds), hn::Load(tag, messages + edge * lanes));
            const vector margin = hn::Div(hn::Sub(others, one), hn::Add(others, one));
            hn::Store(others, tag, odds);
            hn::Store(margin, tag, d_margins + edge * lanes);
            hn::Store(before, tag, d_products + edge * lanes);
            before = hn::Mul(before, margin);
        }
        vector after = one;
        for (size_t edge = check.size(); edge-- > 0;) {
            float* const odds = d_odds + check[edge] * lanes;
            const vector margin = hn::Mul(after, hn::Load(tag, d_products + edge * lanes));
            const vector message = hn::Div(hn::Add(one, margin), hn::Sub(one, margin));
            const vector updated = hn::Mul(hn::Load(tag, odds), message);
            hn::Store(message, tag, messages + edge * lanes);
            hn::Store(
                hn::Clamp(updated, hn::Set(tag, 1 / largest_odds), hn::Set(tag, largest_odds)), tag,
                odds);
            after = hn::Mul(after, hn::Load(tag, d_margins + edge * lanes));
        }
    }

    //! Leaves -1 in the lanes whose hard decisions fail a check, and 1 in the others.
    void find_failing_lanes()
    {
        const lane_tag tag;
        const vector one = hn::Set(tag, 1);
        vector any_odd = hn::Zero(tag); // only the sign bits count
        for (const auto& check : d_code.checks()) {
            vector odd = hn::Zero(tag);
            for (const uint32_t bit : check)
                odd = hn::Xor(odd, hn::Sub(hn::Load(tag, d_odds + bit * d_lanes), one));
            any_odd = hn::Or(any_odd, odd);
        }
        hn::Store(hn::CopySign(one, any_odd), tag, d_failing);
    }

    void keep(size_t lane)
    {
        for (size_t at = lane; at < d_code.length() * d_lanes; at += d_lanes)
            d_output[at] = d_odds[at];
    }

    void unload(size_t count, belief* results)
    {
        const lane_tag tag;
        for (float* at = d_output; at < d_messages; at += d_lanes)
            hn::Store(hn::Neg(hn::Log(tag, hn::Load(tag, at))), tag, at);
        for (size_t lane = 0; lane < count; ++lane) {
            results[lane].posterior.resize(d_code.length());
            for (size_t bit = 0; bit < d_code.length(); ++bit)
                results[lane].posterior[bit] = d_output[bit * d_lanes + lane];
        }
    }

    const ldpc_code& d_code;
    const size_t d_lanes = hn::Lanes(lane_tag());
    size_t d_edges = 0;
    hwy::AlignedFreeUniquePtr<float[]> d_store; // the arrays below, each [index][lane]
    float* d_odds;
    float* d_output;
    float* d_messages;
    float* d_margins;
    float* d_products;
    float* d_failing;
};

void decode_words(const ldpc_code& code,
                  const std::vector<soft_bits>& words,
                  int most_iterations,
                  belief* results)
{
    lane_decoder decoder(code);
    const size_t lanes = hn::Lanes(lane_tag());
    for (size_t first = 0; first < words.size(); first += lanes)
        decoder.decode(&words[first], std::min(lanes, words.size() - first), most_iterations,
                       results + first);
}

} // namespace gr::weaksignal::fec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::weaksignal::fec {

HWY_EXPORT(decode_words);

std::vector<uint8_t> belief::bits() const
{
    std::vector<uint8_t> hard(posterior.size());
    std::transform(posterior.begin(), posterior.end(), hard.begin(),
                   [](float odds) { return odds > 0; });
    return hard;
}

std::vector<belief>
propagate_beliefs(const ldpc_code& code, const std::vector<soft_bits>& words, int most_iterations)
{
    for (const soft_bits& word : words)
        if (word.size() != code.length())
            throw std::invalid_argument(
                fmt::format("the code has {} bits, not {}", code.length(), word.size()));
    std::vector<belief> results(words.size());
    HWY_DYNAMIC_DISPATCH(decode_words)(code, words, most_iterations, results.data());
    return results;
}

} // namespace gr::weaksignal::fec
#endif

// SPDX-License-Identifier: GPL-3.0-or-later

#include "dsp/vector_math.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/vector_math.cc"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::weaksignal::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::ScalableTag<float> floats;

void sum_rows_simd(const std::vector<const float*>& rows, float* out, size_t count)
{
    const size_t lanes = hn::Lanes(floats);
    size_t i = 0;
    for (; i + 2 * lanes <= count; i += 2 * lanes) {
        auto first = hn::Zero(floats), second = first;
        for (const float* row : rows) {
            first = hn::Add(first, hn::LoadU(floats, row + i));
            second = hn::Add(second, hn::LoadU(floats, row + i + lanes));
        }
        hn::StoreU(first, floats, out + i);
        hn::StoreU(second, floats, out + i + lanes);
    }
    for (; i < count; ++i) {
        float sum = 0;
        for (const float* row : rows)
            sum += row[i];
        out[i] = sum;
    }
}

// Positive floats sort as their bits do, so each column's answer is found from its top bit down.
template <class Floats>
void quantiles_at(
    Floats tag, const std::vector<const float*>& rows, float rank, size_t column, float* out)
{
    constexpr int lowest_bit = 19;
    const hn::RebindToSigned<Floats> integers;
    auto answer = hn::Zero(integers);
    for (int bit = 30; bit >= lowest_bit; --bit) {
        const auto trial = hn::Or(answer, hn::Set(integers, 1 << bit));
        auto below = hn::Zero(integers);
        for (const float* row : rows) {
            const auto value = hn::BitCast(integers, hn::LoadU(tag, row + column));
            below = hn::Sub(below, hn::VecFromMask(integers, hn::Lt(value, trial)));
        }
        answer = hn::IfThenElse(hn::Gt(below, hn::Set(integers, rank)), answer, trial);
    }
    hn::StoreU(hn::BitCast(tag, hn::Or(answer, hn::Set(integers, 1 << (lowest_bit - 1)))), tag,
               out + column);
}

void column_quantiles_simd(const std::vector<const float*>& rows,
                           float rank,
                           float* out,
                           size_t count)
{
    size_t i = 0;
    for (; i + hn::Lanes(floats) <= count; i += hn::Lanes(floats))
        quantiles_at(floats, rows, rank, i, out);
    for (; i < count; ++i)
        quantiles_at(hn::CappedTag<float, 1>(), rows, rank, i, out);
}

float log_sum_exp_simd(const float* values, size_t count)
{
    const size_t lanes = hn::Lanes(floats), whole = count - count % lanes;
    auto largest =
        hn::Set(floats, *std::max_element(values + std::min(whole, count - 1), values + count));
    for (size_t i = 0; i < whole; i += lanes)
        largest = hn::Max(largest, hn::LoadU(floats, values + i));
    largest = hn::MaxOfLanes(floats, largest);
    const auto negligible = hn::Set(floats, -40); // also keeps slow denormal numbers away
    auto sums = hn::Zero(floats);
    for (size_t i = 0; i < whole; i += lanes) {
        const auto relative = hn::Sub(hn::LoadU(floats, values + i), largest);
        sums = hn::Add(sums, hn::Exp(floats, hn::Max(relative, negligible)));
    }
    float sum = hn::GetLane(hn::SumOfLanes(floats, sums));
    for (size_t i = whole; i < count; ++i)
        sum += std::exp(values[i] - hn::GetLane(largest));
    return hn::GetLane(largest) + std::log(sum);
}

} // namespace gr::weaksignal::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::weaksignal::dsp {

HWY_EXPORT(sum_rows_simd);
HWY_EXPORT(column_quantiles_simd);
HWY_EXPORT(log_sum_exp_simd);

void sum_rows(const std::vector<const float*>& rows, float* out, size_t count)
{
    HWY_DYNAMIC_DISPATCH(sum_rows_simd)(rows, out, count);
}

void column_quantiles(const std::vector<const float*>& rows, double share, float* out, size_t count)
{
    if (rows.empty()) {
        std::fill_n(out, count, 0);
        return;
    }
    const size_t rank = std::min<size_t>(share * rows.size(), rows.size() - 1);
    HWY_DYNAMIC_DISPATCH(column_quantiles_simd)(rows, rank, out, count);
}

float log_sum_exp(const float* values, size_t count)
{
    return HWY_DYNAMIC_DISPATCH(log_sum_exp_simd)(values, count);
}

float quantile(std::vector<float> values, double share)
{
    if (values.empty())
        return 0;
    const auto place = values.begin() + std::min<size_t>(share * values.size(), values.size() - 1);
    std::nth_element(values.begin(), place, values.end());
    return *place;
}

} // namespace gr::weaksignal::dsp
#endif

// SPDX-License-Identifier: GPL-3.0-or-later

#include "telemetry/phasors.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "telemetry/phasors.cc"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::weaksignal::telemetry::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

//! sin(2 pi x) for x within 1/4 of zero: its Taylor series.
template <class Tag>
HWY_INLINE hn::Vec<Tag> sine_of_turns(Tag tag, hn::Vec<Tag> x)
{
    const auto square = hn::Mul(x, x);
    auto sum = hn::Set(tag, -15.0946426F);
    sum = hn::MulAdd(sum, square, hn::Set(tag, 42.0586939F));
    sum = hn::MulAdd(sum, square, hn::Set(tag, -76.7058598F));
    sum = hn::MulAdd(sum, square, hn::Set(tag, 81.6052493F));
    sum = hn::MulAdd(sum, square, hn::Set(tag, -41.3417022F));
    sum = hn::MulAdd(sum, square, hn::Set(tag, 6.28318531F));
    return hn::Mul(sum, x);
}

template <class Tag>
HWY_INLINE void store_phasors(Tag tag, const int32_t* phases, float* out)
{
    const auto quarter = hn::Set(tag, 0.25F);
    const auto turns = hn::Mul(hn::ConvertTo(tag, hn::LoadU(hn::RebindToSigned<Tag>(), phases)),
                               hn::Set(tag, 0x1p-32F));
    const auto to_quarter = hn::Sub(quarter, hn::Abs(turns));
    const auto folded = hn::CopySign(hn::Sub(quarter, hn::Abs(to_quarter)), turns);
    hn::StoreInterleaved2(sine_of_turns(tag, to_quarter), sine_of_turns(tag, folded), tag, out);
}

void compute_phasors(const int32_t* phases, size_t count, float* out)
{
    const hn::ScalableTag<float> wide;
    size_t i = 0;
    for (; i + hn::Lanes(wide) <= count; i += hn::Lanes(wide))
        store_phasors(wide, phases + i, out + 2 * i);
    for (; i < count; ++i)
        store_phasors(hn::CappedTag<float, 1>(), phases + i, out + 2 * i);
}

} // namespace gr::weaksignal::telemetry::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::weaksignal::telemetry {

HWY_EXPORT(compute_phasors);

void phasors(const uint32_t* phases, size_t count, std::complex<float>* out)
{
    HWY_DYNAMIC_DISPATCH(compute_phasors)
    (reinterpret_cast<const int32_t*>(phases), count, reinterpret_cast<float*>(out));
}

} // namespace gr::weaksignal::telemetry
#endif

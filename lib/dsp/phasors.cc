// SPDX-License-Identifier: GPL-3.0-or-later

#include "dsp/phasors.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/phasors.cc"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::weaksignal::dsp::HWY_NAMESPACE {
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

// The next two give turns from -1/2 to 1/2.
template <class Tag>
HWY_INLINE hn::Vec<Tag> load_turns(Tag tag, const float* cycles)
{
    const auto all = hn::LoadU(tag, cycles);
    return hn::Sub(all, hn::Round(all));
}

template <class Tag>
HWY_INLINE hn::Vec<Tag> load_turns(Tag tag, const int32_t* phases)
{
    return hn::Mul(hn::ConvertTo(tag, hn::LoadU(hn::RebindToSigned<Tag>(), phases)),
                   hn::Set(tag, 0x1p-32F));
}

template <class Tag, class Phase>
HWY_INLINE void store_phasors(Tag tag, const Phase* phases, complex* out)
{
    const auto quarter = hn::Set(tag, 0.25F);
    const auto turns = load_turns(tag, phases);
    const auto to_quarter = hn::Sub(quarter, hn::Abs(turns));
    const auto folded = hn::CopySign(hn::Sub(quarter, hn::Abs(to_quarter)), turns);
    hn::StoreInterleaved2(sine_of_turns(tag, to_quarter), sine_of_turns(tag, folded), tag,
                          reinterpret_cast<float*>(out));
}

template <class Phase>
HWY_INLINE void compute(const Phase* phases, complex* out, size_t count)
{
    const hn::ScalableTag<float> wide;
    size_t i = 0;
    for (; i + hn::Lanes(wide) <= count; i += hn::Lanes(wide))
        store_phasors(wide, phases + i, out + i);
    for (; i < count; ++i)
        store_phasors(hn::CappedTag<float, 1>(), phases + i, out + i);
}

void of_cycles(const float* cycles, complex* out, size_t count) { compute(cycles, out, count); }
void of_phases(const int32_t* phases, complex* out, size_t count) { compute(phases, out, count); }

} // namespace gr::weaksignal::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::weaksignal::dsp {

HWY_EXPORT(of_cycles);
HWY_EXPORT(of_phases);

void phasors(const float* cycles, complex* out, size_t count)
{
    HWY_DYNAMIC_DISPATCH(of_cycles)(cycles, out, count);
}

void phasors(const uint32_t* phases, complex* out, size_t count)
{
    HWY_DYNAMIC_DISPATCH(of_phases)(reinterpret_cast<const int32_t*>(phases), out, count);
}

} // namespace gr::weaksignal::dsp
#endif

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/constants.h"

#include <cstddef>
#include <memory>

struct fftwf_plan_s;

namespace gr::weaksignal::dsp {

/*!
 * FFTW transforms that plan at once, use no wisdom file, and so give the same result on every run.
 *
 * Nothing is normalised. Input and output must not overlap and must be 16-byte aligned, as the
 * start of a std::vector is. One object may run on several threads at once, and objects of one
 * size share a plan while any of them lives.
 */
class fft
{
public:
    enum direction { forward, inverse };

    explicit fft(size_t size, direction way = forward);
    size_t size() const { return d_size; }
    void operator()(const complex* in, complex* out) const;

private:
    size_t d_size;
    std::shared_ptr<fftwf_plan_s> d_plan;
};

//! From size real samples to size / 2 + 1 bins.
class real_fft
{
public:
    explicit real_fft(size_t size);
    size_t size() const { return d_size; }
    void operator()(const float* in, complex* out) const;

private:
    size_t d_size;
    std::shared_ptr<fftwf_plan_s> d_plan;
};

//! From size / 2 + 1 bins, which it overwrites, to size real samples.
class inverse_real_fft
{
public:
    explicit inverse_real_fft(size_t size);
    size_t size() const { return d_size; }
    void operator()(complex* in, float* out) const;

private:
    size_t d_size;
    std::shared_ptr<fftwf_plan_s> d_plan;
};

//! The smallest even size of at least \p size whose only prime factors are 2, 3 and 5.
size_t fast_fft_size(size_t size);

} // namespace gr::weaksignal::dsp

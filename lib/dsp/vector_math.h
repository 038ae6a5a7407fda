// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/constants.h"

#include <cstddef>
#include <vector>

// Array operations that VOLK lacks, in SIMD.
namespace gr::weaksignal::dsp {

//! out[i] = the sum of row[i] over all \p rows.
void sum_rows(const std::vector<const float*>& rows, float* out, size_t count);

//! out[i] = the value, within 3 %, below which \p share of the row[i] lie. None may be negative.
void column_quantiles(const std::vector<const float*>& rows,
                      double share,
                      float* out,
                      size_t count);

//! log(sum of exp(values[i])), for at least one value.
float log_sum_exp(const float* values, size_t count);

//! The value below which \p share of \p values lie; 0 if there are none.
float quantile(std::vector<float> values, double share);

//! log I0(x), the modified Bessel function, within 0.01.
inline float log_bessel_i0(float x)
{
    const float square = x * x;
    if (x < 2.5F)
        return std::log(1 + square * (0.25F + square * (1 / 64.0F + square / 2304)));
    return x - 0.5F * std::log(static_cast<float>(two_pi) * x) + 0.15F / x;
}

} // namespace gr::weaksignal::dsp

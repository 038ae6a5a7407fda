// SPDX-License-Identifier: GPL-3.0-or-later

#include "dsp/smoother.h"

#include <algorithm>

namespace gr::weaksignal::dsp {
namespace {

// A triangle is two running sums, so its cost does not depend on its width.
template <class Sum, class Value>
std::vector<Value> triangle_sums(const std::vector<Value>& values, size_t width)
{
    const size_t count = values.size();
    std::vector<Sum> twice(count + 2 * width);
    Sum once = 0;
    for (size_t i = 0; i < count + width - 1; ++i) {
        once += i < count ? Sum(values[i]) : Sum(0);
        twice[i + width + 1] = twice[i + width] + once;
    }
    std::vector<Value> sums(count);
    for (size_t i = 0; i < count; ++i)
        sums[i] = Value((twice[i + 2 * width] - 2.0 * twice[i + width] + twice[i]) /
                        static_cast<double>(width));
    return sums;
}

std::vector<complex> weighted_mean(const std::vector<complex>& values,
                                   const std::vector<float>& weights,
                                   const std::vector<float>& totals,
                                   size_t width)
{
    std::vector<complex> means(values.size());
    for (size_t i = 0; i < values.size(); ++i)
        means[i] = values[i] * weights[i];
    means = triangle_sums<std::complex<double>>(means, width);
    for (size_t i = 0; i < values.size(); ++i)
        means[i] = totals[i] > 1e-3F ? means[i] / totals[i] : 0;
    return means;
}

} // namespace

std::vector<complex>
running_mean(const std::vector<complex>& values, const std::vector<float>& weights, size_t width)
{
    return weighted_mean(values, weights, triangle_sums<double>(weights, width), width);
}

smoothed best_running_mean(const std::vector<complex>& values,
                           const std::vector<float>& weights,
                           size_t least_width)
{
    smoothed best{ std::vector<complex>(values.size()) };
    double least_error = INFINITY, least_plain_error = INFINITY;
    for (size_t width = std::max<size_t>(least_width, 2); width < values.size();
         width += (width + 1) / 2) {
        const std::vector<float> totals = triangle_sums<double>(weights, width);
        std::vector<complex> means = weighted_mean(values, weights, totals, width);
        double energy = 0, residue = 0, freedom = 0, count = 0;
        for (size_t i = 0; i < values.size(); ++i)
            if (weights[i] > 1e-3F) {
                energy += weights[i] * power(values[i]);
                residue += weights[i] * power(values[i] - means[i]);
                freedom += weights[i] / totals[i];
                ++count;
            }
        // Generalised cross-validation (Craven and Wahba). It takes what is left to be white, but
        // a signal that crosses this one is not, and too narrow a mean would take it in.
        constexpr double caution = 1.6;
        const double error = residue / std::pow(std::max(1 - caution * freedom / count, 1e-3), 2);
        const double plain_error = residue / std::pow(1 - freedom / count, 2);
        constexpr double noise_removed = 4.0 / 3; // for each degree of freedom of a triangle
        const double signal_energy = energy - residue / (1 - noise_removed * freedom / count);
        if (error < least_error) {
            least_error = error;
            best.values = std::move(means);
            best.signal_energy = signal_energy;
        }
        if (plain_error < least_plain_error) {
            least_plain_error = plain_error;
            best.whole_energy = signal_energy;
        }
    }
    return best;
}

} // namespace gr::weaksignal::dsp

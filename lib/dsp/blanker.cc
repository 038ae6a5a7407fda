// SPDX-License-Identifier: GPL-3.0-or-later

#include "dsp/blanker.h"

#include "dsp/vector_math.h"

#include <algorithm>
#include <numeric>

namespace gr::weaksignal::dsp {
namespace {

constexpr double block_s = 0.002;
constexpr size_t blocks_in_span = 128; // a quarter of a second shares one usual level
// Noise and beating tones stay below this many times the usual power; a crash's tail does not.
constexpr float onset_ratio = 8, tail_ratio = 2;

std::vector<float> block_powers(const std::vector<float>& samples, size_t block)
{
    std::vector<float> powers;
    for (auto first = samples.begin(); samples.end() - first >= static_cast<long>(block);
         first += block)
        powers.push_back(std::inner_product(first, first + block, first, 0.0F));
    return powers;
}

// The highest median of three spans, so that a signal that starts or stops is no impulse.
std::vector<float> usual_powers(const std::vector<float>& powers)
{
    std::vector<float> medians, usual;
    for (size_t first = 0; first < powers.size(); first += blocks_in_span) {
        const size_t end = std::min(first + blocks_in_span, powers.size());
        medians.push_back(quantile({ powers.begin() + first, powers.begin() + end }, 0.5));
    }
    for (size_t span = 0; span < medians.size(); ++span)
        usual.push_back(std::max({ medians[std::max<size_t>(span, 1) - 1], medians[span],
                                   medians[std::min(span + 1, medians.size() - 1)] }));
    return usual;
}

} // namespace

void blank_impulses(std::vector<float>& samples, double sample_rate)
{
    const size_t block = std::max<size_t>(8, std::lround(block_s * sample_rate));
    const std::vector<float> powers = block_powers(samples, block), usual = usual_powers(powers);
    const auto ratio = [&](size_t index) {
        const float level = usual[index / blocks_in_span];
        return level > 0 ? powers[index] / level : 1;
    };
    for (size_t index = 0; index < powers.size(); ++index) {
        if (ratio(index) < onset_ratio)
            continue;
        if (index > 0 && ratio(index - 1) > tail_ratio)
            --index;
        // Weighting by the inverse of the noise power is the best that can be done for a weak tone.
        for (; index < powers.size() && ratio(index) > tail_ratio; ++index)
            for (size_t i = index * block; i < (index + 1) * block; ++i)
                samples[i] /= ratio(index);
    }
}

} // namespace gr::weaksignal::dsp

// SPDX-License-Identifier: GPL-3.0-or-later

#include "fec/viterbi.h"

#include <algorithm>
#include <cmath>

namespace gr::weaksignal::fec {
namespace {

constexpr unsigned first_taps = 0x6D;
constexpr unsigned second_taps = 0x4F;
constexpr unsigned history_mask = 0x7F;

//! ln P(bit) for a bit of 0 and of 1.
std::array<float, 2> log_probabilities(float llr)
{
    const float total = std::log1p(std::exp(-std::abs(llr)));
    return { std::min(-llr, 0.0F) - total, std::min(llr, 0.0F) - total };
}

} // namespace

unsigned k7_coded_pair(unsigned history)
{
    return static_cast<unsigned>(2 * __builtin_parity(history & first_taps) +
                                 __builtin_parity(history & second_taps));
}

std::array<bool, 2> k7_encoder::encode(bool bit)
{
    d_history = (2 * d_history + (bit ? 1 : 0)) & history_mask;
    const unsigned pair = k7_coded_pair(d_history);
    return { (pair & 2U) != 0, (pair & 1U) != 0 };
}

std::optional<k7_viterbi::decision> k7_viterbi::decode(float first, float second)
{
    const auto a = log_probabilities(first);
    const auto b = log_probabilities(second);
    const std::array<float, 4> branch{ a[0] + b[0], a[0] + b[1], a[1] + b[0], a[1] + b[1] };

    std::array<float, states> metric{};
    std::array<std::uint64_t, states> path{};
    for (unsigned state = 0; state < states; ++state) {
        const unsigned low = state / 2;
        const unsigned high = low + states / 2;
        const float via_low = d_metric[low] + branch[k7_coded_pair(state)];
        const float via_high = d_metric[high] + branch[k7_coded_pair(state + states)];
        metric[state] = std::max(via_low, via_high);
        path[state] = 2 * d_path[via_high > via_low ? high : low] + state % 2;
    }

    const auto best = std::max_element(metric.begin(), metric.end()) - metric.begin();
    for (unsigned state = 0; state < states; ++state)
        d_metric[state] = metric[state] - metric[best];
    d_path = path;
    d_best_path = path[best];
    // The code allows two of the four pairs, which makes each twice as likely.
    d_fits.push_back(metric[best] + std::log(2.0F));
    return d_fits.size() > delay ? drain() : std::nullopt;
}

std::optional<k7_viterbi::decision> k7_viterbi::drain()
{
    if (d_fits.empty())
        return std::nullopt;
    const decision oldest{ ((d_best_path >> (d_fits.size() - 1)) & 1U) != 0, d_fits.front() };
    d_fits.pop_front();
    return oldest;
}

} // namespace gr::weaksignal::fec

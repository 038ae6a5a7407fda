// SPDX-License-Identifier: GPL-3.0-or-later

#include "fec/franke_taylor.h"

#include "dsp/vector_math.h"
#include "fec/gf64.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gr::weaksignal::fec {
namespace {

// Chosen for the most decodes a second near threshold, on simulated words. Where fewer than half
// of the symbols are right, keeping more of them adds errors faster than it corrects them.
constexpr int pool_size = 40, kept_symbols = 18;
constexpr double odds_exponent = 1.4, second_exponent = 1.5;

constexpr float flat = 0.001; // nats: likelihoods this close are equal

struct ranked_symbol {
    int position;
    uint8_t first, second;
    double first_chance;
    double second_share; //!< of the trials that keep the symbol
    double weight;
};

ranked_symbol rank_symbol(const soft_word& soft, int position)
{
    auto values = soft[position];
    const auto take_best = [&](uint8_t& value) {
        value = std::max_element(values.begin(), values.end()) - values.begin();
        return std::exp(std::exchange(values[value], -INFINITY)) / rs_values;
    };
    ranked_symbol symbol{ position, 0, 0, 0, 0, 0 };
    symbol.first_chance = take_best(symbol.first);
    const double second_chance = take_best(symbol.second);
    const auto weight = [](double chance) {
        return std::pow(chance / (1.001 - chance), odds_exponent);
    };
    symbol.second_share = 1 / (1 + std::pow(symbol.first_chance / second_chance, second_exponent));
    symbol.weight = weight(symbol.first_chance) / (1 - symbol.second_share);
    return symbol;
}

// Each set of `kept` symbols is drawn in proportion to the product of their weights.
void set_thresholds(const std::vector<ranked_symbol>& symbols, trial_plan& plan)
{
    std::array<double, most_kept + 1> ways{ 1 }; // to take so many of the later symbols
    for (int j = pool_size - 1; j >= 0; --j) {
        trial_plan::entry& entry = plan.pool[j];
        for (int wanted = most_kept; wanted > 0; --wanted) {
            const double with = symbols[j].weight * ways[wanted - 1];
            ways[wanted] += with;
            const double levels = random_levels * (ways[wanted] > 0 ? with / ways[wanted] : 1);
            entry.keep_below[wanted] = std::lround(levels);
            entry.second_below[wanted] = std::lround(levels * symbols[j].second_share);
        }
    }
}

void set_changes(const trial_plan& plan, trial_plan::entry& entry)
{
    const uint8_t place = gf64::alpha_to(entry.position);
    uint8_t change = gf64::multiply(entry.second ^ plan.likeliest[entry.position],
                                    gf64::alpha_to(rs_first_root * entry.position));
    for (int j = 0; j < rs_length; ++j)
        if ((plan.never_kept >> j & 1) != 0)
            change = gf64::multiply(change, place ^ gf64::alpha_to(j));
    for (uint32_t& four : entry.change) {
        four = change * 0x01010101U;
        change = gf64::multiply(change, place);
    }
}

} // namespace

float normalise(soft_word& soft)
{
    const float nonsense = std::log(0.01F), log_count = std::log(static_cast<float>(rs_values));
    float evidence = 0;
    for (auto& values : soft) {
        const float mean = dsp::log_sum_exp(values.data(), values.size()) - log_count;
        evidence += mean;
        for (float& value : values)
            value = std::max(value - mean, nonsense);
        const float excess = dsp::log_sum_exp(values.data(), values.size()) - log_count;
        for (float& value : values)
            value -= excess;
    }
    return evidence;
}

float score_of(const soft_word& soft, const rs_word& codeword)
{
    float score = 0;
    for (int j = 0; j < rs_length; ++j)
        score += soft[j][codeword[j]];
    return score;
}

rs_word hard_decisions(const soft_word& soft)
{
    rs_word word;
    for (int j = 0; j < rs_length; ++j)
        word[j] = std::max_element(soft[j].begin(), soft[j].end()) - soft[j].begin();
    return word;
}

rs_decoding describe_decoding(const soft_word& soft, const rs_word& codeword)
{
    rs_decoding decoding{ codeword, score_of(soft, codeword) };
    const rs_word hard = hard_decisions(soft);
    for (int j = 0; j < rs_length; ++j)
        if (soft[j][hard[j]] > soft[j][codeword[j]] + flat) {
            ++decoding.errors;
            decoding.soft_distance += 1 + std::exp(soft[j][hard[j]]) / rs_values;
        }
    return decoding;
}

std::optional<rs_decoding> decode_hard(const soft_word& soft)
{
    constexpr int most_erasures = 36; // with more, noise would too often decode
    const rs_word hard = hard_decisions(soft);
    uint64_t erased = 0;
    int erasures = 0;
    for (int j = 0; j < rs_length; ++j)
        if (soft[j][hard[j]] < flat) {
            erased |= uint64_t{ 1 } << j;
            ++erasures;
        }
    const auto codeword = erasures <= most_erasures ? rs_decode(hard, erased) : std::nullopt;
    if (!codeword)
        return std::nullopt;
    rs_decoding decoding = describe_decoding(soft, *codeword);
    decoding.erasures = erasures;
    decoding.trials = 1;
    return decoding;
}

franke_taylor::franke_taylor(const soft_word& soft, uint64_t seed) : d_soft(soft)
{
    std::vector<ranked_symbol> symbols;
    for (int position = 0; position < rs_length; ++position) {
        symbols.push_back(rank_symbol(soft, position));
        d_plan.likeliest[position] = symbols.back().first;
        d_expected_right += symbols.back().first_chance;
    }
    std::stable_sort(symbols.begin(), symbols.end(),
                     [](const auto& a, const auto& b) { return a.weight > b.weight; });
    for (int j = pool_size; j < rs_length; ++j)
        d_plan.never_kept |= uint64_t{ 1 } << symbols[j].position;
    for (int j = 0; j < pool_size; ++j) {
        d_plan.pool.push_back({ symbols[j].position, symbols[j].second, {}, {}, {} });
        set_changes(d_plan, d_plan.pool.back());
    }
    set_thresholds(symbols, d_plan);
    d_plan.kept = kept_symbols;
    d_plan.seed = seed;
    d_plan.syndromes = rs_forney_syndromes(d_plan.likeliest, d_plan.never_kept);
}

std::optional<rs_decoding>
franke_taylor::search(uint64_t trials, float least_score, const codeword_test& test)
{
    // A word that fails the tests can come up in most trials, and each costs a scalar decode.
    constexpr int most_repeats = 200;
    int repeats = 0;
    rs_word rejected{};
    while (trials_run() < trials && repeats < most_repeats) {
        uint64_t number = trials_run();
        for (uint64_t decoded = run_trials(d_plan, d_batches++); decoded != 0;
             decoded >>= 1, ++number) {
            if ((decoded & 1) == 0)
                continue;
            const trial drawn = draw_trial(d_plan, number);
            const rs_word codeword = rs_decode(drawn.word, drawn.erased).value();
            const float score = score_of(d_soft, codeword);
            if (score >= least_score && (!test || test(codeword))) {
                rs_decoding decoding = describe_decoding(d_soft, codeword);
                decoding.erasures = rs_length - d_plan.kept;
                decoding.trials = number + 1;
                return decoding;
            }
            repeats += codeword == rejected ? 1 : 0;
            rejected = codeword;
        }
    }
    return std::nullopt;
}

} // namespace gr::weaksignal::fec

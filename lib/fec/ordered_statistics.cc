// SPDX-License-Identifier: GPL-3.0-or-later

#include "fec/ordered_statistics.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fec/ordered_statistics.cc"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#ifndef WEAKSIGNAL_PATTERN_TABLE
#define WEAKSIGNAL_PATTERN_TABLE
namespace gr::weaksignal::fec {

//! Patterns of errors in the basis: what each costs there, and which other bits it turns.
struct pattern_table {
    static constexpr size_t padding = 64; //!< a vector may be read past the last pattern
    size_t stride = 0;
    std::vector<float> costs;
    std::vector<uint32_t> turned;  //!< [word][pattern]
    std::vector<float> mean_costs; //!< of one bit of each word
};

} // namespace gr::weaksignal::fec
#endif

HWY_BEFORE_NAMESPACE();
namespace gr::weaksignal::fec::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/*!
 * The first pattern from \p first to \p end whose cost, on top of the disagreements \p wrong, seems
 * to be below \p bound; else \p end. The bits of a word are about equally reliable, so a count will
 * do.
 */
size_t next_promising(
    const pattern_table& table, const uint32_t* wrong, float bound, size_t first, size_t end)
{
    const hn::ScalableTag<float> tag;
    const hn::RebindToUnsigned<decltype(tag)> word_tag;
    const hn::RebindToSigned<decltype(tag)> count_tag;
    for (size_t at = first; at < end; at += hn::Lanes(tag)) {
        auto cost = hn::LoadU(tag, &table.costs[at]);
        for (size_t word = 0; word < table.mean_costs.size(); ++word) {
            const auto turned = hn::LoadU(word_tag, &table.turned[word * table.stride + at]);
            const auto count = hn::PopulationCount(hn::Xor(turned, hn::Set(word_tag, wrong[word])));
            cost = hn::MulAdd(hn::ConvertTo(tag, hn::BitCast(count_tag, count)),
                              hn::Set(tag, table.mean_costs[word]), cost);
        }
        const intptr_t lane = hn::FindFirstTrue(tag, hn::Lt(cost, hn::Set(tag, bound)));
        if (lane >= 0)
            return std::min(end, at + lane);
    }
    return end;
}

} // namespace gr::weaksignal::fec::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::weaksignal::fec {

HWY_EXPORT(next_promising);

namespace {

constexpr size_t most_errors = 10;
constexpr float largest_reliability = 1e6;

//! The cost below which there are about \p trials subsets of the ascending \p costs.
float cost_limit(const std::vector<float>& costs, size_t trials)
{
    constexpr size_t steps = 128;
    // The subsets of the cheapest few are already enough, so the limit is below their sum.
    const size_t few = std::min<size_t>(costs.size(), 1 + std::log2(trials + 1));
    const float step = std::accumulate(costs.begin(), costs.begin() + few, 1e-6F) / steps;
    std::array<float, steps> subsets{ 1 };
    for (const float cost : costs) {
        const auto shift = static_cast<size_t>(std::clamp<float>(cost / step + 0.5F, 1, steps));
        const auto before = subsets;
        for (size_t total = shift; total < steps; ++total)
            subsets[total] += before[total - shift];
    }
    float count = 0;
    for (size_t total = 0; total < steps; ++total) {
        if (count + subsets[total] >= trials)
            return step * (total - 0.5F + (trials - count) / std::max(subsets[total], 1.0F));
        count += subsets[total];
    }
    return step * (steps + 1);
}

/*!
 * Basis bits are numbered from the least reliable. A pattern is its two lowest errors, which come
 * from a table that SIMD lanes scan, and the errors above them, which a depth-first search chooses.
 */
class search
{
public:
    search(const bit_matrix& generator, const soft_bits& word, size_t trials, size_t list_size)
        : d_word(word), d_reduced(generator), d_list_size(list_size), d_trials_left(3 * trials)
    {
        choose_basis();
        tabulate_rows();
        d_limit = cost_limit(d_basis_costs, trials);
        tabulate_patterns();
    }

    std::vector<near_codeword> run()
    {
        scan(0, 0, d_pairs.size());
        descend(0, 0, d_basis.size());
        std::vector<near_codeword> list;
        list.reserve(d_best.size());
        for (const found& each : d_best)
            list.push_back({ codeword_of(each), each.distance });
        return list;
    }

private:
    struct found {
        float distance;
        size_t error_count;
        std::array<uint32_t, most_errors> errors;
    };

    float reliability(size_t place) const
    {
        return std::isnan(d_word[place]) ? 0
                                         : std::min(std::abs(d_word[place]), largest_reliability);
    }

    void choose_basis()
    {
        std::vector<std::pair<float, uint32_t>> ranked(d_word.size());
        for (uint32_t place = 0; place < ranked.size(); ++place)
            ranked[place] = { -reliability(place), place };
        std::sort(ranked.begin(), ranked.end());
        std::vector<uint32_t> order(ranked.size());
        std::transform(ranked.begin(), ranked.end(), order.begin(),
                       [](auto each) { return each.second; });
        d_basis = d_reduced.reduce(order);

        auto pivot = d_basis.begin();
        for (const uint32_t place : order) {
            if (pivot != d_basis.end() && place == *pivot) {
                ++pivot;
            } else {
                d_others.push_back(place);
                d_other_costs.push_back(reliability(place));
            }
        }
        std::reverse(d_basis.begin(), d_basis.end());
        for (const uint32_t place : d_basis)
            d_basis_costs.push_back(reliability(place));
    }

    size_t row_of(size_t basis_bit) const { return d_basis.size() - 1 - basis_bit; }

    //! The other bits that each basis bit turns, and those that disagree when none is in error.
    void tabulate_rows()
    {
        d_words = (d_others.size() + 31) / 32;
        d_rows.resize((d_basis.size() + 1) * d_words); // the last row stands for no error
        d_wrong.resize((most_errors + 1) * d_words + 1);
        for (size_t other = 0; other < d_others.size(); ++other) {
            const size_t word = other / 32;
            const uint32_t place = d_others[other];
            for (size_t bit = 0; bit < d_basis.size(); ++bit)
                d_rows[bit * d_words + word] |= uint32_t{ d_reduced.at(row_of(bit), place) }
                                                << (other % 32);
            d_wrong[word] |= uint32_t{ d_word[place] > 0 } << (other % 32);
        }
        for (size_t bit = 0; bit < d_basis.size(); ++bit)
            for (size_t word = 0; word < d_words; ++word)
                d_wrong[word] ^= d_word[d_basis[bit]] > 0 ? d_rows[bit * d_words + word] : 0;
    }

    //! Pairs in the order of their higher bit, then single errors, then no error.
    void tabulate_patterns()
    {
        const auto none = static_cast<uint32_t>(d_basis.size());
        d_pairs_below.push_back(0);
        for (uint32_t high = 0; high < none; ++high) {
            for (uint32_t low = 0;
                 low < high && d_basis_costs[low] + d_basis_costs[high] <= d_limit; ++low)
                d_pairs.push_back({ low, high });
            d_pairs_below.push_back(d_pairs.size());
        }
        for (uint32_t low = 0; low <= none; ++low)
            d_pairs.push_back({ low, none });
        d_basis_costs.push_back(0);

        d_table.stride = d_pairs.size() + pattern_table::padding;
        d_table.costs.resize(d_table.stride);
        d_table.turned.resize(d_words * d_table.stride);
        for (size_t at = 0; at < d_pairs.size(); ++at) {
            const auto [low, high] = d_pairs[at];
            d_table.costs[at] = d_basis_costs[low] + d_basis_costs[high];
            for (size_t word = 0; word < d_words; ++word)
                d_table.turned[word * d_table.stride + at] =
                    d_rows[low * d_words + word] ^ d_rows[high * d_words + word];
        }
        // A last word of a few bits, the least reliable of all, is not worth counting.
        for (size_t first = 0; first + 8 <= d_others.size(); first += 32) {
            const size_t count = std::min<size_t>(32, d_others.size() - first);
            const auto costs = d_other_costs.begin() + first;
            // The right codeword's disagreements lean to the cheaper end of a word.
            d_table.mean_costs.push_back(0.9F * std::accumulate(costs, costs + count, 0.0F) /
                                         count);
        }
    }

    //! Adds to the \p depth errors chosen so far each further one below basis bit \p end.
    void descend(size_t depth, float cost, size_t end)
    {
        if (depth + 2 == most_errors)
            return;
        size_t reach = end; // the pairs below it are, on the whole, within the limit
        for (size_t bit = 2; bit < end && d_trials_left > 0; ++bit) {
            const float total = cost + d_basis_costs[bit];
            while (reach >= 2 && total + d_basis_costs[reach - 1] + d_basis_costs[(reach - 1) / 3] >
                                     std::min(d_limit, d_bound))
                --reach;
            if (reach < 2)
                return;
            d_errors[depth] = bit;
            for (size_t word = 0; word < d_words; ++word)
                d_wrong[(depth + 1) * d_words + word] =
                    d_wrong[depth * d_words + word] ^ d_rows[bit * d_words + word];
            scan(depth + 1, total, d_pairs_below[std::min(bit, reach)]);
            descend(depth + 1, total, bit);
        }
    }

    void scan(size_t depth, float cost, size_t end)
    {
        const uint32_t* const wrong = &d_wrong[depth * d_words];
        d_trials_left -= end;
        for (size_t at = 0;
             (at = HWY_DYNAMIC_DISPATCH(next_promising)(d_table, wrong, d_bound - cost, at, end)) <
             end;
             ++at) {
            float distance = cost + d_table.costs[at];
            for (size_t word = 0; word < d_words; ++word)
                for (uint32_t bits = wrong[word] ^ d_table.turned[word * d_table.stride + at];
                     bits != 0; bits &= bits - 1)
                    distance += d_other_costs[32 * word + hwy::Num0BitsBelowLS1Bit_Nonzero32(bits)];
            if (distance < d_bound)
                keep(distance, depth, at);
        }
    }

    void keep(float distance, size_t depth, size_t pair)
    {
        found entry{ distance, depth, d_errors };
        for (const uint32_t bit : d_pairs[pair])
            if (bit < d_basis.size())
                entry.errors[entry.error_count++] = bit;
        const auto farther = [&](const found& other) { return other.distance > distance; };
        d_best.insert(std::find_if(d_best.begin(), d_best.end(), farther), entry);
        if (d_best.size() > d_list_size)
            d_best.pop_back();
        if (d_best.size() == d_list_size)
            d_bound = d_best.back().distance;
    }

    std::vector<uint8_t> codeword_of(const found& entry)
    {
        if (d_unflipped.empty()) {
            d_unflipped.resize(d_reduced.words_per_row());
            for (size_t bit = 0; bit < d_basis.size(); ++bit)
                if (d_word[d_basis[bit]] > 0)
                    add_row(bit, d_unflipped);
        }
        std::vector<uint64_t> packed = d_unflipped;
        for (size_t error = 0; error < entry.error_count; ++error)
            add_row(entry.errors[error], packed);
        std::vector<uint8_t> bits(d_word.size());
        for (size_t place = 0; place < bits.size(); ++place)
            bits[place] = (packed[place / 64] >> (place % 64)) & 1;
        return bits;
    }

    void add_row(size_t basis_bit, std::vector<uint64_t>& sum) const
    {
        std::transform(sum.begin(), sum.end(), d_reduced.row(row_of(basis_bit)), sum.begin(),
                       std::bit_xor<>());
    }

    const soft_bits& d_word;
    bit_matrix d_reduced;
    const size_t d_list_size;
    int64_t d_trials_left; // ends the search where costs are equal, and so no limit parts them

    std::vector<uint32_t> d_basis;  // places in the word, least reliable first
    std::vector<uint32_t> d_others; // most reliable first
    std::vector<float> d_basis_costs;
    std::vector<float> d_other_costs;
    size_t d_words = 0;           // of 32 other bits
    std::vector<uint32_t> d_rows; // [basis bit][word]
    float d_limit = 0;            // of a pattern's cost in the basis

    std::vector<std::array<uint32_t, 2>> d_pairs;
    std::vector<size_t> d_pairs_below; // how many lie wholly below each basis bit
    pattern_table d_table;

    std::array<uint32_t, most_errors> d_errors{};
    std::vector<uint32_t> d_wrong; // [depth][word]
    std::vector<found> d_best;
    float d_bound = std::numeric_limits<float>::max();
    std::vector<uint64_t> d_unflipped;
};

} // namespace

bit_matrix
generator_of(size_t information_bits,
             const std::function<std::vector<uint8_t>(const std::vector<uint8_t>&)>& encode)
{
    std::vector<uint8_t> unit(information_bits);
    bit_matrix generator(information_bits, encode(unit).size());
    for (size_t row = 0; row < information_bits; ++row) {
        unit[row] = 1;
        const std::vector<uint8_t> codeword = encode(unit);
        unit[row] = 0;
        for (size_t place = 0; place < codeword.size(); ++place)
            if (codeword[place] != 0)
                generator.flip(row, place);
    }
    return generator;
}

bit_matrix generator_of(const ldpc_code& code)
{
    const ldpc_encoder encoder(code);
    return generator_of(encoder.information_places().size(),
                        [&](const std::vector<uint8_t>& bits) { return encoder.encode(bits); });
}

std::vector<near_codeword> nearest_codewords(const bit_matrix& generator,
                                             const soft_bits& word,
                                             size_t trials,
                                             size_t list_size)
{
    if (word.size() != generator.columns())
        throw std::invalid_argument(
            fmt::format("the code has {} bits, not {}", generator.columns(), word.size()));
    if (list_size == 0)
        return {};
    return search(generator, word, trials, list_size).run();
}

} // namespace gr::weaksignal::fec
#endif

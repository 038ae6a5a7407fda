// SPDX-License-Identifier: GPL-3.0-or-later

#include "fec/sequential.h"

#include <algorithm>
#include <cmath>

#include <stdexcept>

namespace gr::weaksignal::fec {
namespace {

constexpr int most_symbol_bits = 3;
constexpr float units_per_nat = 64;
constexpr int bucket_units = 16;
constexpr int lowest_metric = -48 * 64, highest_metric = 160 * 64;
constexpr int choice_cost = 44; // Fano's bias: ln 2 for each message bit

// A set of message bits: the first 64, and the rest.
struct bit_set {
    uint64_t head = 0;
    uint8_t rest = 0;

    static bit_set only(int bit)
    {
        return bit < 64 ? bit_set{ uint64_t{ 1 } << bit, 0 }
                        : bit_set{ 0, static_cast<uint8_t>(1 << (bit - 64)) };
    }
    void add(const bit_set& other)
    {
        head |= other.head;
        rest |= other.rest;
    }
    int parity(uint64_t of_head, uint8_t of_rest) const
    {
        return __builtin_parityll((head & of_head) ^ (rest & of_rest));
    }
};

struct path {
    uint64_t head = 0;
    uint32_t next = 0; // in its bucket; 0 ends the list
    int16_t metric = 0;
    uint8_t rest = 0, depth = 0;
};

// The metric of one coded bit, by its own value and those of the earlier bits of its symbol.
struct coded_bit {
    int count = 0;
    bit_set sources[most_symbol_bits];
    int flip = 0; // how the index changes if the newest message bit is 1
    int16_t metrics[1 << most_symbol_bits] = {};

    int index(const path& from) const
    {
        int value = 0;
        for (int i = 0; i < count; ++i)
            value |= sources[i].parity(from.head, from.rest) << i;
        return value;
    }
};

std::vector<bit_set> sources_of_coded_bits(int message_bits)
{
    const std::vector<uint8_t> response = convolve({ 1 });
    std::vector<bit_set> sources(convolved_length(message_bits));
    for (int bit = 0; bit < message_bits; ++bit)
        for (size_t i = 0; i < response.size(); ++i)
            if (response[i] != 0)
                sources[2 * bit + i].add(bit_set::only(bit));
    return sources;
}

// The log of the mean ratio of the values that have the bits of `index` at the first of `shifts`.
float marginal(
    const float* ratios, int bits, const std::vector<int>& shifts, size_t known, int index)
{
    float sum = 0;
    for (int value = 0; value < 1 << bits; ++value) {
        bool fits = true;
        for (size_t i = 0; i < known; ++i)
            fits &= (value >> shifts[i] & 1) == (index >> i & 1);
        sum += fits ? std::exp(ratios[value]) : 0;
    }
    return std::log(sum / (1 << (bits - known)));
}

std::vector<coded_bit> make_metrics(const soft_symbols& soft, int message_bits)
{
    const std::vector<bit_set> sources = sources_of_coded_bits(message_bits);
    const std::vector<uint8_t> places = interleaved_places(sources.size());
    std::vector<coded_bit> table(sources.size()), latest(sources.size());
    std::vector<std::vector<int>> shifts(sources.size());
    for (size_t i = 0; i < table.size(); ++i) {
        const size_t symbol = places[i] / soft.bits;
        coded_bit& bit = latest[symbol];
        bit.sources[bit.count++] = sources[i];
        shifts[symbol].push_back(soft.bits - 1 - places[i] % soft.bits);
        const float* ratios = &soft.ratios[symbol << soft.bits];
        for (int index = 0; index < 1 << bit.count; ++index)
            bit.metrics[index] =
                std::lround(units_per_nat *
                            (marginal(ratios, soft.bits, shifts[symbol], bit.count, index) -
                             marginal(ratios, soft.bits, shifts[symbol], bit.count - 1, index)));
        table[i] = bit;
        if (static_cast<int>(i / 2) < message_bits) {
            const bit_set newest = bit_set::only(i / 2);
            table[i].flip = bit.index({ newest.head, 0, 0, newest.rest });
        }
    }
    return table;
}

// Paths by metric, the newest first among near equals.
class path_stack
{
public:
    // Pages that are never reached cost nothing, whereas growing would hold two copies.
    explicit path_stack(size_t most) { d_paths.reserve(most + 2); }

    void push(const path& waiting)
    {
        if (waiting.metric < lowest_metric)
            return;
        uint32_t place = d_free;
        if (place != 0) {
            d_free = d_paths[place].next;
        } else {
            place = d_paths.size();
            d_paths.emplace_back();
        }
        const int bucket = bucket_of(waiting);
        d_paths[place] = waiting;
        d_paths[place].next = d_buckets[bucket];
        d_buckets[bucket] = place;
        d_top = std::max(d_top, bucket);
    }

    bool pop(path& best)
    {
        while (d_top >= 0 && d_buckets[d_top] == 0)
            --d_top;
        if (d_top < 0)
            return false;
        const uint32_t place = d_buckets[d_top];
        best = d_paths[place];
        d_buckets[d_top] = best.next;
        d_paths[place].next = d_free;
        d_free = place;
        return true;
    }

    bool would_lead(const path& other) const
    {
        return other.metric >= lowest_metric && bucket_of(other) >= d_top;
    }

private:
    static int bucket_of(const path& of)
    {
        return (std::min<int>(of.metric, highest_metric) - lowest_metric) / bucket_units;
    }

    std::vector<path> d_paths{ 1 };
    std::vector<uint32_t> d_buckets =
        std::vector<uint32_t>((highest_metric - lowest_metric) / bucket_units + 1);
    uint32_t d_free = 0;
    int d_top = -1;
};

// Moves `best` along its likelier branch, and leaves the other on the stack.
void extend(path& best, const coded_bit* pair, int message_bits, path_stack& stack)
{
    const int first = pair[0].index(best), second = pair[1].index(best), bit = best.depth++;
    path other = best;
    best.metric += pair[0].metrics[first] + pair[1].metrics[second];
    if (bit >= message_bits)
        return;
    const bit_set one = bit_set::only(bit);
    other.head |= one.head;
    other.rest |= one.rest;
    other.metric += pair[0].metrics[first ^ pair[0].flip] + pair[1].metrics[second ^ pair[1].flip] -
                    choice_cost;
    best.metric -= choice_cost;
    if (other.metric > best.metric)
        std::swap(best, other);
    stack.push(other);
}

} // namespace

std::optional<sequential_decoding> decode_sequentially(const soft_symbols& soft,
                                                       int message_bits,
                                                       uint64_t most_steps,
                                                       const message_test& accept)
{
    if (message_bits < 1 || message_bits > most_convolved_bits || soft.bits < 1 ||
        soft.bits > most_symbol_bits ||
        (soft.ratios.size() >> soft.bits) * soft.bits < convolved_length(message_bits))
        throw std::invalid_argument("the received symbols do not fit the convolutional code");
    const std::vector<coded_bit> table = make_metrics(soft, message_bits);
    path_stack stack(most_steps);
    path best;
    for (uint64_t step = 1; step <= most_steps; ++step) {
        if (best.depth < message_bits + convolutional_tail) {
            extend(best, &table[2 * best.depth], message_bits, stack);
            if (stack.would_lead(best))
                continue;
            stack.push(best);
        } else {
            sequential_decoding found{ {},
                                       (best.metric + message_bits * choice_cost) / units_per_nat,
                                       step };
            for (int bit = 0; bit < message_bits; ++bit)
                found.message.push_back(bit_set::only(bit).parity(best.head, best.rest));
            if (accept(found.message, found.score))
                return found;
        }
        if (!stack.pop(best))
            break;
    }
    return std::nullopt;
}

} // namespace gr::weaksignal::fec

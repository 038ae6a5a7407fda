// SPDX-License-Identifier: GPL-3.0-or-later

#include "fec/ldpc.h"

#include <fmt/core.h>

#include <algorithm>
#include <bitset>
#include <numeric>
#include <stdexcept>

namespace gr::weaksignal::fec {

ldpc_code::ldpc_code(size_t length, std::vector<check> checks)
    : d_length(length), d_checks(std::move(checks))
{
    for (size_t index = 0; index < d_checks.size(); ++index) {
        check& places = d_checks[index];
        std::sort(places.begin(), places.end());
        if (places.empty() || places.back() >= length ||
            std::adjacent_find(places.begin(), places.end()) != places.end())
            throw std::invalid_argument(fmt::format(
                "parity check {} must name one or more different bits below {}", index, length));
    }
}

bool ldpc_code::is_codeword(const std::vector<uint8_t>& bits) const
{
    const auto even = [&](const check& places) {
        unsigned sum = 0;
        for (const uint32_t place : places)
            sum ^= bits[place];
        return sum == 0;
    };
    return bits.size() == d_length && std::all_of(d_checks.begin(), d_checks.end(), even);
}

ldpc_encoder::ldpc_encoder(const ldpc_code& code) : d_reduced(code.checks().size(), code.length())
{
    for (size_t row = 0; row < d_reduced.rows(); ++row)
        for (const uint32_t place : code.checks()[row])
            d_reduced.flip(row, place);
    std::vector<uint32_t> last_first(code.length());
    std::iota(last_first.rbegin(), last_first.rend(), 0);
    d_parity = d_reduced.reduce(last_first);
    std::set_difference(last_first.rbegin(), last_first.rend(), d_parity.rbegin(), d_parity.rend(),
                        std::back_inserter(d_information));
}

std::vector<uint8_t> ldpc_encoder::encode(const std::vector<uint8_t>& information) const
{
    if (information.size() != d_information.size())
        throw std::invalid_argument(fmt::format("the code takes {} information bits, not {}",
                                                d_information.size(), information.size()));
    std::vector<uint8_t> codeword(d_reduced.columns());
    bit_matrix packed(1, codeword.size());
    for (size_t i = 0; i < information.size(); ++i) {
        codeword[d_information[i]] = information[i] != 0;
        if (information[i] != 0)
            packed.flip(0, d_information[i]);
    }
    for (size_t row = 0; row < d_parity.size(); ++row) {
        uint64_t sum = 0;
        for (size_t word = 0; word < packed.words_per_row(); ++word)
            sum ^= d_reduced.row(row)[word] & packed.row(0)[word];
        codeword[d_parity[row]] = std::bitset<64>(sum).count() & 1;
    }
    return codeword;
}

} // namespace gr::weaksignal::fec

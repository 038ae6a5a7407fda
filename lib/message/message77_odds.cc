// SPDX-License-Identifier: GPL-3.0-or-later

#include "message/message77_odds.h"

#include "io/text.h"
#include "message/message77_fields.h"
#include "message/typed_text.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gr::weaksignal::message {

namespace {

using namespace fields77;

// All shares are rough estimates. Those of each choice add up to at most 1, on which the
// decoders' bound on false decodes rests; a poor share only costs sensitivity.
constexpr std::array<float, 8> usual_shares = { 0.015, 0.94, 0.01, 0.004, 0.03, 0.001, 0, 0 };
constexpr float usual_weight = 20; // in messages
constexpr float memory = 200;      // messages
constexpr float nats_per_bit = 0.693147F;

//! What stands before the last digit in the calls of the countries with the most stations.
bool is_busy_prefix(const std::string& prefix)
{
    static const auto busy = io::words(
        "2E 4X 4Z 7K 7L 7M 7N 9A 9M AA AB AC AD AE AF AG AI AJ AK BA BD BG BH BI BV CA CE CM CO CT "
        "CX "
        "DB DC DD DF DG DH DJ DK DL DM DO DS DU E2 E7 EA EB EC EI ER ES EU EW GI GM GW HA HB HG HI "
        "HK HL HS IK IN IS IT IU IV IW IZ JA JE JF JG JH JI JJ JK JL JM JN JO JP JQ JR JS KA KB KC "
        "KD "
        "KE KF KG KH KI KJ KK KL KM KN KO KP KQ LA LB LU LW LX LY LZ MI MM MW NA NC ND NE NK NN NP "
        "NR NS NT NU NW NX NY OE OH OK OM ON OZ PA PC PD PE PP PU PY RA RC RD RK RL RM RN RU RV RW "
        "RX RZ S5 SA SM SN SO SP SQ SV TA UA UB UN UR US UT UW UX UY VA VE VK VU WA WB WD WP WW XE "
        "YB "
        "YC YD YL YO YT YU YV ZL ZS");
    return std::binary_search(busy.begin(), busy.end(), prefix);
}

float standard_call_share(const std::string& call)
{
    const size_t digit = call.find_last_of(decimal);
    const std::string prefix = call.substr(0, digit);
    float share = 0.05F / 1200;
    if (digit == 1 && std::string_view("FGIKMNRW").find(call[0]) != std::string_view::npos)
        share = 0.22F / 8;
    else if (is_busy_prefix(prefix))
        share = 0.72F / 192;
    constexpr std::array<float, 3> suffix_shares = { 0.05F / 26, 0.35F / 676, 0.6F / 17576 };
    return share * 0.1F * suffix_shares.at(call.size() - digit - 2);
}

float grid_share(uint32_t grid)
{
    const uint32_t latitude =
        grid / 100 % 18; // the second letter; few live south of E or north of P
    return (latitude >= 4 && latitude <= 15 ? 0.99F / 12 : 0.01F / 6) * 18 / grid_count;
}

float ending_share(bool calling, bool roger, uint32_t last)
{
    if (calling)
        return last == g15_blank ? 0.04F : 0.96F * grid_share(last);
    if (last == g15_grid_rr73 || last == g15_73)
        return roger ? 1e-5F : 0.1F;
    if (last < grid_count)
        return (roger ? 0.005F : 0.4F) * grid_share(last);
    if (last < g15_73)
        return roger ? 1e-5F : 0.015F;
    const bool usual = last >= pack_report(-26) && last <= pack_report(13);
    return usual ? 0.33F / 80 : 0.015F / 122;
}

float standard_surprisal(const payload77& bits, unsigned type)
{
    reader fields(bits);
    const auto first = fields.get(28);
    const bool first_flag = fields.get(1);
    const auto second = fields.get(28);
    const bool second_flag = fields.get(1);
    const bool roger = fields.get(1);
    // Type 2 is sent for the sake of a /P, while /R is rare outside VHF contests.
    constexpr float flag_shares[2][3] = { { 0.995F, 0.002F, 0.001F }, { 0.001F, 0.48F, 0.03F } };
    const bool calling = first >= c28_cq && first < c28_unused;
    return call_surprisal(first) + call_surprisal(second) -
           std::log(flag_shares[type - 1][first_flag + second_flag] *
                    ending_share(calling, roger, fields.get(15)));
}

float nonstandard_surprisal(const payload77& bits, const std::string& call)
{
    const bool calling = bits[type_at - 1];
    const bool own_hash = reader(bits).get(12) == hash_call(call, 12);
    const float rest = calling ? (own_hash && reader(bits, 70).get(3) == 0 ? 2 : 22) : 16;
    const float shape = looks_like_call(call) ? 2.2F : 12; // with the choice of a length
    return nats_per_bit * rest + shape + call.size() * std::log(37.0F);
}

} // namespace

void traffic77::count(const payload77& bits)
{
    for (float& each : d_counts)
        each *= 1 - 1 / memory;
    ++d_counts[reader(bits, type_at).get(3)];
}

float traffic77::share(unsigned type) const
{
    return (usual_weight * usual_shares.at(type) + d_counts.at(type)) /
           std::accumulate(d_counts.begin(), d_counts.end(), usual_weight);
}

float call_surprisal(uint32_t c28)
{
    if (c28 == c28_cq)
        return -std::log(0.15F);
    if (c28 == c28_cq_letters + read_number("DX", blank_or_letter))
        return -std::log(0.015F);
    if (c28 < c28_cq_letters + 27 * 27) // DE, QRZ, and CQ with digits or up to two letters
        return -std::log(0.005F / 1732);
    if (c28 < c28_unused)
        return -std::log(0.01F / c28_unused);
    const auto call = unpack_standard_call(c28);
    return -std::log(call ? 0.79F * standard_call_share(*call)
                          : 0.03F / (c28_standard - c28_hashed));
}

float surprisal(const payload77& bits, const message77& message, const traffic77& traffic)
{
    const unsigned type = reader(bits, type_at).get(3);
    const float of_type = -std::log(traffic.share(type));
    const auto two_calls = [&](size_t first) {
        return call_surprisal(reader(bits, first).get(28)) +
               call_surprisal(reader(bits, first + 28).get(28));
    };
    switch (message.type) {
    case type77::standard:
        return of_type + standard_surprisal(bits, type);
    case type77::nonstandard:
        return of_type + nonstandard_surprisal(bits, message.calls.at(0));
    case type77::roundup:
        return of_type + two_calls(1) + 18 * nats_per_bit;
    case type77::dxpedition:
    case type77::field_day:
        return of_type + two_calls(0) + (3 + 15) * nats_per_bit;
    case type77::free_text:
        return of_type + (1 + 71) * nats_per_bit;
    case type77::wspr:
        return of_type + (6 + 50) * nats_per_bit;
    case type77::telemetry:
        return of_type + (6 + 71) * nats_per_bit;
    default:
        return of_type + 74 * nats_per_bit;
    }
}

float beacon_surprisal(const payload77& bits)
{
    constexpr float usual_form = 0.8, powers = 19;
    reader fields(bits);
    const auto call = fields.get(28), grid = fields.get(15);
    const bool has_locator_and_power = reader(bits, 48).get(2) == 0;
    return has_locator_and_power
               ? call_surprisal(call) - std::log(usual_form * grid_share(grid) / powers)
               : 50 * nats_per_bit - std::log(1 - usual_form);
}

} // namespace gr::weaksignal::message

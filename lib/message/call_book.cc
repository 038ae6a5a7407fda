// SPDX-License-Identifier: GPL-3.0-or-later

#include "message/call_book.h"

#include "message/message77_fields.h"

#include <algorithm>

namespace gr::weaksignal::message {

bool is_hashable(std::string_view call)
{
    return !call.empty() && call.size() <= fields77::longest_call &&
           call.find_first_not_of(fields77::call_alphabet.substr(1)) == std::string_view::npos;
}

uint32_t hash_call(std::string_view call, unsigned width)
{
    constexpr uint64_t multiplier = 47055833459;
    std::string padded(call);
    padded.resize(fields77::longest_call, ' ');
    return (multiplier * fields77::read_number(padded, fields77::call_alphabet)) >> (64 - width);
}

void call_book::remember(const std::string& call)
{
    if (!is_hashable(call))
        return;
    const auto same = [&](const entry& known) { return known.call == call; };
    d_entries.erase(std::remove_if(d_entries.begin(), d_entries.end(), same), d_entries.end());
    d_entries.push_front({ hash_call(call, 22), call });
    if (d_entries.size() > capacity)
        d_entries.pop_back();
}

std::optional<std::string> call_book::find(uint32_t hash, unsigned width) const
{
    for (const entry& known : d_entries)
        if (known.hash22 >> (22 - width) == hash)
            return known.call;
    return std::nullopt;
}

} // namespace gr::weaksignal::message

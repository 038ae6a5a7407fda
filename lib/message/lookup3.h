// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <string_view>

namespace gr::weaksignal::message {

//! Bob Jenkins's lookup3 hash, with the seed that WSPR and MSK144 give it for call signs.
uint32_t lookup3(std::string_view key);

} // namespace gr::weaksignal::message

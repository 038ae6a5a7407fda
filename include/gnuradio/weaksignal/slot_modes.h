// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/weaksignal/api.h>

#include <cstdint>
#include <string>
#include <vector>

namespace gr::weaksignal {

//! The length of a slotted mode's time slot, in seconds.
WEAKSIGNAL_API double slot_period(const std::string& mode);

//! Every channel tone of a message, sync included.
WEAKSIGNAL_API std::vector<uint8_t> slot_tones(const std::string& mode, const std::string& text);

} // namespace gr::weaksignal

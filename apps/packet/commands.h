// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "apps/family.h"

namespace gr::weaksignal::apps {

subcommand packet_encode();
subcommand packet_decode();

//! The lines of a text that are neither blank nor comments, without a leading "[0] " or the like.
std::vector<std::string> packet_lines(const std::string& text);

} // namespace gr::weaksignal::apps

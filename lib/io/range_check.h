// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <fmt/core.h>

#include <stdexcept>

namespace gr::weaksignal::io {

//! Throws std::invalid_argument, naming the setting, unless it is a number within the range.
inline void check_range(const char* name, double value, double lowest, double highest)
{
    if (!(value >= lowest && value <= highest))
        throw std::invalid_argument(
            fmt::format("the {} is {}; use {} to {}", name, value, lowest, highest));
}

} // namespace gr::weaksignal::io

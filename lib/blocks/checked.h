// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/range_check.h"

namespace gr::weaksignal::blocks {

//! Returns \p value, or throws std::invalid_argument with its name and range.
template <class Number>
Number checked(const char* name, Number value, double lowest, double highest)
{
    io::check_range(name, value, lowest, highest);
    return value;
}

} // namespace gr::weaksignal::blocks

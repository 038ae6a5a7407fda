// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <vector>

namespace gr::weaksignal::message {

constexpr size_t most_stations = 200000;

struct station {
    std::string call;
    std::string grid; //!< four characters
};

struct station_list {
    std::vector<station> stations; //!< sorted, each once
    //! What was wrong with the first lines that were skipped, and how many more there were.
    std::vector<std::string> complaints;
};

//! Reads a CALL3.TXT in any encoding. Throws if it cannot be read or names no station.
station_list read_station_list(const std::string& path);

} // namespace gr::weaksignal::message

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/json_line.h"
#include "slotted/slot.h"

namespace gr::weaksignal::slotted {

//! A line as WSJT-X's decoder prints it: UTC, SNR, DT, frequency, mark, text and flags.
//! For WSPR it is wsprd's: UTC, SNR, DT, MHz, drift, text and flags.
std::string text_line(const mode& row, const decode& found);

//! Adds a decode's fields to a JSON object.
io::json_line& add_fields(io::json_line& object, const mode& row, const decode& found);

//! strftime of a Unix time.
std::string format_utc(double utc_s, const char* format);

//! "2024-01-31T12:00:07.5Z", to half a second.
std::string iso_utc(double utc_s);

//! The Unix time in a name that holds yymmdd_hhmm or yymmdd_hhmmss, as WSJT-X's recordings do.
std::optional<double> time_in_name(const mode& row, const std::string& path);

} // namespace gr::weaksignal::slotted

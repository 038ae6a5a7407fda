// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/input_file.h"

#include <string>
#include <system_error>

namespace gr::weaksignal::apps {

//! Standard output cannot be written. Unlike a bad file, this ends the command.
class output_error : public std::system_error
{
public:
    explicit output_error(std::error_code cause) : system_error(cause, "cannot write the results")
    {
    }
};

//! Writes one line of results to standard output at once; throws if it cannot be written.
void print_line(const std::string& line);
//! The same for a part of a line, which may wait for the rest.
void print_part(const std::string& text);

//! Writes a remark or an error to standard error, with any control characters made harmless.
void print_remark(const std::string& text);

//! Prints each remark only once, for a file that is read several times.
io::remark_sink distinct_remarks();

//! Shows how far a file has been read, if standard error is a terminal. Any other line clears it.
void show_progress(const std::string& path, double share);
void clear_progress();

//! The words for an exception.
std::string cause_of(const std::exception& error);
bool is_closed_pipe(const std::exception& error);

} // namespace gr::weaksignal::apps

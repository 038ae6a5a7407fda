// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace gr::weaksignal::apps {

//! Writes one line of results to standard output at once; throws if it cannot be written.
void print_line(const std::string& line);

//! Writes a remark or an error to standard error, with any control characters made harmless.
void print_remark(const std::string& text);

//! Shows how far a file has been read, if standard error is a terminal. Any other line clears it.
void show_progress(const std::string& path, double share);

/*!
 * Runs \p decode on each file; a directory stands for the files in it that have one of the
 * \p extensions. A file that fails is reported and the rest go on. Returns the exit status.
 */
int for_each_file(const std::vector<std::string>& paths,
                  const std::function<void(const std::string&)>& decode,
                  const std::vector<std::string>& extensions = { ".wav", ".flac", ".ogg", ".opus",
                                                                 ".mp3" });

} // namespace gr::weaksignal::apps

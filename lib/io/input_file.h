// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <string>

namespace gr::weaksignal::io {

//! Streams bytes from a file or "-". A failure is a std::runtime_error with the name and cause.
class input_file
{
public:
    explicit input_file(std::string path);
    ~input_file();
    input_file(const input_file&) = delete;
    input_file& operator=(const input_file&) = delete;

    //! Waits for at least one byte and returns how many came; 0 is the end.
    size_t read(void* bytes, size_t most);

    //! From 0 to 1; always 0 for a pipe.
    double share_read() const;

private:
    [[noreturn]] void fail() const;

    std::string d_path;
    int d_descriptor;
    uint64_t d_size = 0, d_read = 0;
};

} // namespace gr::weaksignal::io

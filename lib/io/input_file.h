// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace gr::weaksignal::io {

//! Takes a reader's doubts about a file that it goes on reading. Each names the file.
using remark_sink = std::function<void(const std::string&)>;

//! Whether this can be read only once: "-", a pipe or a device.
bool is_stream(const std::string& path);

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

    //! Waits for \p count bytes; fewer come only at the end.
    size_t read_fully(void* bytes, size_t count);

    const std::string& path() const { return d_path; }
    int descriptor() const { return d_descriptor; }
    //! In bytes; none for a pipe.
    std::optional<uint64_t> size() const { return d_size; }
    //! From 0 to 1; always 0 for a pipe.
    double share_read() const;

private:
    [[noreturn]] void fail(int cause) const;

    std::string d_path;
    int d_descriptor;
    std::optional<uint64_t> d_size;
    uint64_t d_read = 0;
};

} // namespace gr::weaksignal::io

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>

namespace gr::weaksignal::io {

/*!
 * A log that only ever gains whole entries. Nothing is buffered, so a killed process loses none,
 * and several processes may share one file. A failure is a std::system_error with the name and
 * cause.
 */
class append_file
{
public:
    explicit append_file(std::string path);
    ~append_file();
    append_file(const append_file&) = delete;
    append_file& operator=(const append_file&) = delete;

    //! Adds the line end. If the disk fills up, the part that was written is taken back.
    void write_line(const std::string& line);
    //! The same for any bytes, to which nothing is added.
    void write(std::string_view bytes);

private:
    void append(std::string bytes, bool starts_line);
    [[noreturn]] void fail(int cause) const;

    std::string d_path;
    int d_descriptor;
};

} // namespace gr::weaksignal::io

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gr::weaksignal::io {

/*!
 * A file that appears under its name only when it is whole.
 *
 * Until commit() it has no name at all where the file system allows that, so not even a killed
 * process leaves part of one. "-" is standard output; that, pipes and devices are written
 * directly. Every failure is a std::system_error that names the file and the cause.
 */
class output_file
{
public:
    explicit output_file(std::string path);
    ~output_file();
    output_file(const output_file&) = delete;
    output_file& operator=(const output_file&) = delete;

    void write(const void* bytes, size_t count);
    void write(std::string_view bytes) { write(bytes.data(), bytes.size()); }
    void commit() { commit_together({ this }); }

    //! For files that belong together: none appears unless all are whole.
    static void commit_together(const std::vector<output_file*>& files);
    //! For a process that is about to die: any later commit waits for ever. Safe in a signal
    //! handler.
    static void forbid_commits();
    //! Its last act: waits for a commit that has begun, and removes every temporary file.
    static void abandon_all();

    const std::string& path() const { return d_path; }
    int descriptor() const { return d_descriptor; }
    //! False for standard output, a pipe or a device.
    bool is_regular() const { return !d_target.empty(); }

private:
    [[noreturn]] void fail() const;
    void open_temporary();
    void close_whole();

    std::string d_path, d_target, d_temporary;
    int d_descriptor = -1;
};

} // namespace gr::weaksignal::io

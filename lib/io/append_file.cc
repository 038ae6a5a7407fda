// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/append_file.h"

#include "io/text.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <system_error>

namespace gr::weaksignal::io {
namespace {

// Whoever opens a pipe for reading too is never told that its real reader has gone.
int open_log(const std::string& path)
{
    if (path == "/dev/stdout")
        return dup(STDOUT_FILENO);
    const bool is_inherited = starts_with(path, "/dev/fd/") || path == "/dev/stderr";
    return open(path.c_str(), (is_inherited ? O_WRONLY : O_RDWR) | O_APPEND | O_CREAT | O_CLOEXEC,
                0666);
}

// Returns 0, or the cause of the failure.
int append_whole(int descriptor, std::string text, bool starts_line)
{
    struct stat status = {};
    const bool regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    char last = '\n';
    if (starts_line && regular && status.st_size > 0 &&
        pread(descriptor, &last, 1, status.st_size - 1) == 1 && last != '\n')
        text.insert(0, "\n"); // an editor or a power cut left the last line open
    for (size_t done = 0; done < text.size();) {
        const ssize_t count = write(descriptor, &text[done], text.size() - done);
        if (count >= 0) {
            done += count;
        } else if (const int cause = errno; cause != EINTR) {
            return regular && done > 0 && ftruncate(descriptor, status.st_size) != 0 ? errno
                                                                                     : cause;
        }
    }
    return 0;
}

} // namespace

append_file::append_file(std::string path) : d_path(std::move(path)), d_descriptor(open_log(d_path))
{
    if (d_descriptor < 0)
        fail(errno);
}

append_file::~append_file() { close(d_descriptor); }

void append_file::write_line(const std::string& line) { append(line + '\n', true); }

void append_file::write(std::string_view bytes)
{
    if (!bytes.empty())
        append(std::string(bytes), false);
}

void append_file::append(std::string bytes, bool starts_line)
{
    flock(d_descriptor, LOCK_EX); // so that taking a line back cannot take another writer's
    const int cause = append_whole(d_descriptor, std::move(bytes), starts_line);
    flock(d_descriptor, LOCK_UN);
    if (cause != 0)
        fail(cause);
}

void append_file::fail(int cause) const
{
    throw std::system_error(cause, std::generic_category(), "cannot write to " + d_path);
}

} // namespace gr::weaksignal::io

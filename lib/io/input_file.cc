// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/input_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <system_error>

namespace gr::weaksignal::io {

bool is_stream(const std::string& path)
{
    struct stat status = {};
    return path == "-" || (stat(path.c_str(), &status) == 0 &&
                           (S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode)));
}

input_file::input_file(std::string path)
    : d_path(std::move(path)),
      d_descriptor(d_path == "-" ? dup(STDIN_FILENO) : open(d_path.c_str(), O_RDONLY | O_CLOEXEC))
{
    if (d_descriptor < 0)
        fail(errno);
    struct stat status = {};
    if (fstat(d_descriptor, &status) == 0 && S_ISREG(status.st_mode))
        d_size = status.st_size;
    if (S_ISDIR(status.st_mode)) {
        close(d_descriptor);
        fail(EISDIR);
    }
}

input_file::~input_file() { close(d_descriptor); }

size_t input_file::read(void* bytes, size_t most)
{
    ssize_t count = 0;
    while ((count = ::read(d_descriptor, bytes, most)) < 0)
        if (errno != EINTR)
            fail(errno);
    d_read += count;
    return count;
}

size_t input_file::read_fully(void* bytes, size_t count)
{
    size_t done = 0;
    for (size_t more = 1; done < count && more > 0; done += more)
        more = read(static_cast<char*>(bytes) + done, count - done);
    return done;
}

double input_file::share_read() const
{
    return d_size && *d_size > 0 ? std::min(static_cast<double>(d_read) / *d_size, 1.0) : 0;
}

void input_file::fail(int cause) const
{
    throw std::system_error(cause, std::generic_category(), "cannot read " + d_path);
}

} // namespace gr::weaksignal::io

// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/input_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <system_error>

namespace gr::weaksignal::io {

input_file::input_file(std::string path)
    : d_path(std::move(path)),
      d_descriptor(d_path == "-" ? dup(STDIN_FILENO) : open(d_path.c_str(), O_RDONLY | O_CLOEXEC))
{
    if (d_descriptor < 0)
        fail();
    struct stat status = {};
    if (fstat(d_descriptor, &status) == 0 && S_ISREG(status.st_mode))
        d_size = status.st_size;
}

input_file::~input_file() { close(d_descriptor); }

size_t input_file::read(void* bytes, size_t most)
{
    ssize_t count = 0;
    while ((count = ::read(d_descriptor, bytes, most)) < 0)
        if (errno != EINTR)
            fail();
    d_read += count;
    return count;
}

double input_file::share_read() const
{
    return d_size == 0 ? 0 : std::min(static_cast<double>(d_read) / d_size, 1.0);
}

void input_file::fail() const
{
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(), "cannot read " + d_path);
}

} // namespace gr::weaksignal::io

// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/output_file.h"

#include <fmt/core.h>

#include <fcntl.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <stdexcept>

namespace gr::weaksignal::io {

namespace fs = std::filesystem;

output_file::output_file(std::string path) : d_path(std::move(path))
{
    std::error_code absent;
    if (d_path == "-") {
        d_descriptor = dup(STDOUT_FILENO);
    } else if (d_path.empty() ||
               (fs::exists(d_path, absent) && !fs::is_regular_file(d_path, absent))) {
        d_descriptor = open(d_path.c_str(), O_WRONLY | O_CLOEXEC);
    } else {
        // Following links first replaces the file that a link names, and not the link.
        const fs::path target = fs::weakly_canonical(fs::absolute(d_path), absent);
        d_target = absent ? d_path : target.string();
        if (fs::exists(d_target, absent) && access(d_target.c_str(), W_OK) != 0)
            fail();
        const fs::path folder = fs::path(d_target).parent_path();
        d_temporary = folder / fmt::format(".weaksignal-{}-{}", getpid(), static_cast<void*>(this));
#ifdef O_TMPFILE
        if (fs::exists("/proc/self/fd", absent))
            d_descriptor = open(folder.c_str(), O_RDWR | O_TMPFILE | O_CLOEXEC, 0666);
#endif
        if (d_descriptor < 0) {
            d_descriptor = open(d_temporary.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            d_named = d_descriptor >= 0;
        }
    }
    if (d_descriptor < 0)
        fail();
}

output_file::~output_file()
{
    if (d_descriptor >= 0)
        close(d_descriptor);
    if (d_named)
        unlink(d_temporary.c_str());
}

void output_file::fail() const
{
    throw std::runtime_error(fmt::format("cannot write {}: {}", d_path, std::strerror(errno)));
}

void output_file::write(const void* bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        const ssize_t written =
            ::write(d_descriptor, static_cast<const char*>(bytes) + done, count - done);
        if (written < 0 && errno != EINTR)
            fail();
        done += std::max<ssize_t>(written, 0);
    }
}

void output_file::commit()
{
    if (is_regular() && !d_named) {
        const std::string unnamed = fmt::format("/proc/self/fd/{}", d_descriptor);
        if (linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, d_temporary.c_str(), AT_SYMLINK_FOLLOW) !=
            0)
            fail();
        d_named = true;
    }
    const int closed = close(d_descriptor);
    d_descriptor = -1;
    if (closed != 0 || (is_regular() && rename(d_temporary.c_str(), d_target.c_str()) != 0))
        fail();
    d_named = false;
}

} // namespace gr::weaksignal::io

// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/output_file.h"

#include <fmt/core.h>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>
#include <mutex>
#include <set>
#include <system_error>
#include <utility>

namespace gr::weaksignal::io {
namespace {

namespace fs = std::filesystem;

// The temporary files that have a name. Signals concern the whole process, so this does too.
struct named_temporaries {
    std::mutex mutex;
    std::set<std::string> paths;
};

std::atomic<bool> is_dying = false;

named_temporaries& temporaries()
{
    static auto* const all = new named_temporaries; // never freed: a signal may come during exit
    return *all;
}

} // namespace

output_file::output_file(std::string path) : d_path(std::move(path))
{
    std::error_code absent;
    if (d_path == "-" || d_path == "/dev/stdout")
        d_descriptor = dup(STDOUT_FILENO);
    else if (d_path.empty() || (fs::exists(d_path, absent) && !fs::is_regular_file(d_path, absent)))
        d_descriptor = open(d_path.c_str(), O_WRONLY | O_CLOEXEC);
    else
        open_temporary();
    if (d_descriptor < 0)
        fail();
}

void output_file::open_temporary()
{
    // Following links first replaces the file that a link names, and not the link.
    std::error_code absent;
    const fs::path target = fs::weakly_canonical(fs::absolute(d_path), absent);
    d_target = absent ? d_path : target.string();
    struct stat old = {};
    const bool replaces = stat(d_target.c_str(), &old) == 0;
    if (replaces && access(d_target.c_str(), W_OK) != 0)
        fail();
    const mode_t mode = replaces ? old.st_mode & 0777 : 0666; // a private file stays private
    const fs::path folder = fs::path(d_target).parent_path();
    d_temporary = folder / fmt::format(".weaksignal-{}-{}", getpid(), static_cast<void*>(this));
#ifdef O_TMPFILE
    if (fs::exists("/proc/self/fd", absent))
        d_descriptor = open(folder.c_str(), O_RDWR | O_TMPFILE | O_CLOEXEC, mode);
#endif
    if (d_descriptor >= 0)
        return;
    const std::scoped_lock lock(temporaries().mutex);
    d_descriptor = open(d_temporary.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (d_descriptor >= 0)
        temporaries().paths.insert(d_temporary);
}

output_file::~output_file()
{
    if (d_descriptor >= 0)
        close(d_descriptor);
    const std::scoped_lock lock(temporaries().mutex);
    if (temporaries().paths.erase(d_temporary) > 0)
        unlink(d_temporary.c_str());
}

void output_file::fail() const
{
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(), "cannot write " + d_path);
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

void output_file::close_whole()
{
    if (is_regular()) {
        const std::scoped_lock lock(temporaries().mutex);
        const std::string unnamed = fmt::format("/proc/self/fd/{}", d_descriptor);
        if (temporaries().paths.count(d_temporary) == 0 &&
            linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, d_temporary.c_str(), AT_SYMLINK_FOLLOW) !=
                0)
            fail();
        temporaries().paths.insert(d_temporary);
    }
    if (close(std::exchange(d_descriptor, -1)) != 0)
        fail();
}

void output_file::commit_together(const std::vector<output_file*>& files)
{
    for (output_file* file : files)
        file->close_whole();
    while (is_dying)
        pause();
    const std::scoped_lock lock(temporaries().mutex);
    for (const output_file* file : files) {
        if (file->is_regular() && rename(file->d_temporary.c_str(), file->d_target.c_str()) != 0)
            file->fail();
        temporaries().paths.erase(file->d_temporary);
    }
}

void output_file::forbid_commits() { is_dying = true; }

void output_file::abandon_all()
{
    temporaries().mutex.lock();
    for (const std::string& path : temporaries().paths)
        unlink(path.c_str());
}

} // namespace gr::weaksignal::io

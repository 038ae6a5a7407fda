// SPDX-License-Identifier: GPL-3.0-or-later

#include "apps/console.h"

#include "apps/arguments.h"
#include "io/text.h"

#include <fmt/core.h>

#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>

namespace gr::weaksignal::apps {
namespace {

namespace fs = std::filesystem;

// Unlike a bad file, this ends the command.
class output_error : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

void replace_progress(const std::string& text)
{
    if (isatty(STDERR_FILENO) != 0)
        std::fputs(("\r\033[K" + text).c_str(), stderr);
}

std::vector<std::string> files_of(const std::string& path,
                                  const std::vector<std::string>& extensions)
{
    std::error_code absent;
    if (!fs::is_directory(path, absent))
        return { path };
    std::vector<std::string> files;
    for (const auto& entry : fs::directory_iterator(path)) {
        const std::string extension = io::lower(entry.path().extension());
        if (std::count(extensions.begin(), extensions.end(), extension) > 0)
            files.push_back(entry.path());
    }
    if (files.empty())
        throw std::runtime_error(path + ": a directory with no " + io::join(extensions, ", ") +
                                 " file");
    std::sort(files.begin(), files.end());
    return files;
}

bool reporting_failure(const std::function<void()>& action)
{
    try {
        action();
        return true;
    } catch (const usage_error&) {
        throw;
    } catch (const output_error&) {
        throw;
    } catch (const std::exception& error) {
        print_remark(error.what());
        return false;
    }
}

} // namespace

void print_line(const std::string& line)
{
    replace_progress("");
    if (std::puts(line.c_str()) < 0 || std::fflush(stdout) != 0)
        throw output_error(fmt::format("cannot write the results: {}", std::strerror(errno)));
}

void print_remark(const std::string& text)
{
    replace_progress("");
    std::fputs(("weaksignal: " + io::printable(text) + "\n").c_str(), stderr);
}

void show_progress(const std::string& path, double share)
{
    constexpr size_t longest_name = 60; // a line that wraps cannot be rubbed out
    const std::string name = fs::path(path).filename().string().substr(0, longest_name);
    replace_progress(fmt::format("{} {:.0f} %", io::printable(name), 100 * share));
}

int for_each_file(const std::vector<std::string>& paths,
                  const std::function<void(const std::string&)>& decode,
                  const std::vector<std::string>& extensions)
{
    if (paths.empty())
        throw usage_error("name at least one file, or - for standard input");
    bool all_read = true;
    for (const auto& path : paths) {
        std::vector<std::string> files;
        all_read &= reporting_failure([&] { files = files_of(path, extensions); });
        for (const auto& file : files)
            all_read &= reporting_failure([&] { decode(file); });
    }
    replace_progress("");
    return all_read ? 0 : 1;
}

} // namespace gr::weaksignal::apps

// SPDX-License-Identifier: GPL-3.0-or-later

#include "tests/fuzz/target.h"

#include "io/text.h"

#include <nlohmann/json.hpp>
#include <sys/mman.h>
#include <unistd.h>

namespace gr::weaksignal::fuzz {

std::map<std::string, check>& targets()
{
    static std::map<std::string, check> all;
    return all;
}

void require(bool condition, const std::string& rule)
{
    if (!condition)
        throw std::logic_error("broken rule: " + rule);
}

bool accepts(const std::function<void()>& action)
{
    std::string reason;
    try {
        action();
        return true;
    } catch (const std::invalid_argument& error) {
        reason = error.what();
    } catch (const std::runtime_error& error) {
        reason = error.what();
    }
    // std::stoi and its kin give only their own name.
    require(reason.find(' ') != std::string::npos, "a refusal has a reason, not: " + reason);
    return false;
}

bool is_json(const std::string& text) { return nlohmann::json::accept(text); }

bool is_plain_text(const std::string& text, const std::u32string& allowed)
{
    const std::u32string points = io::code_points(text);
    return io::to_utf8(points) == text &&
           std::all_of(points.begin(), points.end(), [&](char32_t point) {
               return !io::is_control(point) || allowed.find(point) != std::u32string::npos;
           });
}

memory_file::memory_file(const std::string& bytes) : d_descriptor(memfd_create("input", 0))
{
    require(write(d_descriptor, bytes.data(), bytes.size()) == static_cast<ssize_t>(bytes.size()),
            "the input can be put in a file");
}

memory_file::~memory_file() { close(d_descriptor); }

} // namespace gr::weaksignal::fuzz

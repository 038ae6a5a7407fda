// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

// A fuzz target hands any bytes to some parsers, and requires what must hold of every result.
namespace gr::weaksignal::fuzz {

using check = void (*)(const std::string& input);

//! The targets linked into this program, by the name of their source file and their seeds.
std::map<std::string, check>& targets();

struct registration {
    registration(const char* name, check run) { targets()[name] = run; }
};

//! Throws std::logic_error, which is never taken for a refusal.
void require(bool condition, const std::string& rule);

//! Whether \p action ran to its end. A refusal must be in our words, not the standard library's.
bool accepts(const std::function<void()>& action);

//! By the judgement of nlohmann-json, which is strict about UTF-8.
bool is_json(const std::string& text);

//! Whether it is UTF-8 with no control characters but \p allowed.
bool is_plain_text(const std::string& text, const std::u32string& allowed = {});

inline std::vector<uint8_t> bytes_of(const std::string& text)
{
    return { text.begin(), text.end() };
}

//! A file that has a path, but is only in memory.
class memory_file
{
public:
    explicit memory_file(const std::string& bytes);
    ~memory_file();
    memory_file(const memory_file&) = delete;
    memory_file& operator=(const memory_file&) = delete;

    std::string path() const { return "/proc/self/fd/" + std::to_string(d_descriptor); }

private:
    int d_descriptor;
};

} // namespace gr::weaksignal::fuzz

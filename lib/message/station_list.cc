// SPDX-License-Identifier: GPL-3.0-or-later

#include "message/station_list.h"

#include "io/text.h"
#include "io/text_file.h"
#include "message/typed_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <stdexcept>

namespace gr::weaksignal::message {
namespace {

constexpr size_t most_complaints = 20, longest_quote = 40;

// The call and the locator, between any separators that a spreadsheet or a person might use.
std::vector<std::string> first_fields(std::string line)
{
    constexpr size_t examined = 200;
    line.resize(std::min({ line.size(), examined, line.find("//"), line.find('#') }));
    std::replace_if(
        line.begin(), line.end(),
        [](char each) { return std::string_view(",;|\"'").find(each) != std::string_view::npos; },
        ' ');
    return io::words(tidy_typed_text(line));
}

std::string fault_of(const std::vector<std::string>& fields)
{
    if (!looks_like_call(fields[0]))
        return "'" + io::printable(fields[0].substr(0, longest_quote)) + "' is not a call sign";
    if (fields.size() < 2 || !is_locator(fields[1].substr(0, 4)))
        return fields[0] + " has no locator such as FN42";
    return "";
}

} // namespace

station_list read_station_list(const std::string& path)
{
    std::set<std::pair<std::string, std::string>> found;
    station_list list;
    size_t skipped = 0;
    io::line_reader file(path, io::largest_text_file);
    for (std::string line; file.read(line);) {
        if (line.empty())
            continue;
        const auto fields = first_fields(line);
        if (fields.empty() || io::starts_with(fields[0], "ZZZZ") || fields[0] == "SEP=")
            continue;
        const bool header =
            found.empty() && (io::starts_with(fields[0], "CALL") || fields[0] == "STATION");
        if (const std::string fault = fault_of(fields); fault.empty())
            found.emplace(fields[0], fields[1].substr(0, 4));
        else if (!header && ++skipped <= most_complaints)
            list.complaints.push_back(
                fmt::format("{}: line {} skipped: {}", path, file.number(), fault));
        if (found.size() > most_stations)
            throw std::runtime_error(
                fmt::format("{}: more than the limit of {} stations", path, most_stations));
    }
    if (found.empty())
        throw std::runtime_error(path +
                                 ": no line starts with a call and a locator, as in K1ABC,FN42");
    if (skipped > most_complaints)
        list.complaints.push_back(
            fmt::format("{}: {} more lines skipped", path, skipped - most_complaints));
    for (const auto& [call, grid] : found)
        list.stations.push_back({ call, grid });
    return list;
}

} // namespace gr::weaksignal::message

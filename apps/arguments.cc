// SPDX-License-Identifier: GPL-3.0-or-later

#include "apps/arguments.h"

#include "io/text.h"

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <fmt/core.h>

#include <cmath>
#include <sstream>

namespace gr::weaksignal::apps {
namespace {

namespace po = boost::program_options;

po::options_description to_boost(const std::vector<option>& options)
{
    constexpr unsigned line_length = 100, help_length = 70;
    po::options_description described(line_length, help_length);
    for (const auto& [name, value, help] : options) {
        if (value.empty())
            described.add_options()(name.c_str(), help.c_str());
        else
            described.add_options()(name.c_str(), po::value<std::string>()->value_name(value),
                                    help.c_str());
    }
    return described;
}

// "48k", "2.4M". A small m could be milli, so it is not taken.
std::optional<double> parse_scaled(const std::string& text)
{
    const size_t prefix =
        text.empty() ? std::string::npos : std::string_view("kMG").find(text.back());
    if (prefix == std::string::npos)
        return io::parse_number(text);
    return io::parse_number(
        fmt::format("{}e{}", text.substr(0, text.size() - 1), 3 * (prefix + 1)));
}

double checked(const std::string& name, const std::string& text, double lowest, double highest)
{
    const auto value = parse_scaled(text);
    if (value && *value * 1000 >= lowest && *value * 1000 <= highest)
        refuse_ambiguous_comma(name, text);
    if (!value || *value < lowest || *value > highest)
        throw usage_error(
            fmt::format("--{} is '{}'; use a number from {} to {}", name, text, lowest, highest));
    return *value;
}

std::vector<std::string> long_names(const std::vector<option>& options)
{
    std::vector<std::string> names;
    names.reserve(options.size());
    for (const auto& each : options)
        names.push_back("--" + io::split(each.name, ',').front());
    return names;
}

// A word processor turns "--" into a dash. Such an option must not go on the air as text.
void refuse_pasted_options(const std::vector<std::string>& words, const std::vector<option>& known)
{
    const std::vector<std::string> names = long_names(known);
    for (auto word = words.begin(); word != words.end() && *word != "--"; ++word) {
        const std::string typed = io::split(*word, '=').front(),
                          plain = io::plain_punctuation(typed);
        for (const std::string& name : names)
            if (plain != typed && (plain == name || "-" + plain == name))
                throw usage_error(fmt::format("{} has a typographic dash; type {}", typed, name));
    }
}

} // namespace

arguments::arguments(const std::vector<std::string>& words, const std::vector<option>& known)
{
    // An abbreviation that works today would break when an option is added.
    const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    const po::options_description described = to_boost(known);
    refuse_pasted_options(words, known);
    try {
        const auto parsed = po::command_line_parser(words).options(described).style(style).run();
        for (const auto& given : parsed.options) {
            auto& values = given.position_key >= 0 ? d_operands : d_values[given.string_key];
            values.push_back(given.value.empty() ? "" : given.value.front());
        }
    } catch (const po::unknown_option& error) {
        const std::string name = io::split(error.get_option_name(), '=').front();
        throw usage_error("unknown option " + name +
                          io::suggestion(io::lower(name), long_names(known)));
    } catch (const po::error& error) {
        throw usage_error(error.what());
    }
}

std::vector<std::string> arguments::all(const std::string& name) const
{
    return has(name) ? d_values.at(name) : std::vector<std::string>{};
}

std::string arguments::text(const std::string& name) const
{
    if (!has(name))
        throw usage_error("--" + name + " is needed");
    return d_values.at(name).back();
}

std::string arguments::text(const std::string& name, const std::string& otherwise) const
{
    return has(name) ? text(name) : otherwise;
}

double arguments::number(const std::string& name, double lowest, double highest) const
{
    return checked(name, text(name), lowest, highest);
}

double
arguments::number(const std::string& name, double lowest, double highest, double otherwise) const
{
    return has(name) ? number(name, lowest, highest) : otherwise;
}

long arguments::integer(const std::string& name, long lowest, long highest, long otherwise) const
{
    const double value = number(name, lowest, highest, otherwise);
    if (value != std::floor(value))
        throw usage_error(fmt::format("--{} is '{}'; use a whole number", name, text(name)));
    return static_cast<long>(value);
}

std::pair<double, double>
arguments::range(const std::string& name, double lowest, double highest) const
{
    const auto ends = io::split(text(name), ':');
    const double low = checked(name, ends.front(), lowest, highest);
    const double high = checked(name, ends.back(), lowest, highest);
    if (ends.size() > 2 || low > high)
        throw usage_error(
            fmt::format("--{} is '{}'; use LO:HI, the lower first", name, text(name)));
    return { low, high };
}

size_t arguments::choice(const std::string& name,
                         const std::vector<std::string>& choices,
                         size_t otherwise) const
{
    if (!has(name))
        return otherwise;
    return as_usage([&] { return io::choose("--" + name, text(name), choices); });
}

std::vector<option> joined(const std::vector<std::vector<option>>& groups)
{
    std::vector<option> all;
    for (const auto& group : groups)
        all.insert(all.end(), group.begin(), group.end());
    return all;
}

void refuse_ambiguous_comma(const std::string& name, const std::string& text)
{
    const auto parts = io::split(io::trim(text), ',');
    const double thousands = std::abs(io::parse_number(parts.front()).value_or(0));
    if (parts.size() == 2 && thousands >= 1 && thousands < 1000 && parts[1].size() == 3 &&
        parts[1].find_first_not_of("0123456789") == std::string::npos)
        throw usage_error(
            fmt::format("--{0} is '{1},{2}', which is ambiguous; write {1}{2} or {1}.{2}", name,
                        parts[0], parts[1]));
}

std::string describe(const std::vector<option>& options)
{
    std::ostringstream lines;
    lines << to_boost(options);
    return lines.str();
}

} // namespace gr::weaksignal::apps

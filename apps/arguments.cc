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

double checked(const std::string& name, const std::string& text, double lowest, double highest)
{
    const auto value = io::parse_number(text);
    if (!value || *value < lowest || *value > highest)
        throw usage_error(
            fmt::format("--{} is '{}'; use a number from {} to {}", name, text, lowest, highest));
    return *value;
}

} // namespace

arguments::arguments(const std::vector<std::string>& words, const std::vector<option>& known)
{
    // An abbreviation that works today would break when an option is added.
    const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    const po::options_description described = to_boost(known);
    try {
        const auto parsed = po::command_line_parser(words).options(described).style(style).run();
        for (const auto& given : parsed.options) {
            auto& values = given.position_key >= 0 ? d_operands : d_values[given.string_key];
            values.push_back(given.value.empty() ? "" : given.value.front());
        }
    } catch (const po::unknown_option& error) {
        std::vector<std::string> names;
        names.reserve(known.size());
        for (const auto& each : known)
            names.push_back("--" + io::split(each.name, ',').front());
        const std::string name = io::split(error.get_option_name(), '=').front();
        throw usage_error("unknown option " + name + io::suggestion(name, names));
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
    const auto found = std::find(choices.begin(), choices.end(), io::lower(text(name)));
    if (found == choices.end())
        throw usage_error(
            fmt::format("--{} is '{}'; use one of {}", name, text(name), io::join(choices, ", ")));
    return found - choices.begin();
}

std::string describe(const std::vector<option>& options)
{
    std::ostringstream lines;
    lines << to_boost(options);
    return lines.str();
}

} // namespace gr::weaksignal::apps

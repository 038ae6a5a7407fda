// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/sigmf.h"

#include "io/text.h"
#include "io/text_file.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <ctime>
#include <utility>

namespace gr::weaksignal::io {
namespace {

using nlohmann::json;

// In the order of iq_format.
const std::vector<std::string> datatypes = { "cf32_le", "ci16_le", "ci8", "cu8" };

std::optional<double> number(const json& object, const char* key)
{
    if (!object.contains(key) || object[key].is_null())
        return std::nullopt;
    if (!object[key].is_number())
        throw std::runtime_error(fmt::format("{} is not a number", key));
    return object[key].get<double>();
}

std::string text(const json& object, const char* key)
{
    if (!object.contains(key) || object[key].is_null())
        return "";
    if (!object[key].is_string())
        throw std::runtime_error(fmt::format("{} is not text", key));
    return object[key].get<std::string>();
}

iq_format format_of(const std::string& datatype)
{
    for (size_t i = 0; i < datatypes.size(); ++i)
        if (datatype == datatypes[i] || datatype == datatypes[i] + "_le")
            return static_cast<iq_format>(i);
    throw std::runtime_error(
        fmt::format("core:datatype is '{}'; only {} can be read", datatype, join(datatypes, ", ")));
}

std::string format_datetime(double time)
{
    const double microseconds = std::round(time * 1e6);
    const auto seconds = static_cast<time_t>(std::floor(microseconds / 1e6));
    std::tm fields = {};
    gmtime_r(&seconds, &fields);
    return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:06.0f}Z", fields.tm_year + 1900,
                       fields.tm_mon + 1, fields.tm_mday, fields.tm_hour, fields.tm_min,
                       fields.tm_sec, microseconds - 1e6 * static_cast<double>(seconds));
}

void read_captures(const json& captures, iq_metadata& metadata)
{
    for (const json& capture : captures)
        if (number(capture, "core:header_bytes").value_or(0) != 0)
            throw std::runtime_error("a dataset with core:header_bytes cannot be read");
    const json& first = captures.front();
    metadata.frequency = number(first, "core:frequency");
    const std::string datetime = text(first, "core:datetime");
    if (datetime.empty())
        return;
    metadata.start_time = parse_datetime(datetime);
    if (metadata.sample_rate)
        *metadata.start_time -=
            number(first, "core:sample_start").value_or(0) / *metadata.sample_rate;
}

sigmf_header interpret(const json& document)
{
    if (!document.contains("global"))
        throw std::runtime_error("it has no \"global\" object");
    const json& global = document["global"];
    sigmf_header header{ format_of(text(global, "core:datatype")), {} };
    if (number(global, "core:num_channels").value_or(1) != 1)
        throw std::runtime_error("only a recording of one channel can be read");
    header.metadata.sample_rate = number(global, "core:sample_rate");
    if (header.metadata.sample_rate.value_or(1) <= 0)
        throw std::runtime_error("core:sample_rate is not positive");
    header.metadata.description = text(global, "core:description");
    if (document.contains("captures") && !document["captures"].empty())
        read_captures(document["captures"], header.metadata);
    return header;
}

} // namespace

double parse_datetime(const std::string& datetime)
{
    std::tm fields = {};
    const char* end = strptime(datetime.c_str(), "%Y-%m-%dT%H:%M:%S", &fields);
    const std::string rest = end == nullptr ? "?" : end;
    const size_t zone = std::min(rest.find_first_not_of(".0123456789"), rest.size());
    const bool is_utc = rest.substr(zone) == "Z" || rest.substr(zone) == "+00:00";
    const auto fraction = parse_number("0" + rest.substr(0, zone));
    if (!is_utc || !fraction || *fraction >= 1)
        throw std::runtime_error(fmt::format(
            "core:datetime is '{}'; write it in UTC, as in 2024-05-17T12:00:00.5Z", datetime));
    const int day = fields.tm_mday, seconds = std::exchange(fields.tm_sec, 0); // 60 may be a leap
    const auto minute = static_cast<double>(timegm(&fields));
    if (fields.tm_mday != day)
        throw std::runtime_error(
            fmt::format("core:datetime is '{}', but that month has no such day", datetime));
    return minute + seconds + *fraction;
}

sigmf_header read_sigmf(const std::string& path)
{
    const std::string content = read_text_file(path);
    try {
        return interpret(json::parse(content));
    } catch (const std::exception& error) {
        throw std::runtime_error(fmt::format("{} is not usable SigMF: {}", path, error.what()));
    }
}

std::string sigmf_text(const sigmf_header& header)
{
    const iq_metadata& metadata = header.metadata;
    json document;
    json& global = document["global"];
    global["core:version"] = "1.0.0";
    global["core:recorder"] = "gr-weaksignal";
    global["core:datatype"] = datatypes.at(static_cast<size_t>(header.format));
    if (metadata.sample_rate)
        global["core:sample_rate"] = *metadata.sample_rate;
    if (!metadata.description.empty())
        global["core:description"] = printable(metadata.description);
    json& capture = document["captures"][0];
    capture["core:sample_start"] = 0;
    if (metadata.frequency)
        capture["core:frequency"] = *metadata.frequency;
    if (metadata.start_time)
        capture["core:datetime"] = format_datetime(*metadata.start_time);
    document["annotations"] = json::array();
    return document.dump(2) + "\n";
}

} // namespace gr::weaksignal::io

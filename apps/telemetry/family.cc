// SPDX-License-Identifier: GPL-3.0-or-later

#include "apps/console.h"
#include "apps/telemetry/commands.h"
#include "io/text.h"

#include <fmt/core.h>

namespace gr::weaksignal::apps {
namespace {

constexpr double highest_rate = 2e9;

} // namespace

std::vector<option> with_rate_options(const std::vector<option>& more)
{
    const std::vector<option> rates = {
        { "bit-rate", "R", "bits a second of the user's data" },
        { "rate", "FS", "samples a second, at least 2 a bit; SigMF input brings its own" },
        { "format", "FORMAT", "cf32, cs16, cs8 or cu8, if the file's name does not tell" },
        { "fec", "CODE", "ldpc-1024-1/2, -2/3 or -4/5, or the same with 4096" },
        { "stc", "", "the space-time code, from two antennas" }
    };
    return joined({ rates, more });
}

telemetry::transmitter_options
link_of(const std::string& mode, const arguments& given, double sample_rate)
{
    telemetry::transmitter_options link{ { telemetry::waveform_named(mode), bit_rate_of(given),
                                           sample_rate },
                                         given.text("fec", "none") };
    if (given.has("stc"))
        link.stc_antenna = 0;
    if (io::lower(link.fec) != "none" && !is_offset_qpsk(link.modulation.mode))
        throw usage_error("LDPC is defined only for soqpsk-tg and fqpsk-jr");
    as_usage([&] { return link.on_the_air(); });
    return link;
}

double bit_rate_of(const arguments& given) { return given.number("bit-rate", 1, highest_rate); }

std::optional<io::iq_format> format_of(const arguments& given)
{
    if (!given.has("format"))
        return std::nullopt;
    return static_cast<io::iq_format>(given.choice("format", io::iq_format_names(), 0));
}

double sample_rate_of(const arguments& given, const io::iq_metadata& recorded)
{
    if (recorded.sample_rate && !given.has("rate"))
        return *recorded.sample_rate;
    const double rate = given.number("rate", 1, highest_rate);
    if (recorded.sample_rate && std::abs(rate / *recorded.sample_rate - 1) > 1e-6)
        throw usage_error(
            fmt::format("--rate is {}, but the recording says {}", rate, *recorded.sample_rate));
    return rate;
}

std::string only_operand(const arguments& given, const std::string& what)
{
    if (given.operands().size() != 1)
        throw usage_error(fmt::format("name one {}, or - for standard input", what));
    return given.operands().front();
}

void read_recording(io::iq_reader& reader,
                    const std::string& path,
                    const std::function<void(const std::complex<float>*, size_t)>& take)
{
    constexpr size_t pass = 8192; // samples that stay in the cache
    constexpr size_t passes_between_progress = 256;
    std::vector<std::complex<float>> samples(pass);
    size_t passes = 0;
    while (const size_t count = reader.read(samples.data(), samples.size())) {
        take(samples.data(), count);
        if (++passes % passes_between_progress == 0)
            show_progress(path, reader.share_read());
    }
    clear_progress();
}

family telemetry_family()
{
    return { "telemetry",
             { { "pcm-fm", "IRIG 106 PCM/FM (ARTM tier 0)" },
               { "soqpsk-tg", "IRIG 106 SOQPSK-TG (ARTM tier I); also receives FQPSK" },
               { "fqpsk-jr", "IRIG 106 FQPSK-JR (ARTM tier I); also receives FQPSK-B" },
               { "artm-cpm", "IRIG 106 ARTM CPM (ARTM tier II)" } },
             { telemetry_encode(), telemetry_simulate(), telemetry_decode(), telemetry_measure(),
               telemetry_select(), telemetry_plan() } };
}

} // namespace gr::weaksignal::apps

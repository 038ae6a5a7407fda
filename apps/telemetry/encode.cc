// SPDX-License-Identifier: GPL-3.0-or-later

#include "apps/telemetry/commands.h"
#include "telemetry/channel.h"
#include "telemetry/modulator.h"
#include "telemetry/packing.h"
#include "telemetry/test_pattern.h"

#include <fmt/core.h>

#include <algorithm>

namespace gr::weaksignal::apps {
namespace {

using namespace telemetry;
using samples = std::vector<std::complex<float>>;

constexpr size_t bytes_per_pass = 64; // at most 5 million samples

//! The bits of a file, or of a test pattern.
class bit_input
{
public:
    explicit bit_input(const arguments& given)
    {
        if (!given.has("pattern")) {
            d_path = only_operand(given, "file of bits");
            d_file.emplace(d_path);
            return;
        }
        if (!given.operands().empty())
            throw usage_error("give a file or --pattern, not both");
        d_pattern = from_settings([&] { return test_pattern(given.text("pattern")); });
        d_bits_left = static_cast<uint64_t>(given.number("bits", 1, 1e15, 1e6));
    }

    //! False at the end.
    bool read(std::vector<uint8_t>& bits)
    {
        bits.resize(std::min<uint64_t>(d_bits_left, 8 * bytes_per_pass));
        d_bits_left -= bits.size();
        if (d_pattern)
            d_pattern->fill(bits.data(), bits.size());
        if (d_file) {
            std::array<uint8_t, bytes_per_pass> bytes{};
            unpack_bits(bytes.data(), d_file->read(bytes.data(), bytes.size()), bits);
        }
        if (bits.empty() && !d_has_read)
            throw std::runtime_error(d_path + " holds no bits");
        d_has_read = true;
        return !bits.empty();
    }

private:
    std::string d_path;
    std::optional<io::input_file> d_file;
    std::optional<test_pattern> d_pattern;
    uint64_t d_bits_left = 0;
    bool d_has_read = false;
};

modulator make_modulator(const std::string& mode, const arguments& given, double clock_ppm)
{
    modulator_options options{ waveform_named(mode), bit_rate_of(given), sample_rate_of(given) };
    if (given.has("modulation-index") && options.mode != waveform::pcm_fm)
        throw usage_error("--modulation-index applies only to pcm-fm");
    options.modulation_index = given.number("modulation-index", 0.1, 2, nominal_modulation_index);
    options.clock_offset_ppm = clock_ppm;
    return from_settings([&] { return modulator(options); });
}

io::iq_metadata describe_output(const std::string& mode, const arguments& given)
{
    io::iq_metadata metadata;
    metadata.sample_rate = sample_rate_of(given);
    if (given.has("center-frequency"))
        metadata.frequency = given.number("center-frequency", 0, 1e12);
    metadata.description = fmt::format("IRIG 106 {} at {} b/s", mode, bit_rate_of(given));
    return metadata;
}

//! \p impair may change the samples on their way to the file.
int transmit(const std::string& mode,
             const arguments& given,
             double clock_ppm,
             const std::function<void(samples&)>& impair)
{
    modulator sender = make_modulator(mode, given, clock_ppm);
    const std::string output = given.text("output");
    bit_input input(given);
    io::iq_writer writer(output, describe_output(mode, given), format_of(given));
    const bool inverts = given.has("invert-spectrum");
    const bool randomizes = given.has("randomize");
    samples signal;
    const auto write = [&] {
        if (inverts)
            for (auto& sample : signal)
                sample = std::conj(sample);
        impair(signal);
        writer.write(signal.data(), signal.size());
        signal.clear();
    };
    randomizer randomize;
    for (std::vector<uint8_t> bits; input.read(bits);) {
        if (randomizes)
            std::transform(bits.begin(), bits.end(), bits.begin(), std::ref(randomize));
        sender.modulate(bits.data(), bits.size(), signal);
        write();
    }
    sender.finish(signal);
    write();
    writer.commit();
    return 0;
}

int simulate(const std::string& mode, const arguments& given)
{
    channel_options options;
    options.bit_rate = bit_rate_of(given);
    const double rate = options.sample_rate = sample_rate_of(given);
    options.ebn0_db = given.number("ebn0", -20, 100);
    options.frequency_offset = given.number("freq", -rate / 2, rate / 2, 0);
    options.frequency_ramp = given.number("ramp", -rate, rate, 0);
    options.phase_noise_degrees = given.number("phase-noise", 0, 90, 0);
    options.phase_noise_corner =
        given.number("phase-noise-corner", 0, rate, options.bit_rate / 1000);
    options.echo_gain = static_cast<float>(given.number("echo", -1, 1, 0));
    options.echo_delay =
        std::lround(given.number("echo-delay", 0, 100, 2) * rate / options.bit_rate);
    options.seed = given.integer("seed", 0, INT32_MAX, 1);
    from_settings([&] {
        return checked_samples_per_bit(options.bit_rate, rate, modulator::max_samples_per_bit);
    });
    // Signal and noise together stay 14 dB under full scale, so integer formats do not clip.
    const double power =
        1 + std::norm(options.echo_gain) + rate / options.bit_rate / dsp::from_db(*options.ebn0_db);
    const auto level = static_cast<float>(0.2 / std::sqrt(power));
    channel path(options);
    return transmit(mode, given, given.number("ppm", -1e4, 1e4, 0), [&](samples& signal) {
        path.apply(signal);
        for (auto& sample : signal)
            sample *= level;
    });
}

std::vector<option> transmit_options()
{
    return with_rate_options(
        { { "output,o", "FILE", ".cf32, .cs16, .cs8, .cu8 or .sigmf-meta" },
          { "pattern", "NAME", "send pn9, pn11, pn15, pn20, pn23 or four hex digits, not a file" },
          { "bits", "N", "how many bits of the pattern (1000000)" },
          { "randomize", "", "apply the IRIG randomizer" },
          { "invert-spectrum", "", "send the mirror image" },
          { "modulation-index", "H", "of pcm-fm (0.7)" },
          { "center-frequency", "HZ", "to record in SigMF metadata" } });
}

} // namespace

subcommand telemetry_encode()
{
    return { "encode", "--bit-rate R --rate FS in.bin -o out.cf32 [options]", transmit_options(),
             [](const std::string& mode, const arguments& given) {
                 return transmit(mode, given, 0, [](samples&) {});
             } };
}

subcommand telemetry_simulate()
{
    std::vector<option> options = transmit_options();
    options.insert(options.end(),
                   { { "ebn0", "DB", "Eb/N0 of the direct path" },
                     { "freq", "HZ", "carrier offset (0)" },
                     { "ramp", "HZ", "its change each second (0)" },
                     { "ppm", "PPM", "error of the bit clock (0)" },
                     { "phase-noise", "DEGREES", "rms (0)" },
                     { "phase-noise-corner", "HZ", "its bandwidth (a thousandth of the bit rate)" },
                     { "echo", "GAIN", "of a second path, -1 to 1 (0)" },
                     { "echo-delay", "BITS", "of that path, rounded to samples (2)" },
                     { "seed", "N", "of the noise and the carrier's phase (1)" } });
    return { "simulate", "--bit-rate R --rate FS --ebn0 DB in.bin -o out.cf32 [options]", options,
             simulate };
}

} // namespace gr::weaksignal::apps

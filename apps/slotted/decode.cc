// SPDX-License-Identifier: GPL-3.0-or-later

#include "apps/console.h"
#include "apps/slotted/commands.h"
#include "io/audio_reader.h"
#include "slotted/cutter.h"
#include "slotted/receiver.h"
#include "slotted/report.h"

#include <fmt/core.h>

#include <algorithm>

namespace gr::weaksignal::apps {
namespace {

slotted::receiver_options read_options(const slotted::mode& row, const arguments& given)
{
    slotted::receiver_options options;
    if (given.has("band")) {
        const auto [low, high] = given.range("band", 0, io::highest_audio_rate / 2);
        options.band_hz = { low, high };
    }
    options.my_call = given.text("my-call", "");
    options.dx_call = given.text("dx-call", "");
    options.dx_grid = given.text("dx-grid", "");
    options.average = given.has("average");
    options.threads = given.integer("threads", 0, 256, 0);
    try {
        options.effort = slotted::parse_depth(given.text("depth", "normal"));
        options = slotted::checked_options(row, options);
    } catch (const std::invalid_argument& error) {
        throw usage_error(error.what());
    }
    if (given.has("hints")) {
        message::station_list list = message::read_station_list(given.text("hints"));
        std::for_each(list.complaints.begin(), list.complaints.end(), print_remark);
        options.stations = std::move(list.stations);
    }
    return options;
}

// Decodes files one after another, as one stretch of listening.
class file_decoder
{
public:
    file_decoder(const slotted::mode& row, const arguments& given)
        : d_mode(row), d_options(read_options(row, given)), d_json(given.has("json"))
    {
    }

    void decode(const std::string& path)
    {
        io::audio_reader file(path);
        const double start_utc_s = slotted::time_in_name(d_mode, path).value_or(0);
        std::vector<slotted::cutter> cutters(file.channel_count(),
                                             { d_mode, file.sample_rate(), start_utc_s });
        std::vector<std::vector<slotted::slot>> slots(cutters.size());
        io::audio_channels piece;
        size_t slot_count = 0;
        std::exception_ptr damage;
        for (bool more = true; more;) {
            try {
                more = file.read(piece, 16384);
            } catch (const std::exception&) {
                damage = std::current_exception(); // what came before it is still decoded
                more = false;
            }
            for (size_t channel = 0; channel < cutters.size(); ++channel)
                slots[channel] =
                    more ? cutters[channel].process(piece[channel].data(), piece[channel].size())
                         : cutters[channel].finish();
            for (size_t index = 0; index < slots[0].size(); ++index, ++slot_count) {
                show_progress(path, file.progress());
                decode_slot(path, slots, index);
            }
        }
        if (damage)
            std::rethrow_exception(damage);
        if (slot_count == 0)
            print_remark(fmt::format("{}: too short to hold a signal; {} lasts {:.1f} s", path,
                                     d_mode.name, d_mode.duration_s()));
    }

private:
    // Mixing channels would cancel a signal in antiphase, or add one channel's noise to the other.
    void decode_slot(const std::string& path,
                     std::vector<std::vector<slotted::slot>>& slots,
                     size_t index)
    {
        io::audio_channels channels;
        for (auto& of_channel : slots)
            channels.push_back(std::move(of_channel[index].samples));
        std::vector<std::string> printed;
        for (const size_t channel : io::distinct_channels(channels)) {
            auto& receiver = d_receivers.try_emplace(channel, d_mode, d_options).first->second;
            const auto earlier = printed;
            for (const auto& found :
                 receiver.receive({ slots[0][index].utc_s, std::move(channels[channel]) }))
                if (std::count(earlier.begin(), earlier.end(), found.message) == 0) {
                    print(path, found);
                    printed.push_back(found.message);
                }
        }
    }

    void print(const std::string& path, const slotted::decode& found) const
    {
        print_line(
            d_json ? slotted::add_fields(io::json_line().text("file", path), d_mode, found).str()
                   : slotted::text_line(d_mode, found));
    }

    const slotted::mode& d_mode;
    slotted::receiver_options d_options;
    bool d_json;
    std::map<size_t, slotted::receiver> d_receivers; //!< by channel
};

int decode(const std::string& mode, const arguments& given)
{
    file_decoder decoder(slotted::find_mode(mode), given);
    return for_each_file(given.operands(), [&](const std::string& path) { decoder.decode(path); });
}

} // namespace

subcommand slotted_decode()
{
    return { "decode",
             "FILE... [options]",
             { { "json", "", "print one JSON object a line" },
               { "depth", "DEPTH", "fast, normal or deep (normal)" },
               { "band", "LO:HI", "audio frequencies that may be reported, Hz" },
               { "hints", "FILE", "a CALL3.TXT of stations for hinted decoding" },
               { "my-call", "CALL", "your call, for hints and hashed calls" },
               { "dx-call", "CALL", "the station being worked" },
               { "dx-grid", "GRID", "its locator" },
               { "average", "", "combine the periods of a repeated message" },
               { "threads", "N", "how many to use (0: one for each core)" } },
             decode };
}

} // namespace gr::weaksignal::apps

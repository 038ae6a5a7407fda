// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/slotted/slot_outlets.h"
#include "blocks/slotted/slot_sink.h"

#include <gnuradio/weaksignal/skimmer.h>
#include <gnuradio/weaksignal/slot_cutter.h>
#include <gnuradio/weaksignal/slot_receiver.h>

namespace gr::weaksignal {

using namespace blocks;

class slot_cutter_impl : public dial_sink<slot_cutter>
{
public:
    explicit slot_cutter_impl(const dial_settings& settings)
        : gr::block("slot_cutter", one_stream(settings.stream.is_complex), no_streams()),
          dial_sink(settings),
          d_out(*this, "out", d_logger, 1)
    {
    }

private:
    void take_slot(size_t /*channel*/, const slotted::mode& row, slotted::slot audio) override
    {
        d_out.publish(row, audio);
    }

    slot_outlet d_out;
};

class slot_receiver_impl : public dial_sink<slot_receiver>
{
public:
    slot_receiver_impl(const dial_settings& settings, const slotted::receiver_options& options)
        : gr::block("slot_receiver", one_stream(settings.stream.is_complex), no_streams()),
          dial_sink(settings),
          d_decoders(*this, d_logger, options, { settings.wanted })
    {
        listen(*this, d_logger, "clear", [this](const pmt::pmt_t&) { d_decoders.reset(); });
    }

    bool start() override { return d_decoders.start(); }
    bool stop() override { return d_decoders.stop(); }

    void clear() override { d_decoders.reset(); }

private:
    void take_slot(size_t channel, const slotted::mode& row, slotted::slot audio) override
    {
        d_decoders.push(channel, row, std::move(audio));
    }

    void drain() override { d_decoders.drain(); }

    block_decoders d_decoders;
};

class skimmer_impl : public slot_sink<skimmer>
{
public:
    skimmer_impl(const slotted::stream_settings& settings,
                 const std::vector<slotted::channel>& channels,
                 const slotted::receiver_options& options,
                 bool decode)
        : gr::block("skimmer", one_stream(true), no_streams()),
          slot_sink(settings, channels, centred),
          d_decode(decode),
          d_slots(*this,
                  "slots",
                  d_logger,
                  std::count_if(channels.begin(),
                                channels.end(),
                                [&](const slotted::channel& each) {
                                    return slotted::is_in_span(each, settings.centre_hz,
                                                               settings.sample_rate);
                                })),
          d_decoders(*this, d_logger, options, channels)
    {
    }

    bool start() override { return d_decoders.start(); }
    bool stop() override { return d_decoders.stop(); }

    void set_center_frequency(double center_frequency) override
    {
        slotted::checked_frequency(center_frequency, "centre frequency");
        d_tap.retune([&](tuning now) { return centred(std::move(now), center_frequency); });
    }

private:
    static tuning centred(tuning now, double centre_hz)
    {
        return { centre_hz, std::move(now.channels) };
    }

    void take_slot(size_t channel, const slotted::mode& row, slotted::slot audio) override
    {
        d_slots.publish(row, audio);
        if (d_decode)
            d_decoders.push(channel, row, std::move(audio));
    }

    void drain() override { d_decoders.drain(); }

    bool d_decode;
    slot_outlet d_slots;
    block_decoders d_decoders;
};

slot_cutter::sptr slot_cutter::make(const std::string& mode,
                                    double sample_rate,
                                    bool live,
                                    double start_time,
                                    bool complex_input,
                                    double dial_frequency,
                                    double dial_offset,
                                    const std::string& time_source)
{
    return gnuradio::make_block_sptr<slot_cutter_impl>(
        make_dial_settings(mode, sample_rate, live, start_time, complex_input, dial_frequency,
                           dial_offset, time_source));
}

slot_receiver::sptr slot_receiver::make(const std::string& mode,
                                        double sample_rate,
                                        const std::string& depth,
                                        double band_low,
                                        double band_high,
                                        bool live,
                                        double start_time,
                                        const std::string& my_call,
                                        const std::string& dx_call,
                                        const std::string& dx_grid,
                                        const std::string& hints_file,
                                        bool average,
                                        int threads,
                                        bool complex_input,
                                        double dial_frequency,
                                        double dial_offset,
                                        const std::string& time_source)
{
    auto options = make_receiver_options(depth, { band_low, band_high }, my_call, hints_file,
                                         average, threads);
    options.dx_call = dx_call;
    options.dx_grid = dx_grid;
    return gnuradio::make_block_sptr<slot_receiver_impl>(
        make_dial_settings(mode, sample_rate, live, start_time, complex_input, dial_frequency,
                           dial_offset, time_source),
        options);
}

skimmer::sptr skimmer::make(double sample_rate,
                            double center_frequency,
                            const std::string& channels,
                            const std::string& depth,
                            bool live,
                            double start_time,
                            const std::string& time_source,
                            const std::string& my_call,
                            int threads,
                            bool decode)
{
    const slotted::stream_settings settings{ slotted::checked_sample_rate(sample_rate),
                                             true,
                                             slotted::checked_frequency(center_frequency,
                                                                        "centre frequency"),
                                             start_time,
                                             live,
                                             slotted::parse_time_source(time_source) };
    return gnuradio::make_block_sptr<skimmer_impl>(
        settings, slotted::parse_channels(channels, center_frequency, sample_rate),
        make_receiver_options(depth, { 0, 0 }, my_call, "", false, threads), decode);
}

} // namespace gr::weaksignal

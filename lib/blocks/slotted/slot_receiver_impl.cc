// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/slotted/slot_outlets.h"
#include "blocks/slotted/slot_pdus.h"
#include "blocks/slotted/slot_sink.h"

#include <gnuradio/weaksignal/skimmer.h>
#include <gnuradio/weaksignal/slot_cutter.h>
#include <gnuradio/weaksignal/slot_decoder.h>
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
    void take(size_t /*channel*/, const slotted::mode& row, slotted::slot audio) override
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
        message_port_register_in(pmt::mp("clear"));
        set_msg_handler(pmt::mp("clear"), [this](const pmt::pmt_t&) { d_decoders.reset(); });
    }

    void clear() override { d_decoders.reset(); }

private:
    void take(size_t channel, const slotted::mode& row, slotted::slot audio) override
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

    void take(size_t channel, const slotted::mode& row, slotted::slot audio) override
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

class slot_decoder_impl : public slot_decoder
{
public:
    slot_decoder_impl(slotted::receiver_options options, int max_backlog)
        : gr::block("slot_decoder", no_streams(), no_streams()),
          d_options(std::move(options)),
          d_most_waiting(max_backlog),
          d_reports(*this, d_logger)
    {
        if (max_backlog < 1 || max_backlog > 1000)
            throw std::invalid_argument(
                fmt::format("max_backlog is {}; use 1 to 1000", max_backlog));
        slotted::checked_options(slotted::all_modes().front(), d_options);
        message_port_register_in(d_in);
        set_msg_handler(
            d_in, guarded(d_logger, [this](const pmt::pmt_t& message) { handle(pdu(message)); }));
    }

private:
    void handle(const pdu& in)
    {
        const slotted::mode& row = mode_of(in);
        slotted::slot audio = to_slot(in);
        const size_t waiting = audio.live ? nmsgs(d_in) : 0;
        if (waiting >= d_most_waiting)
            return d_logger->warn("overloaded: {} slots skipped so far", ++d_skipped);
        const std::pair key(&row, audio.dial_hz);
        if (d_decoders.size() >= slotted::most_channels && d_decoders.count(key) == 0)
            d_decoders.clear();
        slotted::channel_decoder& decoder =
            d_decoders.try_emplace(key, row, d_options).first->second;
        d_reports.publish(decoder.decode_slot(std::move(audio),
                                              2 * waiting >= d_most_waiting ? slotted::depth::fast
                                                                            : slotted::depth::deep,
                                              d_skipped));
    }

    const pmt::pmt_t d_in = pmt::mp("in");
    slotted::receiver_options d_options;
    size_t d_most_waiting, d_skipped = 0;
    report_outlet d_reports;
    std::map<std::pair<const slotted::mode*, double>, slotted::channel_decoder> d_decoders;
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

slot_decoder::sptr slot_decoder::make(const std::string& depth,
                                      double band_low,
                                      double band_high,
                                      const std::string& my_call,
                                      const std::string& hints_file,
                                      int threads,
                                      int max_backlog)
{
    return gnuradio::make_block_sptr<slot_decoder_impl>(
        make_receiver_options(depth, { band_low, band_high }, my_call, hints_file, false, threads),
        max_backlog);
}

} // namespace gr::weaksignal

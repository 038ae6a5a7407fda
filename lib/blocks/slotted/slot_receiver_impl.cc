// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/slotted/slot_pdus.h"
#include "blocks/slotted/slot_sink.h"
#include "io/text.h"
#include "slotted/report.h"
#include "slotted/slot_queue.h"

#include <gnuradio/weaksignal/slot_receiver.h>

#include <atomic>

namespace gr::weaksignal {

class slot_receiver_impl : public blocks::slot_sink<slot_receiver>
{
public:
    slot_receiver_impl(const slotted::mode& row,
                       double sample_rate,
                       bool live,
                       double start_time,
                       const slotted::receiver_options& options,
                       const std::vector<std::string>& complaints)
        : gr::block(
              "slot_receiver", gr::io_signature::make(1, 1, sizeof(float)), blocks::no_streams()),
          slot_sink(row, sample_rate, live, start_time),
          d_out(*this, "out"),
          d_receiver(row, options)
    {
        for (const std::string& complaint : complaints)
            d_logger->warn("{}", io::printable(complaint));
        message_port_register_in(pmt::mp("clear"));
        set_msg_handler(pmt::mp("clear"), [this](const pmt::pmt_t&) { d_clear = true; });
    }

    void clear() override { d_clear = true; }

private:
    void take(slotted::slot audio) override
    {
        while (!d_live && !d_queue.has_room_within(patience_s))
            boost::this_thread::interruption_point();
        if (const auto skipped = d_queue.push(std::move(audio), d_live))
            d_logger->warn("overloaded: slot {} skipped, {} so far",
                           slotted::format_utc(*skipped, "%T"), ++d_skipped);
    }

    void drain() override
    {
        while (!d_queue.is_idle_within(patience_s))
            boost::this_thread::interruption_point();
    }

    void decode(slotted::slot audio, slotted::depth most_effort)
    try {
        if (d_clear.exchange(false))
            d_receiver.reset();
        for (const slotted::decode& found : d_receiver.receive(std::move(audio), most_effort))
            d_out.publish(blocks::to_message(d_mode, found));
    } catch (const std::exception& error) {
        d_logger->error("a slot was lost: {}", error.what());
    }

    static constexpr double patience_s = 0.05; // between checks for the flowgraph being stopped

    blocks::outlet d_out;
    slotted::receiver d_receiver;
    std::atomic<bool> d_clear = false;
    long d_skipped = 0;
    // Last, so that its thread ends before anything that it uses.
    slotted::slot_queue d_queue{ [this](slotted::slot audio, slotted::depth most_effort) {
        decode(std::move(audio), most_effort);
    } };
};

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
                                        int threads)
{
    if (threads < 0)
        throw std::invalid_argument(fmt::format("threads is {}; use 0 or more", threads));
    const auto list =
        hints_file.empty() ? message::station_list{} : message::read_station_list(hints_file);
    const slotted::receiver_options options{ slotted::parse_depth(depth),
                                             { band_low, band_high },
                                             my_call,
                                             dx_call,
                                             dx_grid,
                                             list.stations,
                                             average,
                                             static_cast<unsigned>(threads) };
    return gnuradio::make_block_sptr<slot_receiver_impl>(
        slotted::find_mode(mode), sample_rate, live, start_time, options, list.complaints);
}

} // namespace gr::weaksignal

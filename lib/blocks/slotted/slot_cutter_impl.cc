// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/slotted/slot_pdus.h"
#include "blocks/slotted/slot_sink.h"
#include "slotted/report.h"

#include <gnuradio/weaksignal/slot_cutter.h>

namespace gr::weaksignal {

class slot_cutter_impl : public blocks::slot_sink<slot_cutter>
{
public:
    slot_cutter_impl(const std::string& mode, double sample_rate, bool live, double start_time)
        : gr::block(
              "slot_cutter", gr::io_signature::make(1, 1, sizeof(float)), blocks::no_streams()),
          slot_sink(slotted::find_mode(mode), sample_rate, live, start_time),
          d_out(*this, "out")
    {
    }

private:
    void take(slotted::slot audio) override
    {
        constexpr size_t most_waiting = 3;
        if (!d_live)
            d_out.publish_in_turn(blocks::to_message(d_mode, audio), most_waiting);
        else if (d_out.backlog() < (audio.early ? 1 : most_waiting))
            d_out.publish(blocks::to_message(d_mode, audio));
        else if (!audio.early)
            d_logger->warn("slot {} skipped: the next block is too slow",
                           slotted::format_utc(audio.utc_s, "%T"));
    }

    blocks::outlet d_out;
};

slot_cutter::sptr
slot_cutter::make(const std::string& mode, double sample_rate, bool live, double start_time)
{
    return gnuradio::make_block_sptr<slot_cutter_impl>(mode, sample_rate, live, start_time);
}

} // namespace gr::weaksignal

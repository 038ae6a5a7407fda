// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/pdu_stage.h"
#include "packet/afsk.h"
#include "packet/afsk_receiver.h"

#include <gnuradio/io_signature.h>
#include <gnuradio/weaksignal/afsk_demod.h>
#include <gnuradio/weaksignal/afsk_mod.h>

#include <deque>

namespace gr::weaksignal {
namespace {

using namespace packet;
using blocks::pdu;

io_signature::sptr audio_stream() { return io_signature::make(1, 1, sizeof(float)); }

class afsk_mod_impl final : public afsk_mod
{
public:
    afsk_mod_impl(const afsk_settings& settings, bool fills_with_silence)
        : sync_block("afsk_mod", blocks::no_streams(), audio_stream()),
          d_settings(settings),
          d_fills_with_silence(fills_with_silence)
    {
        settings.check();
        message_port_register_in(pmt::mp("in"));
        set_msg_handler(pmt::mp("in"), blocks::guarded(d_logger, [this](const pmt::pmt_t& message) {
                            queue(pdu(message));
                        }));
    }

    int
    work(int count, gr_vector_const_void_star& /*inputs*/, gr_vector_void_star& outputs) override
    {
        auto* out = static_cast<float*>(outputs[0]);
        if (d_waiting.empty()) {
            std::fill_n(out, count, 0);
            return d_fills_with_silence ? count : 0;
        }
        if (!d_is_keyed)
            add_item_tag(0, nitems_written(0), pmt::mp("tx_sob"), pmt::PMT_T);
        const std::size_t made = d_waiting.front().read(out, count);
        d_is_keyed = !d_waiting.front().has_ended();
        if (!d_is_keyed) {
            add_item_tag(0, nitems_written(0) + made - 1, pmt::mp("tx_eob"), pmt::PMT_T);
            d_waiting.pop_front();
        }
        return made;
    }

private:
    void queue(const pdu& message)
    {
        constexpr std::size_t most_waiting = 1000;
        if (d_waiting.size() >= most_waiting)
            throw std::invalid_argument(std::to_string(most_waiting) +
                                        " frames are already waiting");
        afsk_settings settings = d_settings;
        settings.preamble_s = message.number("preamble", settings.preamble_s);
        settings.tail_s = message.number("tail", settings.tail_s);
        d_waiting.emplace_back(message.bytes(), settings);
    }

    afsk_settings d_settings;
    bool d_fills_with_silence, d_is_keyed = false;
    std::deque<afsk_burst> d_waiting;
};

class afsk_demod_impl final : public afsk_demod
{
public:
    afsk_demod_impl(double sample_rate, bool repair)
        : block("afsk_demod", audio_stream(), blocks::no_streams()),
          d_receiver(sample_rate, repair),
          d_out(*this, "out")
    {
    }

    // One sample is left unread, so that the block is called once more when its input ends.
    void forecast(int /*count*/, gr_vector_int& needed) override
    {
        needed[0] = blocks::input_ended(*this, 1) ? 1 : 2;
    }

    int general_work(int /*count*/,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& /*outputs*/) override
    {
        const bool ended = blocks::input_ended(*this, available[0]);
        const int count = available[0] - (ended ? 0 : 1);
        publish(d_receiver.process(static_cast<const float*>(inputs[0]), count));
        consume_each(count);
        if (ended)
            publish(d_receiver.finish());
        return ended ? WORK_DONE : 0;
    }

private:
    void publish(const std::vector<heard_frame>& frames)
    {
        for (const heard_frame& heard : frames)
            d_out.publish(pdu()
                              .set_text("mode", "aprs")
                              .set_number("dt", heard.time_s)
                              .set_text("method", heard.method())
                              .with(heard.bytes));
    }

    afsk_receiver d_receiver;
    blocks::outlet d_out;
};

} // namespace

afsk_mod::sptr afsk_mod::make(double sample_rate,
                              double amplitude,
                              const std::string& when_idle,
                              double preamble,
                              double emphasis)
{
    if (when_idle != "silence" && when_idle != "pause")
        throw std::invalid_argument("when_idle is \"" + when_idle + "\"; use silence or pause");
    return gnuradio::make_block_sptr<afsk_mod_impl>(
        afsk_settings{ sample_rate, amplitude, preamble, emphasis }, when_idle == "silence");
}

afsk_demod::sptr afsk_demod::make(double sample_rate, bool repair)
{
    return gnuradio::make_block_sptr<afsk_demod_impl>(sample_rate, repair);
}

} // namespace gr::weaksignal

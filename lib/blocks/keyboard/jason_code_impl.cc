// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/keyboard/messages.h"
#include "keyboard/jason_code.h"

#include <gnuradio/io_signature.h>
#include <gnuradio/weaksignal/jason_decoder.h>
#include <gnuradio/weaksignal/jason_encoder.h>

namespace gr::weaksignal {
namespace {

using namespace keyboard;

class jason_encoder_impl final : public jason_encoder
{
public:
    explicit jason_encoder_impl(jason_mapping mapping)
        : block("jason_encoder", io_signature::make(0, 0, 0), io_signature::make(0, 0, 0)),
          d_mapping(mapping)
    {
        message_port_register_in(pmt::mp("text"));
        message_port_register_out(pmt::mp("steps"));
        message_port_register_out(pmt::mp("refused"));
        set_msg_handler(
            pmt::mp("text"),
            blocks::guarded(d_logger, [this](const pmt::pmt_t& message) { encode(message); }));
    }

private:
    void encode(const pmt::pmt_t& message)
    {
        const outgoing_text text(scheme::jason, blocks::message_text(message));
        blocks::report_refused(*this, *d_logger, text, "Jason");
        std::vector<std::uint8_t> steps;
        for (const char character : text.once + text.beacon)
            for (const int step : d_mapping.steps(character))
                steps.push_back(step);
        message_port_pub(pmt::mp("steps"), blocks::message_metadata(message).with(steps));
    }

    jason_mapping d_mapping;
};

class jason_decoder_impl final : public jason_decoder
{
public:
    explicit jason_decoder_impl(jason_mapping mapping)
        : block("jason_decoder", io_signature::make(0, 0, 0), io_signature::make(0, 0, 0)),
          d_steps(mapping)
    {
        message_port_register_in(pmt::mp("steps"));
        message_port_register_out(pmt::mp("text"));
        set_msg_handler(pmt::mp("steps"),
                        blocks::guarded(d_logger, [this](const pmt::pmt_t& message) {
                            decode(blocks::pdu(message));
                        }));
    }

private:
    void decode(const blocks::pdu& message)
    {
        const std::vector<std::uint8_t> steps = message.bytes();
        check_jason_steps(steps);
        std::string text;
        for (const int step : steps)
            if (const auto character = d_steps.decode(step))
                text += *character;
        if (!text.empty())
            message_port_pub(pmt::mp("text"), message.with(text));
    }

    jason_step_decoder d_steps;
};

} // namespace

jason_encoder::sptr jason_encoder::make(const std::string& mapping)
{
    return gnuradio::make_block_sptr<jason_encoder_impl>(jason_mapping::parse(mapping));
}

jason_decoder::sptr jason_decoder::make(const std::string& mapping)
{
    return gnuradio::make_block_sptr<jason_decoder_impl>(jason_mapping::parse(mapping));
}

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/slotted/slot_source.h"
#include "slotted/codec.h"

#include <gnuradio/weaksignal/slot_transmitter.h>

namespace gr::weaksignal {

class slot_transmitter_impl : public blocks::slot_source<slot_transmitter>
{
public:
    slot_transmitter_impl(const std::string& mode,
                          double sample_rate,
                          double frequency,
                          double amplitude,
                          bool complex_output,
                          bool force)
        : gr::sync_block(
              "slot_transmitter", blocks::no_streams(), blocks::one_stream(complex_output)),
          slot_source(slotted::find_mode(mode), sample_rate, frequency, amplitude, complex_output),
          d_force(force)
    {
    }

private:
    slotted::tone_sequence tones_for(const pmt::pmt_t& message) override
    {
        return slotted::encode(d_mode, blocks::message_text(message), d_force);
    }

    bool d_force;
};

slot_transmitter::sptr slot_transmitter::make(const std::string& mode,
                                              double sample_rate,
                                              double frequency,
                                              double amplitude,
                                              bool complex_output,
                                              bool force)
{
    return gnuradio::make_block_sptr<slot_transmitter_impl>(mode, sample_rate, frequency, amplitude,
                                                            complex_output, force);
}

} // namespace gr::weaksignal

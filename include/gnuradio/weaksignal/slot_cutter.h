// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Audio or complex baseband to one PDU for each time slot, as audio at the mode's rate.
 *
 * The parameters are those of slot_receiver.
 */
class WEAKSIGNAL_API slot_cutter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<slot_cutter>;

    static sptr make(const std::string& mode = "jt65a",
                     double sample_rate = 12000,
                     bool live = false,
                     double start_time = 0,
                     bool complex_input = false,
                     double dial_frequency = 0,
                     double dial_offset = 0,
                     const std::string& time_source = "auto");

    virtual void set_dial_frequency(double dial_frequency) = 0;
    virtual void set_dial_offset(double dial_offset) = 0;
};

} // namespace gr::weaksignal

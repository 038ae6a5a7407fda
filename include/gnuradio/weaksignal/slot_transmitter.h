// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Text on port "in" to one slot of samples, in any slotted mode.
 */
class WEAKSIGNAL_API slot_transmitter : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<slot_transmitter>;

    /*!
     * \param frequency of the lowest tone (for WSPR, of the centre), in Hz; may be negative if
     * complex \param complex_output complex baseband instead of real audio \param force send text
     * that would arrive changed, instead of logging and dropping it
     */
    static sptr make(const std::string& mode = "jt65a",
                     double sample_rate = 12000,
                     double frequency = 1500,
                     double amplitude = 0.5,
                     bool complex_output = false,
                     bool force = false);

    //! Takes effect from the next slot.
    virtual void set_frequency(double frequency) = 0;
    virtual void set_amplitude(double amplitude) = 0;
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief A PDU of 63 channel symbols to one slot of continuous-phase FSK, with the sync tone.
 */
class WEAKSIGNAL_API jt65_modulator : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<jt65_modulator>;

    /*!
     * \param frequency of the sync tone, in Hz; may be negative if complex
     * \param complex_output complex baseband instead of real audio
     */
    static sptr make(const std::string& mode = "jt65a",
                     double sample_rate = 12000,
                     double frequency = 1500,
                     double amplitude = 0.5,
                     bool complex_output = false);

    //! Takes effect from the next slot.
    virtual void set_frequency(double frequency) = 0;
    virtual void set_amplitude(double amplitude) = 0;
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief A PDU of 174 bits to one slot of Gaussian FSK, with the Costas arrays.
 */
class WEAKSIGNAL_API ft8_modulator : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<ft8_modulator>;

    /*!
     * \param mode "ft8" or "ft4"
     * \param frequency of the lowest tone, in Hz; may be negative if complex
     * \param complex_output complex baseband instead of real audio
     */
    static sptr make(const std::string& mode = "ft8",
                     double sample_rate = 12000,
                     double frequency = 1500,
                     double amplitude = 0.5,
                     bool complex_output = false);

    //! Takes effect from the next slot.
    virtual void set_frequency(double frequency) = 0;
    virtual void set_amplitude(double amplitude) = 0;
};

} // namespace gr::weaksignal

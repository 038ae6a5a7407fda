// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Sends each AX.25 frame on the port `in` as 1200 baud AFSK audio.
 *
 * A frame has no flags or check sequence. Its metadata may set `preamble` and `tail` in seconds.
 * The first and last sample of each burst carry `tx_sob` and `tx_eob`.
 */
class WEAKSIGNAL_API afsk_mod : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<afsk_mod>;

    /*!
     * \param when_idle "silence" for zeros between frames, or "pause" for no samples
     * \param preamble  seconds of flags before each frame
     * \param emphasis  the level of 2200 Hz over 1200 Hz, in dB
     */
    static sptr make(double sample_rate,
                     double amplitude = 0.5,
                     const std::string& when_idle = "silence",
                     double preamble = 0.3,
                     double emphasis = 0);
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Audio to decodes on port "out", in any slotted mode: several passes, with subtraction.
 *
 * Any message on port "clear" forgets the averages and the calls heard.
 */
class WEAKSIGNAL_API slot_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<slot_receiver>;

    /*!
     * \param depth "fast", "normal" or "deep"
     * \param band_low with \p band_high, the audio frequencies that may be reported; 0 and 0 for
     * the usual ones \param live take the time from the system clock, and never hold up the source
     * \param start_time Unix time of the first sample, unless \p live
     * \param hints_file a CALL3.TXT for hinted decoding
     * \param threads 0 for one on each core
     */
    static sptr make(const std::string& mode = "jt65a",
                     double sample_rate = 12000,
                     const std::string& depth = "normal",
                     double band_low = 0,
                     double band_high = 0,
                     bool live = false,
                     double start_time = 0,
                     const std::string& my_call = "",
                     const std::string& dx_call = "",
                     const std::string& dx_grid = "",
                     const std::string& hints_file = "",
                     bool average = false,
                     int threads = 0);

    //! Forgets the averages and the calls heard, before the next slot.
    virtual void clear() = 0;
};

} // namespace gr::weaksignal

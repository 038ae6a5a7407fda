// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Audio at any rate to one PDU for each time slot, at the rate at which the mode is decoded.
 */
class WEAKSIGNAL_API slot_cutter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<slot_cutter>;

    /*!
     * \param live take the time from the system clock, and never hold up the source
     * \param start_time Unix time of the first sample, unless \p live
     */
    static sptr make(const std::string& mode = "jt65a",
                     double sample_rate = 12000,
                     bool live = false,
                     double start_time = 0);
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Finds JT65 signals in a slot PDU, and refines their time, frequency and drift.
 *
 * Port "out" gives one PDU of complex baseband for each signal; "surface" the correlation.
 */
class WEAKSIGNAL_API jt65_sync_correlator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<jt65_sync_correlator>;

    /*!
     * \param threshold of the correlation, in standard deviations of noise
     */
    static sptr make(double band_low = 200,
                     double band_high = 4000,
                     double threshold = 7,
                     int max_candidates = 30);
};

} // namespace gr::weaksignal

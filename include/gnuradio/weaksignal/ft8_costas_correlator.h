// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Finds FT8 or FT4 signals in a slot PDU by their Costas arrays.
 *
 * Port "out" gives one PDU of complex baseband for each signal; "surface" the correlation.
 */
class WEAKSIGNAL_API ft8_costas_correlator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ft8_costas_correlator>;

    /*!
     * \param threshold of the correlation, in standard deviations of noise
     */
    static sptr make(double band_low = 200,
                     double band_high = 4000,
                     double threshold = 5.5,
                     int max_candidates = 200);
};

} // namespace gr::weaksignal

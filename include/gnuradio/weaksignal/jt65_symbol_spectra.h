// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief The baseband of one JT65 signal to log-likelihoods of its 63 x 64 channel symbols.
 *
 * Port "out" gives one PDU for each way of reading the signal; "spectra" the 126 x 66 tone powers.
 */
class WEAKSIGNAL_API jt65_symbol_spectra : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<jt65_symbol_spectra>;

    /*!
     * \param timings how many readings use the sync tone as a phase reference; 0 reads by power
     * alone
     */
    static sptr make(int timings = 4);
};

} // namespace gr::weaksignal

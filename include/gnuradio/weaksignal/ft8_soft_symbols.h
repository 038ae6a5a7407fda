// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief A signal's baseband to the log-likelihood of each tone of each data symbol.
 *
 * Port "spectra" gives the power in every tone of every symbol.
 */
class WEAKSIGNAL_API ft8_soft_symbols : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ft8_soft_symbols>;

    /*!
     * \param coherent use the phase from symbol to symbol where the path holds it
     */
    static sptr make(bool coherent = true);

    virtual void set_coherent(bool coherent) = 0;
};

} // namespace gr::weaksignal

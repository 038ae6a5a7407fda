// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief 63 x 64 log-likelihoods, or 63 hard symbols, to the 12 message symbols.
 *
 * The metadata gains `errors`, `erasures`, `trials`, `soft_distance`, `confidence` and `method`.
 */
class WEAKSIGNAL_API jt65_rs_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<jt65_rs_decoder>;

    /*!
     * \param algorithm "franke-taylor" or "berlekamp-massey"
     * \param trials the most that Franke-Taylor spends on one PDU
     */
    static sptr make(const std::string& algorithm = "franke-taylor", long trials = 100000);

    virtual void set_algorithm(const std::string& algorithm) = 0;
    virtual void set_trials(long trials) = 0;
};

} // namespace gr::weaksignal

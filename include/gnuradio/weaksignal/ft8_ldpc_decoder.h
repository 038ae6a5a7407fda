// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Tone log-likelihoods, 174 soft bits or 174 hard bits to the 77 message bits.
 *
 * The metadata gains `method`, `errors`, `confidence`, `assisted` and `flags`.
 */
class WEAKSIGNAL_API ft8_ldpc_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ft8_ldpc_decoder>;

    /*!
     * \param iterations of belief propagation
     * \param trials of each ordered-statistics search; 0 for belief propagation alone
     * \param a_priori also search on the assumption of CQ, or of the calls that follow
     */
    static sptr make(int iterations = 25,
                     long trials = 20000,
                     bool a_priori = true,
                     const std::string& my_call = "",
                     const std::string& dx_call = "");

    virtual void set_iterations(int iterations) = 0;
    virtual void set_trials(long trials) = 0;
};

} // namespace gr::weaksignal

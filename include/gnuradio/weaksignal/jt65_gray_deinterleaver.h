// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Puts 63 x 64 log-likelihoods of channel symbols into the order and values of the codeword.
 */
class WEAKSIGNAL_API jt65_gray_deinterleaver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<jt65_gray_deinterleaver>;

    static sptr make();
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief A PDU of 12 message symbols to the 63 symbols of their Reed-Solomon codeword.
 */
class WEAKSIGNAL_API jt65_rs_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<jt65_rs_encoder>;

    static sptr make();
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief A PDU of 63 codeword symbols to the 63 channel symbols: interleaved, then Gray-coded.
 */
class WEAKSIGNAL_API jt65_gray_interleaver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<jt65_gray_interleaver>;

    static sptr make();
};

} // namespace gr::weaksignal

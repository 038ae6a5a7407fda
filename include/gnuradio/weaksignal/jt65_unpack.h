// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief A PDU of 12 message symbols to a decode: the same metadata, with the text as bytes.
 */
class WEAKSIGNAL_API jt65_unpack : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<jt65_unpack>;

    static sptr make();
};

} // namespace gr::weaksignal

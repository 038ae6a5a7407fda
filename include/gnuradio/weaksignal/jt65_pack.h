// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Text on port "in" to a PDU of 12 six-bit message symbols on port "out".
 */
class WEAKSIGNAL_API jt65_pack : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<jt65_pack>;

    /*!
     * \param force send text that would arrive changed, instead of logging and dropping it
     */
    static sptr make(bool force = false);
};

} // namespace gr::weaksignal

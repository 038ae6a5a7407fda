// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Text on port "in" to a PDU of 77 message bits on port "out", for FT8 or FT4.
 */
class WEAKSIGNAL_API ft8_pack : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ft8_pack>;

    /*!
     * \param force send text that would arrive changed, instead of logging and dropping it
     */
    static sptr make(bool force = false);
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief A PDU of 77 message bits to a decode: the same metadata, with the text as bytes.
 *
 * It remembers calls to resolve hashes. Any message on port "clear" makes it forget them.
 */
class WEAKSIGNAL_API ft8_unpack : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ft8_unpack>;

    /*!
     * \param my_call a call whose hash is known from the start
     * \param dx_call another
     */
    static sptr make(const std::string& my_call = "", const std::string& dx_call = "");
};

} // namespace gr::weaksignal

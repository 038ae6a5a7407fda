// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief A PDU of 77 message bits to the 174 bits of a codeword, by way of the CRC.
 */
class WEAKSIGNAL_API ft8_ldpc_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ft8_ldpc_encoder>;

    /*!
     * \param mode "ft8", or "ft4", which scrambles the message first
     */
    static sptr make(const std::string& mode = "ft8");
};

} // namespace gr::weaksignal

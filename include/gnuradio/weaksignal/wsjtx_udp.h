// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Sends the decodes and slot statuses on port "in" to a logger, as WSJT-X's UDP messages.
 */
class WEAKSIGNAL_API wsjtx_udp : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<wsjtx_udp>;

    /*!
     * \param address HOST:PORT, unicast or multicast
     * \param client_id by which the logger knows this receiver
     * \param senders how many connections port "in" has; the block ends when that many have
     */
    static sptr make(const std::string& address = "127.0.0.1:2237",
                     const std::string& client_id = "weaksignal",
                     const std::string& my_call = "",
                     const std::string& my_grid = "",
                     int senders = 1);
};

} // namespace gr::weaksignal

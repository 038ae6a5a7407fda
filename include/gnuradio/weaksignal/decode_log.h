// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Appends each decode on port "in" to a file, as one whole line.
 */
class WEAKSIGNAL_API decode_log : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<decode_log>;

    /*!
     * \param format "all.txt" for WSJT-X's, or "json"
     * \param senders how many connections port "in" has; the block ends when that many have
     */
    static sptr
    make(const std::string& path, const std::string& format = "all.txt", int senders = 1);
};

} // namespace gr::weaksignal

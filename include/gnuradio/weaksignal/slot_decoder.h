// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Slot PDUs of any mode and dial on port "in" to decodes, as slot_receiver gives them.
 */
class WEAKSIGNAL_API slot_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<slot_decoder>;

    //! \param max_backlog a live slot is skipped if so many wait behind it, and hurried at half
    //! that
    static sptr make(const std::string& depth = "normal",
                     double band_low = 0,
                     double band_high = 0,
                     const std::string& my_call = "",
                     const std::string& hints_file = "",
                     int threads = 0,
                     int max_backlog = 32);
};

} // namespace gr::weaksignal

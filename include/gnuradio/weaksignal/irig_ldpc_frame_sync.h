// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Finds LDPC frames under every rotation and inversion, and removes marker and randomizer.
class WEAKSIGNAL_API irig_ldpc_frame_sync : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<irig_ldpc_frame_sync>;

    //! \param fec "ldpc-1024-1/2" to "ldpc-4096-4/5": the bits of data in a frame, and the rate
    static sptr make(const std::string& fec);
};

} // namespace gr::weaksignal

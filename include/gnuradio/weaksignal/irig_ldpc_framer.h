// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Puts the marker before each LDPC codeword, and applies the CCSDS randomizer.
class WEAKSIGNAL_API irig_ldpc_framer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<irig_ldpc_framer>;

    //! \param fec "ldpc-1024-1/2" to "ldpc-4096-4/5": the bits of data in a frame, and the rate
    static sptr make(const std::string& fec);
};

} // namespace gr::weaksignal

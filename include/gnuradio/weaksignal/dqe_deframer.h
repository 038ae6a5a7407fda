// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Finds DQE frames and gives their payloads.
class WEAKSIGNAL_API dqe_deframer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<dqe_deframer>;

    //! \param payload_bits in a frame, a multiple of 32 from 1024 to 16384
    static sptr make(int payload_bits = 4096);
};

} // namespace gr::weaksignal

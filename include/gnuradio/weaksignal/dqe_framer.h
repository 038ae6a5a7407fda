// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Packs received bits into DQE frames, each with the data quality metric (DQM) of its soft
//! bits.
class WEAKSIGNAL_API dqe_framer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<dqe_framer>;

    //! \param payload_bits in a frame, a multiple of 32 from 1024 to 16384
    //! \param derandomize undoes the IRIG randomizer in the payload, and allows for the errors that
    //! this adds
    static sptr make(int payload_bits = 4096, bool derandomize = false);
};

} // namespace gr::weaksignal

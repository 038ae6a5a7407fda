// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Aligns DQE streams of the same data, and combines them by their quality.
class WEAKSIGNAL_API best_source_selector : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<best_source_selector>;

    //! \param sources 2 to 16
    //! \param payload_bits in a frame, a multiple of 32 from 1024 to 16384
    //! \param max_delay between two sources, in bits, up to 1048576; the output is twice this late
    static sptr make(int sources = 2, int payload_bits = 4096, int max_delay = 16384);
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Draws the phase tree of a continuous-phase signal on a QT GUI Constellation Sink.
class WEAKSIGNAL_API phase_tree : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<phase_tree>;

    //! \param samples_per_bit 2 to 1000
    //! \param span_bits in bits; a multiple of 4 for ARTM CPM
    static sptr make(int samples_per_bit, int span_bits = 4);
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Finds AX.25 frames in 1200 baud AFSK audio, and publishes them on the port `out`.
class WEAKSIGNAL_API afsk_demod : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<afsk_demod>;

    //! \param repair whether to try to correct a frame that narrowly fails its check
    static sptr make(double sample_rate, bool repair = true);
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Turns AX.25 frames on `in` into TNC2 text on `out`.
class WEAKSIGNAL_API ax25_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ax25_decoder>;

    static sptr make();
};

} // namespace gr::weaksignal

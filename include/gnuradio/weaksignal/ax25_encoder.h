// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Turns TNC2 text on `in` into AX.25 UI frames on `out`.
class WEAKSIGNAL_API ax25_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ax25_encoder>;

    static sptr make();
};

} // namespace gr::weaksignal

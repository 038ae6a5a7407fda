// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Wraps frames on `in` as KISS bytes on `out`, for an APRS program.
class WEAKSIGNAL_API kiss_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<kiss_encoder>;

    //! \param port 0 to 15
    static sptr make(int port = 0);
};

} // namespace gr::weaksignal

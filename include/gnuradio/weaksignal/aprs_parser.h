// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Passes TNC2 text from `in` to `out`, with its APRS fields added to the metadata.
class WEAKSIGNAL_API aprs_parser : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<aprs_parser>;

    static sptr make();
};

} // namespace gr::weaksignal

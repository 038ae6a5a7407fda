// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Finds the frames in KISS bytes on `in`, however they are cut, and gives them on `out`.
class WEAKSIGNAL_API kiss_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<kiss_decoder>;

    static sptr make();
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Turns code bits into the quarter turns of SOQPSK (IRIG 106 Table 2-5).
class WEAKSIGNAL_API irig_ternary_precoder : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<irig_ternary_precoder>;

    static sptr make();
};

} // namespace gr::weaksignal

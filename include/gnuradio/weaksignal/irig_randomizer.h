// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief The IRIG randomizer (RNRZ-L), which XORs each bit with those sent 14 and 15 periods
//! before.
class WEAKSIGNAL_API irig_randomizer : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<irig_randomizer>;

    static sptr make();
};

} // namespace gr::weaksignal

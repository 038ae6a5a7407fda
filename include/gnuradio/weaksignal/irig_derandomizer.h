// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Undoes the IRIG randomizer (RNRZ-L), from the 16th bit on.
class WEAKSIGNAL_API irig_derandomizer : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<irig_derandomizer>;

    static sptr make();
};

} // namespace gr::weaksignal

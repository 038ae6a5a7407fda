// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Undoes the differential code of SOQPSK-TG and FQPSK.
class WEAKSIGNAL_API irig_differential_decoder : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<irig_differential_decoder>;

    static sptr make();
};

} // namespace gr::weaksignal

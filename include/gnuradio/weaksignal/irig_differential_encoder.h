// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief The differential code of SOQPSK-TG and FQPSK (IRIG 106 Appendix 2-B).
class WEAKSIGNAL_API irig_differential_encoder : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<irig_differential_encoder>;

    static sptr make();
};

} // namespace gr::weaksignal

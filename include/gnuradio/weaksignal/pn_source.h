// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Sends one of the test patterns of IRIG 106, for ever.
class WEAKSIGNAL_API pn_source : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<pn_source>;

    //! \param pattern "pn9", "pn11", "pn15", "pn20", "pn23", or four hexadecimal digits to repeat
    //! \param packed 8 bits to a byte, the first in the most significant place; otherwise each byte
    //! is 0 or 1
    static sptr make(const std::string& pattern = "pn15", bool packed = false);
};

} // namespace gr::weaksignal

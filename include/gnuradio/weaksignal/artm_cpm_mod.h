// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Modulates bits as IRIG 106 ARTM CPM (ARTM tier II).
class WEAKSIGNAL_API artm_cpm_mod : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<artm_cpm_mod>;

    //! \param bit_rate bits a second
    //! \param sample_rate samples a second, 2 to 10000 for each bit; the ratio need not be whole
    //! \param packed 8 bits to a byte, the first in the most significant place; otherwise each byte
    //! is 0 or 1
    //! \param length_tag_key of tags that give the length of each burst, which is rewritten in
    //! samples; empty for none
    static sptr make(double bit_rate,
                     double sample_rate,
                     bool packed = false,
                     const std::string& length_tag_key = "");
};

} // namespace gr::weaksignal

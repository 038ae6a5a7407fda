// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Modulates bits as IRIG 106 SOQPSK-TG (ARTM tier I).
class WEAKSIGNAL_API soqpsk_tg_mod : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<soqpsk_tg_mod>;

    //! \param bit_rate bits a second
    //! \param sample_rate samples a second, 2 to 10000 for each bit; the ratio need not be whole
    //! \param packed 8 bits to a byte, the first in the most significant place; otherwise each byte
    //! is 0 or 1
    //! \param length_tag_key of tags that give the length of each burst, which is rewritten in
    //! samples; empty for none
    //! \param differential on for an uncoded link, off under LDPC or the space-time code
    static sptr make(double bit_rate,
                     double sample_rate,
                     bool packed = false,
                     const std::string& length_tag_key = "",
                     bool differential = true);
};

} // namespace gr::weaksignal

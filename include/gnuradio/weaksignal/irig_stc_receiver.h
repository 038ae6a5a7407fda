// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Receives the space-time code of IRIG 106, sent as SOQPSK-TG from two antennas.
class WEAKSIGNAL_API irig_stc_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<irig_stc_receiver>;

    //! \param bit_rate bits a second of the user's data; coding raises the rate on the air
    //! \param sample_rate samples a second, 2 to 256 for each bit on the air
    //! \param packed 8 bits to a byte, the first in the most significant place; otherwise each byte
    //! is 0 or 1
    //! \param invert_spectrum for a mirrored input, which would complement the data
    static sptr
    make(double bit_rate, double sample_rate, bool packed = false, bool invert_spectrum = false);
};

} // namespace gr::weaksignal

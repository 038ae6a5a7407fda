// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Receives SOQPSK-TG or FQPSK with LDPC: demodulator, frame synchronizer and decoder in
//! one.
class WEAKSIGNAL_API irig_ldpc_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<irig_ldpc_receiver>;

    //! \param mode "soqpsk-tg" or "fqpsk-jr"
    //! \param bit_rate bits a second of the user's data; coding raises the rate on the air
    //! \param sample_rate samples a second, 2 to 256 for each bit on the air
    //! \param fec "ldpc-1024-1/2" to "ldpc-4096-4/5": the bits of data in a frame, and the rate
    //! \param packed 8 bits to a byte, the first in the most significant place; otherwise each byte
    //! is 0 or 1
    //! \param equalize a constant-modulus equaliser for echoes up to 11 bits late
    //! \param iterations the most for one frame, 1 to 1000
    static sptr make(const std::string& mode,
                     double bit_rate,
                     double sample_rate,
                     const std::string& fec,
                     bool packed = false,
                     bool equalize = false,
                     int iterations = 100);
};

} // namespace gr::weaksignal

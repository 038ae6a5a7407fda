// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief A whole IRIG 106 transmitter: randomizer, LDPC or space-time code, and any of the
//! modulators.
class WEAKSIGNAL_API telemetry_transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<telemetry_transmitter>;

    //! \param mode "pcm-fm", "soqpsk-tg", "fqpsk-jr" or "artm-cpm"
    //! \param bit_rate bits a second of the user's data; coding raises the rate on the air
    //! \param sample_rate samples a second, 2 to 10000 for each bit on the air
    //! \param fec "none", or "ldpc-1024-1/2" to "ldpc-4096-4/5"
    //! \param stc needs SOQPSK-TG, two antennas and no LDPC
    //! \param antennas 1 or 2
    //! \param randomize applies the IRIG randomizer
    //! \param packed 8 bits to a byte, the first in the most significant place; otherwise each byte
    //! is 0 or 1
    //! \param rf_output at the start; turn it off under a Transmitter Control
    static sptr make(const std::string& mode,
                     double bit_rate,
                     double sample_rate,
                     const std::string& fec = "none",
                     bool stc = false,
                     int antennas = 1,
                     bool randomize = false,
                     bool packed = false,
                     bool rf_output = true);
};

} // namespace gr::weaksignal

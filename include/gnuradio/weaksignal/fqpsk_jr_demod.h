// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/weaksignal/api.h>
#include <gnuradio/weaksignal/telemetry_demod.h>

namespace gr::weaksignal {

//! \brief Receives IRIG 106 FQPSK-JR (ARTM tier I), and also FQPSK-B and SOQPSK-TG.
class WEAKSIGNAL_API fqpsk_jr_demod : virtual public telemetry_demod
{
public:
    using sptr = std::shared_ptr<fqpsk_jr_demod>;

    //! \param bit_rate bits a second
    //! \param sample_rate samples a second, 2 to 256 for each bit; the ratio need not be whole
    //! \param packed 8 bits to a byte, the first in the most significant place; otherwise each byte
    //! is 0 or 1
    //! \param invert_spectrum for a mirrored input, which would complement the data
    //! \param equalize a constant-modulus equaliser for echoes up to 11 bits late
    //! \param detector "trellis", or "symbol" to see what the trellis buys
    //! \param differential without it come the code bits, which the unknown carrier phase XORs with
    //! 0000, 1111, 0101 or 1010
    static sptr make(double bit_rate,
                     double sample_rate,
                     bool packed = false,
                     bool invert_spectrum = false,
                     bool equalize = false,
                     const std::string& detector = "trellis",
                     bool differential = true);
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/weaksignal/api.h>
#include <gnuradio/weaksignal/telemetry_demod.h>

namespace gr::weaksignal {

//! \brief Receives IRIG 106 PCM/FM (ARTM tier 0), at a modulation index from 0.6 to 0.8.
class WEAKSIGNAL_API pcm_fm_demod : virtual public telemetry_demod
{
public:
    using sptr = std::shared_ptr<pcm_fm_demod>;

    //! \param bit_rate bits a second
    //! \param sample_rate samples a second, 2 to 256 for each bit; the ratio need not be whole
    //! \param packed 8 bits to a byte, the first in the most significant place; otherwise each byte
    //! is 0 or 1
    //! \param invert_spectrum for a mirrored input, which would complement the data
    //! \param equalize a constant-modulus equaliser for echoes up to 11 bits late
    //! \param detector "trellis", or "discriminator" to see what the trellis buys
    static sptr make(double bit_rate,
                     double sample_rate,
                     bool packed = false,
                     bool invert_spectrum = false,
                     bool equalize = false,
                     const std::string& detector = "trellis");
};

} // namespace gr::weaksignal

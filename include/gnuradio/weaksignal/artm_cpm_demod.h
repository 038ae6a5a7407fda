// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/weaksignal/api.h>
#include <gnuradio/weaksignal/telemetry_demod.h>

namespace gr::weaksignal {

//! \brief Receives IRIG 106 ARTM CPM (ARTM tier II).
class WEAKSIGNAL_API artm_cpm_demod : virtual public telemetry_demod
{
public:
    using sptr = std::shared_ptr<artm_cpm_demod>;

    //! \param bit_rate bits a second
    //! \param sample_rate samples a second, 2 to 256 for each bit; the ratio need not be whole
    //! \param packed 8 bits to a byte, the first in the most significant place; otherwise each byte
    //! is 0 or 1
    //! \param invert_spectrum for a mirrored input, which would complement the data
    //! \param equalize a constant-modulus equaliser for echoes up to 11 bits late
    static sptr make(double bit_rate,
                     double sample_rate,
                     bool packed = false,
                     bool invert_spectrum = false,
                     bool equalize = false);
};

} // namespace gr::weaksignal

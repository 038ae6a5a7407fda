// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Measures a spectrum against the mask of IRIG 106.
class WEAKSIGNAL_API telemetry_spectrum : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<telemetry_spectrum>;

    //! \param mode "pcm-fm", "soqpsk-tg", "fqpsk-jr" or "artm-cpm"
    //! \param bit_rate bits a second on the air
    //! \param sample_rate samples a second, 2 to 1000 for each bit; the ratio need not be whole
    //! \param power of the transmitter, which sets the mask's floor of -25 dBm
    //! \param points in each vector, 16 to 8192
    //! \param sweeps averaged for each vector; fewer than 100 make the margin read low
    static sptr make(const std::string& mode,
                     double bit_rate,
                     double sample_rate,
                     double power = 25,
                     int points = 512,
                     int sweeps = 200);
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Speaks the transmitter command protocol of IRIG 106 Appendix 2-C, and drives a Telemetry
//! Transmitter and a USRP.
class WEAKSIGNAL_API transmitter_control : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<transmitter_control>;

    //! \param bit_rate bits a second of the external data
    //! \param sample_rate samples a second, 2 to 10000 for each bit; the ratio need not be whole
    //! \param antennas 1 or 2
    //! \param setup_folder where SV keeps set-ups 0 to 15; if empty, they last until the flowgraph
    //! ends
    //! \param echo sends typed characters back, as the standard asks
    //! \param lowest_frequency of the tuning range, in Hz
    //! \param highest_frequency of the tuning range, in Hz
    static sptr make(double bit_rate,
                     double sample_rate,
                     int antennas = 1,
                     const std::string& setup_folder = "",
                     bool echo = true,
                     double lowest_frequency = 1435.5e6,
                     double highest_frequency = 5150e6);

    //! What TE reports, in degrees Celsius: 25 until a sensor sets it.
    virtual void set_temperature(double temperature) = 0;
};

} // namespace gr::weaksignal

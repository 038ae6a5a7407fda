// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/weaksignal/keyboard_mod.h>

namespace gr::weaksignal {

/*!
 * \brief Sends MFSK16 ("mfsk16") or MFSK8 ("mfsk8").
 *
 * For MFSK16, the port `picture` takes the path of a PNG file.
 */
class WEAKSIGNAL_API mfsk_mod : virtual public keyboard_mod
{
public:
    using sptr = std::shared_ptr<mfsk_mod>;

    //! \param sideband the radio's, "usb" or "lsb"
    static sptr make(const std::string& mode,
                     double sample_rate,
                     double frequency,
                     double amplitude = 0.5,
                     bool complex_output = false,
                     const std::string& when_idle = "silence",
                     const std::string& sideband = "usb");

    //! \param speed 1, 2 or 4 values a millisecond
    virtual void send_picture(const std::string& path, bool grey = false, int speed = 1) = 0;
};

} // namespace gr::weaksignal

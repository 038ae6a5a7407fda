// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/weaksignal/keyboard_mod.h>

namespace gr::weaksignal {

/*!
 * \brief Sends Jason: "jason-slow", "jason-normal" or "jason-fast", each also with "-turbo".
 *
 * Text between { and } repeats until other text comes. The port `steps` takes what
 * jason_encoder gives, and `tones` gives the bytes for a serial synthesiser.
 * Interoperation with the original program is unconfirmed.
 */
class WEAKSIGNAL_API jason_mod : virtual public keyboard_mod
{
public:
    using sptr = std::shared_ptr<jason_mod>;

    /*!
     * \param mapping          see jason_encoder
     * \param shift_multiplier divides the tone spacing, for a transmitter that multiplies
     * \param tone_format      "plain" or "zl1bpu"
     * \param beacon_file      if not empty, a text file to repeat from the start
     */
    static sptr make(const std::string& mode,
                     double sample_rate,
                     double frequency,
                     double amplitude = 0.5,
                     bool complex_output = false,
                     const std::string& when_idle = "silence",
                     const std::string& sideband = "usb",
                     const std::string& mapping = "",
                     double shift_multiplier = 1,
                     const std::string& tone_format = "plain",
                     const std::string& beacon_file = "");

    //! Trims Q against I in complex output: up to 6 dB and 45 degrees either way.
    virtual void set_trim(double q_gain, double q_phase) = 0;
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/weaksignal/keyboard_mod.h>

namespace gr::weaksignal {

//! \brief Sends PSK31 ("psk31") or PSK63F ("psk63f").
class WEAKSIGNAL_API psk_mod : virtual public keyboard_mod
{
public:
    using sptr = std::shared_ptr<psk_mod>;

    static sptr make(const std::string& mode,
                     double sample_rate,
                     double frequency,
                     double amplitude = 0.5,
                     bool complex_output = false,
                     const std::string& when_idle = "silence");
};

} // namespace gr::weaksignal

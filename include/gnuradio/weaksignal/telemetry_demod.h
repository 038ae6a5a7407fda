// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief What the IRIG 106 demodulators share.
 *
 * Each gives one bit for every bit period from the start of its input, 0 while there is no
 * lock; soft bits on a second output, if that is connected; and PDUs on `status`.
 */
class WEAKSIGNAL_API telemetry_demod : virtual public gr::block
{
public:
    virtual void set_invert_spectrum(bool invert_spectrum) = 0;
    virtual void set_equalize(bool equalize) = 0;
    //! Throws std::invalid_argument if the waveform has no such detector.
    virtual void set_detector(const std::string& detector) = 0;
};

} // namespace gr::weaksignal

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

/*!
 * \brief Decodes many dial frequencies and slotted modes from one wideband complex stream.
 *
 * Ports "out" and "status" are those of slot_receiver; port "slots" is that of slot_cutter.
 */
class WEAKSIGNAL_API skimmer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<skimmer>;

    /*!
     * \param channels such as "ft8@14.074M, wspr"; empty for every customary dial of every mode
     * \param decode false only cuts slots, for slot_decoder blocks elsewhere
     */
    static sptr make(double sample_rate,
                     double center_frequency,
                     const std::string& channels = "",
                     const std::string& depth = "normal",
                     bool live = false,
                     double start_time = 0,
                     const std::string& time_source = "auto",
                     const std::string& my_call = "",
                     int threads = 0,
                     bool decode = true);

    //! Says that the radio has been retuned. Channels outside the new span are idle.
    virtual void set_center_frequency(double center_frequency) = 0;
};

} // namespace gr::weaksignal

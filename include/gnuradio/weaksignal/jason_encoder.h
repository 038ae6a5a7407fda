// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Turns `text` into `steps`: two for each character, each of 1 to 16 tones.
class WEAKSIGNAL_API jason_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<jason_encoder>;

    /*!
     * \param mapping the three unpublished details, as words with commas between them: "offset"
     *        or "mask", "high-first" or "low-first", "ascending" or "descending". The first of
     *        each pair is the default.
     */
    static sptr make(const std::string& mapping = "");
};

} // namespace gr::weaksignal

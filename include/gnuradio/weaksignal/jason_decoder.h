// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Turns `steps` into `text`. A character may be split between two messages.
class WEAKSIGNAL_API jason_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<jason_decoder>;

    //! \param mapping see jason_encoder
    static sptr make(const std::string& mapping = "");
};

} // namespace gr::weaksignal

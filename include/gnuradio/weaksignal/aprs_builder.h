// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Turns a dictionary of APRS fields on `in` into TNC2 text on `out`.
class WEAKSIGNAL_API aprs_builder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<aprs_builder>;

    //! Both stand in for fields that a message lacks. \p path has commas between its names.
    static sptr make(const std::string& source = "", const std::string& path = "");
};

} // namespace gr::weaksignal

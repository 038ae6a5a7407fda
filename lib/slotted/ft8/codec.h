// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "message/message77.h"
#include "slotted/codec.h"

namespace gr::weaksignal::slotted::ft8 {

//! Of FT8 and FT4.
const codec& the_codec();

struct packed_text {
    message::payload77 bits;
    std::string received; //!< what a receiver would print
    std::string loss;     //!< why that is not what was typed; empty if it is
};

//! Throws std::invalid_argument if nothing can be sent.
packed_text pack_text(const std::string& typed,
                      message::dialect77 dialect = message::dialect77::ordinary);

} // namespace gr::weaksignal::slotted::ft8

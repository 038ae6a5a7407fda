// SPDX-License-Identifier: GPL-3.0-or-later

#include "slotted/msk144/codec.h"

#include "message/typed_text.h"
#include "slotted/ft8/codec.h"
#include "slotted/msk144/detector.h"
#include "slotted/msk144/frame.h"
#include "slotted/msk144/short_message.h"

namespace gr::weaksignal::slotted::msk144 {
namespace {

struct msk144_codec : codec {
    encoded_message encode(const mode& /*row*/, const std::string& typed) const override
    {
        const std::string text = message::tidy_typed_text(typed);
        if (const auto word = pack_short(text))
            return { short_frame().tones_of(*word), text, "" };
        const ft8::packed_text packed = ft8::pack_text(text);
        return { full_frame().tones_of(codeword_layout().code->encode(packed.bits)),
                 packed.received, packed.loss };
    }

    std::unique_ptr<detector> make_detector(const mode& row,
                                            const receiver_options& options) const override
    {
        return make_ping_detector(row, options);
    }
};

} // namespace

const codec& the_codec()
{
    static const msk144_codec only;
    return only;
}

} // namespace gr::weaksignal::slotted::msk144

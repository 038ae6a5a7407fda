// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fec/franke_taylor.h"
#include "slotted/waveform.h"

#include <string_view>

namespace gr::weaksignal::slotted::jt65 {

constexpr int symbol_count = 126, tone_count = 66, first_data_tone = 2;

//! True for each symbol in which a known tone is sent.
using pilot_pattern = std::array<bool, symbol_count>;

//! Where the sync tone is sent. A message that ends in OOO has the \p inverted pattern.
const pilot_pattern& sync_pattern(bool inverted);

//! Interleaves a codeword, then Gray-codes it.
fec::rs_word to_channel_order(const fec::rs_word& codeword);

//! The inverse, for the likelihoods of the channel symbols.
fec::soft_word to_codeword_order(const fec::soft_word& channel);

//! Merges channel symbols with the sync tone.
tone_sequence frame_tones(const fec::rs_word& channel, bool inverted);

/*!
 * Whether one frame is the other with a constant added to every symbol. That is a codeword too,
 * and up to half of its tones are those of the original read at a wrong frequency.
 */
bool is_ghost_of(const tone_sequence& original, const tone_sequence& other);

//! A message that is sent as two alternating tones, with no code and no sync.
struct shorthand {
    std::string_view text;
    int upper_tone;
};

constexpr shorthand shorthands[] = { { "RO", 20 }, { "RRR", 30 }, { "73", 40 } };
constexpr int shorthand_dwell = 4; //!< symbols on each tone

//! The shorthand with exactly this text, or null.
const shorthand* find_shorthand(std::string_view text);
tone_sequence shorthand_tones(const shorthand& message);

//! How many symbol rates apart the tones are: 1, 2 or 4.
inline int spacing_in_bins(const mode& row)
{
    return static_cast<int>(std::lround(row.spacing_hz * row.symbol_s));
}

} // namespace gr::weaksignal::slotted::jt65

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "telemetry/waveform.h"

#include <array>
#include <cstdint>
#include <vector>

namespace gr::weaksignal::telemetry {

//! The receiver works at this rate throughout.
inline constexpr unsigned detector_samples_per_bit = 2;

//! A binary state is its last three symbols, the newest lowest.
inline constexpr unsigned binary_states = 8;

//! A state of ARTM CPM is 16 * newest symbol + 4 * phase class + the symbol before. The
//! class is the phase left by all older symbols, in sixteenths of a turn, modulo 4.
inline constexpr unsigned quaternary_states = 64;

//! The class grows by this much times the symbol that leaves: 16 h, modulo 4.
constexpr unsigned artm_class_step(size_t symbol_number) { return symbol_number % 2; }

//! A branch's signal depends on its last symbols but not on the phase class, so branches
//! share patterns. A pattern is the symbol that leaves, then the state without its class.
inline constexpr unsigned max_patterns = 64;

//! A link names a branch into a state: link_stride * pattern + the state that it leaves.
inline constexpr int32_t link_stride = 64;

//! One symbol's worth of a trellis.
struct alignas(64) trellis_section {
    using by_pattern = std::array<float, max_patterns>;
    //! The signal at each sample of the symbol, relative to the phase of the state left.
    std::array<by_pattern, 4> real;
    std::array<by_pattern, 4> imag;
    //! The same by pattern, for following one path, with the slope of its phase in
    //! radians per bit.
    struct pattern {
        std::array<float, 4> real;
        std::array<float, 4> imag;
        std::array<float, 4> slope;
    };
    std::array<pattern, max_patterns> patterns;
    //! The turn that a survivor's phase makes as it enters each state.
    std::array<float, quaternary_states> turn_real;
    std::array<float, quaternary_states> turn_imag;
    //! The branches into each state, by the symbol that leaves.
    std::array<std::array<int32_t, quaternary_states>, 4> links;
};

//! A reduced-state trellis. Each survivor carries its own phase reference, which holds
//! both the carrier and the symbols that have left its state, so no state need spell them.
struct trellis {
    unsigned bits_per_symbol = 1;
    //! When a symbol's first sample is taken, in bits after its pulse starts.
    double first_sample_time = 0;
    //! One or two, used in turn.
    std::vector<trellis_section> sections;

    bool is_binary() const { return bits_per_symbol == 1; }
    unsigned levels() const { return 1U << bits_per_symbol; }
    unsigned samples_per_symbol() const { return detector_samples_per_bit * bits_per_symbol; }
    unsigned states() const { return is_binary() ? binary_states : quaternary_states; }
    const trellis_section& section(size_t symbol) const
    {
        return sections[symbol & (sections.size() - 1)];
    }
};

//! The symbols of PCM/FM and ARTM CPM are their data. Those of SOQPSK-TG and FQPSK are
//! the running XOR of the data, which differs from the code bits by a fixed pattern.
trellis make_trellis(waveform mode, double modulation_index);

} // namespace gr::weaksignal::telemetry

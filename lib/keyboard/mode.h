// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <vector>

namespace gr::weaksignal::keyboard {

enum class scheme { jason, mfsk, psk };

//! One keyboard mode, as it is on the air.
struct mode {
    std::string name;
    scheme kind;
    double baud;
    int tones;                //!< 1 for PSK
    double spacing;           //!< between tones, in multiples of the baud rate
    bool coded;               //!< IZ8BLY varicode and the K = 7 code, or neither
    int interleaver_step;     //!< MFSK: symbols between two bits of one group
    int preamble_bits;        //!< data bits before the text
    double default_frequency; //!< Hz

    int bits_per_symbol() const;
    double tone_offset_hz(double tone) const;
    //! The band that holds nearly all of the power.
    double bandwidth_hz() const;
    //! The lowest and highest centre frequency that a sample rate has room for.
    std::pair<double, double> frequency_limits(double sample_rate, bool is_complex) const;
    //! At peak amplitude 1. About half of PSK's symbols are reversals, at half power.
    double mean_power() const { return kind == scheme::psk ? 0.75 : 1; }
    //! How text is obtained, as every decode reports it.
    const char* method() const
    {
        return kind == scheme::jason ? "sequence" : coded ? "viterbi" : "uncoded";
    }
    bool has_pictures() const { return name == "mfsk16"; }
};

const std::vector<mode>& modes();

//! Takes any letter case. Throws std::invalid_argument, listing the choices.
const mode& find_mode(const std::string& name);
const mode& find_mode(const std::string& name, scheme kind);

//! Throws std::invalid_argument unless a signal centred on `frequency` fits the sample rate.
void check_band(const mode& mode, double sample_rate, double frequency, bool is_complex);

} // namespace gr::weaksignal::keyboard

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "fec/ordered_statistics.h"
#include "message/message77.h"

//! \file The CRC-14 and the LDPC (174,91) code of FT8 and FT4.

namespace gr::weaksignal::slotted::ft8 {

using message::payload77;
//! The payload, its CRC and the parity, one bit a byte.
using codeword = std::vector<uint8_t>;

constexpr size_t payload_bits = 77;
constexpr size_t codeword_bits = 174;

const fec::ldpc_code& ldpc_code();
//! Of the (174,77) code that the CRC and the LDPC code make together.
const fec::bit_matrix& generator();

codeword encode_payload(const payload77& bits);
payload77 payload_of(const codeword& word);

} // namespace gr::weaksignal::slotted::ft8

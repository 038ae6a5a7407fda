# SPDX-License-Identifier: GPL-3.0-or-later
"""Reference LDPC and space-time encoders for IRIG 106, which share no code with the product."""

from pathlib import Path

import numpy as np
from irig_reference import Bits

VECTORS = Path(__file__).resolve().parents[1] / "tests" / "vectors" / "irig"
# The permutations in the second and third block rows, for each block of information. 0 is the identity.
CHECKS = [((21, 22, 23), (0,)), ((0,), (24, 25, 26)), ((15, 16, 17), (0,)), ((0,), (18, 19, 20)),
          ((9, 10, 11), (0,)), ((0,), (12, 13, 14)), ((0,), (0,)), ((0,), (5, 6))]
MARKER = np.unpackbits(np.frombuffer(bytes.fromhex("FCB88938D8D76A4F"), np.uint8))


def inverse(matrix: Bits) -> Bits:
    """Gauss-Jordan elimination modulo 2."""
    size = len(matrix)
    rows = np.packbits(np.hstack((matrix, np.eye(size, dtype=np.uint8))), axis=1)
    for column in range(size):
        ones = np.flatnonzero(rows[:, column // 8] & (128 >> column % 8))
        pivot = ones[ones >= column][0]
        rows[ones[ones != pivot]] ^= rows[pivot]
        rows[[column, pivot]] = rows[[pivot, column]]
    return np.unpackbits(rows, axis=1)[:, size:]


def ldpc_frames(bits: Bits, name: str) -> Bits:
    """Markers and randomized codewords for a whole number of frames of bits."""
    k, blocks = int(name[5:9]), {"1/2": 2, "2/3": 4, "4/5": 8}[name[10:]]
    size = k // blocks
    quarter, within = np.divmod(np.arange(size), size // 4)
    columns = {0: np.arange(size)}
    for m, number, theta, *phi in np.loadtxt(VECTORS / "ar4ja.txt", dtype=int):
        if m == size:
            columns[number] = m // 4 * ((theta + quarter) % 4) + (np.array(phi)[quarter] + within) % (m // 4)

    def times(numbers: tuple[int, ...], vectors: Bits) -> Bits:
        return np.bitwise_xor.reduce([vectors[columns[number]] for number in numbers])

    data = bits.reshape(-1, k).T
    s1, s2 = (np.bitwise_xor.reduce([times(checks[row], block) for checks, block
                                     in zip(CHECKS[-blocks:], np.split(data, blocks))]) for row in (0, 1))
    e, f, identity = (2, 3, 4), (7, 8), np.eye(size, dtype=np.uint8)
    solver = inverse(identity ^ times(f, times(e, identity))).astype(np.float32)
    p2 = (solver @ (s2 ^ times(f, s1)) % 2).astype(np.uint8)
    codewords = np.vstack((data, times((0, 1), p2), s1 ^ times(e, p2))).T

    sequence = [1] * 8
    while len(sequence) < codewords.shape[1]:
        sequence.append(sequence[-1] ^ sequence[-3] ^ sequence[-5] ^ sequence[-8])
    marker = MARKER if k == 1024 else np.concatenate((MARKER, MARKER, 1 - MARKER, MARKER))
    return np.hstack((np.tile(marker, (len(codewords), 1)), codewords ^ np.array(sequence, np.uint8))).ravel()


def stc_frames(bits: Bits) -> list[Bits]:
    """The bits of each antenna, with pilots, for a multiple of 3200 bits."""
    b0, b1, b2, b3 = bits.reshape(-1, 4).T
    pilots = [np.array(list(line), np.uint8) for line in (VECTORS / "stc_pilots.txt").read_text().splitlines()[1:]]
    antennas = [np.stack(nibble, 1).reshape(-1, 3200) for nibble in ((b0, b1, 1 - b2, b3), (b2, b3, b0, 1 - b1))]
    return [np.hstack((np.tile(pilot, (len(data), 1)), data)).ravel() for pilot, data in zip(pilots, antennas)]

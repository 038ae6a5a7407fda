#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures the coded links on independent signals, as `yardstick ber` does the uncoded ones.

Carrier (1 % of the rate on the air), clock (100 ppm), phase, delay and level are unknown, and Eb counts
markers and pilots. Every bit counts, from the first frame on.
"""

import argparse
import json
import tempfile
from pathlib import Path

import irig_reference
import numpy as np
from irig_coded_reference import ldpc_frames, stc_frames
from irig_reference import Baseband, Bits
from yard.programs import run

BIT_RATE = 5_000_000
OVERSAMPLING = 8
SAMPLES_PER_BIT = 2.01  # on the air
PAYLOAD = 4096
rng = np.random.default_rng()


def modulated(mode: str, bits: Bits, **options: bool) -> Baseband:
    return getattr(irig_reference, mode.replace("-", "_"))(np.pad(bits, (0, 16)), OVERSAMPLING, **options)


def received(paths: list[tuple[Baseband, complex, float]], ebn0: float, expansion: float) -> Baseband:
    """The sum of paths (signal, gain, delay in bits) of total power 1, in noise."""
    points = np.arange(len(paths[0][0]))
    step = OVERSAMPLING / SAMPLES_PER_BIT * (1 + 1e-4 * rng.uniform(-1, 1))
    at = np.arange(rng.uniform(-0.4, 0.4) * OVERSAMPLING, len(points) - 1, step)
    signal = sum(gain * np.interp(at - delay * OVERSAMPLING, points, clean) for clean, gain, delay in paths)
    signal = signal * np.exp(2j * np.pi * (0.01 * rng.uniform(-1, 1) * at / OVERSAMPLING + rng.random()))
    sigma = np.sqrt(SAMPLES_PER_BIT * expansion / 10 ** (ebn0 / 10) / 2)
    signal += sigma * rng.standard_normal(2 * len(at), np.float32).view(np.complex64)
    return np.asarray(signal * 10 ** rng.uniform(-2, 0), np.complex64)


def decode(args: argparse.Namespace, samples: Baseband, expansion: float, *options: str) -> tuple[Bits, float]:
    """The bits, and the CPU seconds they took."""
    with tempfile.TemporaryDirectory() as scratch:
        source, sink = Path(scratch, "in.cf32"), Path(scratch, "out.bin")
        samples.tofile(source)
        cpu = run([args.product, "decode", "--mode", args.mode, "--bit-rate", str(BIT_RATE), "--rate",
                   str(BIT_RATE * expansion * SAMPLES_PER_BIT), *options, str(source), "-o", str(sink)]).cpu
        return np.unpackbits(np.fromfile(sink, np.uint8)), cpu


def random_bits(count: int, frame: int) -> Bits:
    return rng.integers(0, 2, max(count // frame, 1) * frame, dtype=np.uint8)


def errors_in(sent: Bits, got: Bits) -> int:
    return int(np.sum(sent != np.pad(got, (0, len(sent)))[:len(sent)]))


def summary(results: list[tuple[int, int, float]]) -> dict[str, float]:
    bits, errors, cpu = map(sum, zip(*results))
    return {"bits": bits, "errors": errors, "ber": errors / bits, "mbit_per_cpu_s": round(bits / cpu / 1e6, 2)}


def ldpc(args: argparse.Namespace) -> dict[str, object]:
    results = []
    for _ in range(args.runs):
        sent = random_bits(args.bits, 4096)
        air = ldpc_frames(sent, args.fec)
        expansion = len(air) / len(sent)
        samples = received([(modulated(args.mode, air, differential=False), 1, 0)], args.ebn0, expansion)
        got, cpu = decode(args, samples.conj() if rng.integers(2) else samples, expansion, "--fec", args.fec)
        results.append((len(sent), errors_in(sent, got), cpu))
    return {"fec": args.fec, **summary(results)}


def stc(args: argparse.Namespace) -> dict[str, object]:
    """Two equal paths; each run has the next of evenly spaced phases, and a delay of up to half a bit."""
    sent = random_bits(args.bits, 3200)
    first, second = (modulated(args.mode, bits, differential=False) for bits in stc_frames(sent))
    results = []
    for number in range(args.runs):
        turn, delay = np.exp(2j * np.pi * number / args.runs), (0.5, 0, -0.5, 0.25, -0.25)[number % 5]
        samples = received([(first, 0.5**0.5, 0), (second, 0.5**0.5 * turn, delay)], args.ebn0, 1.04)
        got, cpu = decode(args, samples, 1.04, "--stc")
        results.append((len(sent), errors_in(sent, got), cpu))
    return {**summary(results), "worst_ber": max(errors / bits for bits, errors, _ in results)}


def dqm(args: argparse.Namespace) -> dict[str, object]:
    """The mean error probability in the DQE headers, beside the errors counted."""
    results, predicted = [], []
    for _ in range(args.runs):
        sent = random_bits(args.bits, PAYLOAD)
        got, cpu = decode(args, received([(modulated(args.mode, sent), 1, 0)], args.ebn0, 1), 1, "--dqe", str(PAYLOAD))
        frames = got.reshape(-1, 48 + PAYLOAD)[1:len(sent) // PAYLOAD]
        metrics = np.packbits(frames[:, 32:48]).view(">u2")
        predicted.append(np.mean(1 / (1 + 10 ** (metrics * (12 / 65536)))))
        results.append((len(sent) - PAYLOAD, errors_in(sent[PAYLOAD:], frames[:, 48:].ravel()), cpu))
    return {**summary(results), "predicted_ber": float(np.mean(predicted))}


def main() -> None:
    global rng
    jobs = {"ldpc": ldpc, "stc": stc, "dqm": dqm}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("job", choices=jobs)
    parser.add_argument("--ebn0", type=float, required=True)
    parser.add_argument("--mode", default="soqpsk-tg", help="the waveform")
    parser.add_argument("--fec", default="ldpc-4096-2/3", help="the code, for ldpc")
    parser.add_argument("--bits", type=int, default=500_000, help="of data in each run")
    parser.add_argument("--runs", type=int, default=4, help="each with its own path")
    parser.add_argument("--seed", type=int, default=1, help="of everything random")
    parser.add_argument("--product", default="build/apps/weaksignal", help="the program under test")
    args = parser.parse_args()
    rng = np.random.default_rng(args.seed)
    print(json.dumps({"mode": args.mode, "ebn0": args.ebn0, **jobs[args.job](args)}))


if __name__ == "__main__":
    main()

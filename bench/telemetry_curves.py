#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Plots the receivers' bit error rates, measured as `yardstick ber` does, beside the union bounds."""

import argparse

import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import norm

from yard import telemetry

# The leading terms of each bound: weight and squared distance.
BOUNDS: dict[str, list[tuple[float, float]]] = {
    "pcm-fm": [(1, 2.56), (0.5, 3.64), (1, 3.90)],
    "soqpsk-tg": [(1, 1.60), (1.5, 2.58)],
    "fqpsk-jr": [(1, 1.51)],
    "artm-cpm": [(0.117, 1.29), (0.84, 1.66), (0.84, 1.96)],
}
LEVELS = {
    ("pcm-fm", "trellis"): [2, 4, 6, 7, 8, 9],
    ("pcm-fm", "discriminator"): [4, 7, 9, 11, 12],
    ("soqpsk-tg", "trellis"): [3, 5, 7, 9, 10, 11],
    ("soqpsk-tg", "symbol"): [5, 8, 10, 12],
    ("fqpsk-jr", "trellis"): [3, 5, 7, 9, 10, 11],
    ("artm-cpm", "trellis"): [6, 8, 9, 10, 11],
}
ENOUGH_ERRORS, MOST_BITS, BITS_PER_RUN = 60, 3_000_000, 200_000


def error_rate(product: str, mode: str, detector: str, ebn0: float, rng: np.random.Generator) -> float:
    link = telemetry.Link(mode, ebn0, telemetry.SAMPLES_PER_BIT[mode], offset=0.01, ppm=100, gap=0)
    errors = bits = 0
    while errors < ENOUGH_ERRORS and bits < MOST_BITS:
        count = telemetry.measure([product, "--detector", detector], link, BITS_PER_RUN, 1, 1000, rng)
        errors, bits = errors + count.errors, bits + count.bits
    print(f"{mode} {detector} {ebn0} dB: {errors} errors in {bits} bits", flush=True)
    return errors / bits


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture")
    parser.add_argument("--product", default="build/apps/weaksignal")
    args = parser.parse_args()
    rng = np.random.default_rng(1)
    figure, grid = plt.subplots(1, 4, figsize=(12, 4), sharey=True, layout="constrained")
    for axes, (mode, terms) in zip(grid, BOUNDS.items()):
        ebn0 = np.linspace(6, 13, 50)
        bound = sum(weight * norm.sf(np.sqrt(distance * 10 ** (ebn0 / 10))) for weight, distance in terms)
        axes.semilogy(ebn0, bound, "k--", label="bound")
        for (name, detector), levels in LEVELS.items():
            if name == mode:
                rates = [error_rate(args.product, mode, detector, level, rng) for level in levels]
                axes.semilogy(levels, rates, "o-", markersize=4, linewidth=1, label=detector)
        axes.set(title=mode.upper(), xlabel="Eb/N0 (dB)", xlim=(1, 13), ylim=(1e-6, 0.2))
        axes.grid(alpha=0.3)
        axes.legend(loc="lower left")
    grid[0].set_ylabel("Bit error rate")
    figure.savefig(args.picture, dpi=90)


if __name__ == "__main__":
    main()

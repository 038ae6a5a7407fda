#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Samples per CPU second of our modulators and of GNU Radio's cpmmod_bc, through the scheduler.

Run with PYTHONPATH=build/test_modules, unless the module is installed.
"""

import json
import time
from typing import Any, Callable

import numpy as np
from gnuradio import analog, blocks, digital, gr, weaksignal

SAMPLES = 20_000_000
# Bits in a symbol, and symbols in a pulse.
PULSES = {"pcm_fm": (1, 2), "soqpsk_tg": (1, 8), "fqpsk_jr": (1, 8), "artm_cpm": (2, 3)}


def speed(make: Callable[[], Any], levels: list[int], samples_per_item: int) -> float:
    """The best of three runs, in millions."""
    items = np.random.default_rng(1).choice(levels, 1 << 16).tolist()
    seconds = []
    for _ in range(3):
        flowgraph = gr.top_block()
        flowgraph.connect(blocks.vector_source_b(items, True), blocks.head(1, SAMPLES // samples_per_item),
                          make(), blocks.null_sink(gr.sizeof_gr_complex))
        start = time.process_time()
        flowgraph.run()
        seconds.append(time.process_time() - start)
    return SAMPLES / min(seconds) / 1e6


def main() -> None:
    for name, (bits, length) in PULSES.items():
        for samples_per_bit in (2, 4, 8):
            per_symbol = bits * samples_per_bit
            ours = speed(lambda: getattr(weaksignal, name + "_mod")(1, samples_per_bit), [0, 1], samples_per_bit)
            peer = speed(lambda: digital.cpmmod_bc(analog.cpm.LRC, 0.5, per_symbol, length), [1, 255], per_symbol)
            print(json.dumps({"mode": name.replace("_", "-"), "samples_per_bit": samples_per_bit,
                              "msamples_per_cpu_s": round(ours), "cpmmod_bc": round(peer),
                              "ratio": round(ours / peer, 1)}), flush=True)


if __name__ == "__main__":
    main()

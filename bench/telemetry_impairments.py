#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""What Doppler, phase noise and the equaliser cost each receiver, in dB near BER 1e-4."""

import argparse
import json
import math
import subprocess

LEVELS = {"pcm-fm": 7.4, "soqpsk-tg": 9.5, "artm-cpm": 9.8}
# Options of simulate, then of decode, at 1 Mb/s.
CASES = {
    "ramp of 1 kHz/s": ("--ramp 1000", ""),
    "3 degrees, 1 kHz wide": ("--phase-noise 3 --phase-noise-corner 1e3", ""),
    "3 degrees, 10 kHz wide": ("--phase-noise 3 --phase-noise-corner 1e4", ""),
    "3 degrees, white": ("--phase-noise 3 --phase-noise-corner 2e6", ""),
    "equaliser, no echo": ("", "--equalize"),
}


def error_rate(args: argparse.Namespace, mode: str, ebn0: float, sending: str = "", receiving: str = "") -> float:
    common = f"--mode {mode} --bit-rate 1e6 --rate 2.5e6 --pattern pn23".split()
    simulate = f"--ebn0 {ebn0} --bits {args.bits} --seed {args.seed} --freq 5000 --ppm 50 {sending} -o -".split()
    with subprocess.Popen([args.product, "simulate", *common, *simulate], stdout=subprocess.PIPE) as sender:
        output = subprocess.check_output([args.product, "decode", *common, "-", "--json", *receiving.split()],
                                         stdin=sender.stdout)
    counts = json.loads(output.splitlines()[-1])
    return float((counts["errors"] + counts["unsynchronized_bits"] / 2 - 32) / args.bits)  # 64 bits to synchronise


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--product", default="build/apps/weaksignal")
    parser.add_argument("--bits", type=int, default=8_000_000)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    for mode, ebn0 in LEVELS.items():
        clean = error_rate(args, mode, ebn0)
        per_db = 2 * math.log(error_rate(args, mode, ebn0 - 0.5) / clean)
        for name, options in CASES.items():
            loss = math.log(error_rate(args, mode, ebn0, *options) / clean) / per_db
            print(json.dumps({"mode": mode, "case": name, "loss_db": round(loss, 2)}), flush=True)


if __name__ == "__main__":
    main()

#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""WSPR, JT9 and JT4 in the conditions that `yardstick` lacks. One JSON line per point.

  sequential_conditions.py spread jt4g --snr=-17,-15 --hz 315   Doppler spread, from WSJT-X's jt49sim
  sequential_conditions.py fast jt9h-fast-15 --snr=-16          a steady signal in a fast submode
  sequential_conditions.py heard wspr --snr=-35                 calls that the receiver has heard before
  sequential_conditions.py average jt4a --snr=-30               four periods of one message

Words after `--` go to the product (`-- --depth deep`).
"""

import argparse
import json
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

sys.dont_write_bytecode = True
from yard import programs  # noqa: E402
from yard.channel import Channel, Signal, slot_name, write_slot  # noqa: E402
from yard.modes import MODES, Mode  # noqa: E402

Random = np.random.Generator


def write(folder: Path, mode: Mode, index: int, signals: list[Signal], rng: Random) -> Path:
    path = folder / slot_name(mode, index)
    write_slot(path, mode, signals, Channel(), rng)
    return path


def lanes(mode: Mode, snr: float, count: int, low: float, apart: float, rng: Random) -> list[Signal]:
    return [Signal(mode.message(rng), snr, low + apart * (lane + rng.uniform(0, 0.3)), rng.uniform(*mode.dt))
            for lane in range(count)]


def decode(args: argparse.Namespace, files: list[Path], *options: str) -> list[str]:
    found, _ = programs.product([*args.program, *options], replace(MODES["jt9a"], name=args.mode), files)
    return [each.message for each in found]


def tally(sent: list[Signal], found: list[str]) -> dict[str, int]:
    texts = {signal.message for signal in sent}
    return {"sent": len(texts), "decoded": len(texts.intersection(found)), "false": len(set(found) - texts)}


def spread(args: argparse.Namespace, snr: float, folder: Path, _: Random) -> dict[str, int]:
    text, submode = "K1ABC G4XYZ IO91", args.mode[2:].upper()
    subprocess.run(["jt49sim", text, submode, "1000", str(args.hz), "0", "0", str(args.count), str(snr)],
                   cwd=folder, capture_output=True, check=True)
    files = sorted(folder.glob("*.wav"))
    found = decode(args, files, "--band", "900:1100")
    row = {"sent": len(files), "decoded": found.count(text), "false": len(found) - found.count(text)}
    if args.peer:
        aim = ["-b", submode[1], "-f", "1000", "-F", "100", "-L", "900", "-H", "1100"]
        output = programs.run(["jt9", "-" + submode[0], "-d", "3", *aim, *map(str, files)], str(folder)).output
        row["peer"] = output.count(text)
    return row


def fast(args: argparse.Namespace, snr: float, folder: Path, rng: Random) -> dict[str, int]:
    slow, baud, period = MODES["jt9a"], 25 * 2 ** "efgh".index(args.mode[3]), int(args.mode.split("-")[2])
    mode = replace(slow, period=period, start=0, symbol=1 / baud, spacing=baud, dt=(-0.4, 0.4),
                   tones=lambda text: np.resize(slow.tones(text), int((period - 0.5) * baud)).tolist())
    sent = [lanes(mode, snr, 1, 600, 1000, rng)[0] for _ in range(args.count)]
    return tally(sent, decode(args, [write(folder, mode, i, [signal], rng) for i, signal in enumerate(sent)]))


def heard(args: argparse.Namespace, snr: float, folder: Path, rng: Random) -> dict[str, int]:
    """Every station is heard well first; then each sends again, weakly and with another power."""
    mode = MODES[args.mode]
    strong = [lanes(mode, -20, 8, 1405, 24, rng) for _ in range(-(-args.count // 8))]
    weak = [[replace(signal, message=signal.message[:-2] + "20", snr=snr) for signal in slot] for slot in strong]
    found = decode(args, [write(folder, mode, i, slot, rng) for i, slot in enumerate(strong + weak)])
    first = {signal.message for slot in strong for signal in slot}
    return tally(sum(weak, []), [text for text in found if text not in first])


def average(args: argparse.Namespace, snr: float, folder: Path, rng: Random) -> dict[str, int]:
    mode = MODES[args.mode]
    sent: list[Signal] = []
    found: list[str] = []
    while len(sent) < args.count:
        signals = lanes(mode, snr, int(1200 / (2 * mode.width + 60)) + 1, 400, 2 * mode.width + 60, rng)
        found += decode(args, [write(folder, mode, 2 * i, signals, rng) for i in range(4)], "--average")
        sent += signals
    return tally(sent, found)


def main() -> None:
    jobs = {job.__name__: job for job in (spread, fast, heard, average)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("job", choices=jobs)
    parser.add_argument("mode")
    parser.add_argument("--snr", required=True, help="dB in 2500 Hz, separated by commas")
    parser.add_argument("--hz", type=float, default=0, help="Doppler spread: the width at half power")
    parser.add_argument("--count", type=int, default=20, help="signals at each SNR")
    parser.add_argument("--peer", action="store_true", help="give the spread signals to WSJT-X as well")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--product", default="build/apps/weaksignal")
    words = sys.argv[1:]
    cut = words.index("--") if "--" in words else len(words)
    args = parser.parse_args(words[:cut])
    args.program = [args.product, *words[cut + 1:]]
    rng = np.random.default_rng(args.seed)
    for snr in map(float, args.snr.split(",")):
        with tempfile.TemporaryDirectory() as folder:
            print(json.dumps({"mode": args.mode, "snr": snr, **jobs[args.job](args, snr, Path(folder), rng)}),
                  flush=True)


if __name__ == "__main__":
    main()

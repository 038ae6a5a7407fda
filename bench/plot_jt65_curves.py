#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws the JT65 decoding curves.

  build/bench/jt65_curves 4 > ours.csv
  bench/yardstick weak jt65a --snr=-26,-25,-24,-23 --count 96 --only peer > peer.json
  bench/plot_jt65_curves.py ours.csv peer.json docs/images/jt65_curves.png
"""

import csv
import json
import sys
from collections import defaultdict
from pathlib import Path

import matplotlib.pyplot as plt


def main(ours: str, peer: str, picture: str) -> None:
    curves: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for row in csv.DictReader(Path(ours).read_text().splitlines()):
        curves[row["method"]].append((float(row["snr"]), int(row["decoded"]) / int(row["sent"])))
    for point in map(json.loads, Path(peer).read_text().splitlines()):
        curves["WSJT-X"].append((point["snr"], point["peer"]["decoded"] / point["sent"]))
    figure, axes = plt.subplots(figsize=(9, 4.2), layout="constrained")
    for name, points in curves.items():
        axes.plot([snr for snr, _ in points], [100 * share for _, share in points],
                  "ks--" if name == "WSJT-X" else "o-", label=name, markersize=4)
    axes.set(xlabel="SNR in 2500 Hz (dB)", ylabel="Decoded (%)", title="JT65A in white noise")
    axes.grid(alpha=0.3)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), title="Method and trials")
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])

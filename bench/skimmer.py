#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Twelve busy FT8 channels in one 2.4 MS/s stream: the skimmer's time and decodes, beside the channels' singly."""

import argparse
import json
import resource
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from scipy import fft
from scipy.io import wavfile

COMMAND = Path(__file__).resolve().parents[1] / "build" / "apps" / "weaksignal"
RATE, AUDIO_RATE, PERIOD, CHANNELS, CENTRE = 2_400_000, 12000, 15, 12, 14_000_000
DIALS = [CENTRE + round(offset) for offset in np.linspace(-1_103_217, 1_100_001, CHANNELS)]


def weaksignal(*words: object) -> str:
    return subprocess.run([COMMAND, *map(str, words)], check=True, capture_output=True, text=True).stdout


def channel_audio(recordings: list[Path], folder: Path, index: int) -> Any:
    path = recordings[index] if recordings else folder / "simulated.wav"
    if not recordings:
        weaksignal("simulate", "--mode", "ft8", "--signals", 40, "--snr=-22:0", "--seed", index + 1, "-o", path)
    rate, audio = wavfile.read(path)
    if rate != AUDIO_RATE or audio.ndim != 1:
        raise SystemExit(f"{path} is not mono at {AUDIO_RATE} Hz")
    return np.pad(audio, (0, PERIOD * AUDIO_RATE))[:PERIOD * AUDIO_RATE]


def wideband(channels: list[Any]) -> Any:
    """Each channel as an upper sideband, by one exact transform, as 16-bit I and Q."""
    spectrum = np.zeros(PERIOD * RATE, np.complex64)
    for dial, audio in zip(DIALS, channels):
        sideband = fft.rfft(audio / audio.std()) / len(audio)
        spectrum[(dial - CENTRE) * PERIOD + np.arange(len(sideband))] = sideband
    parts = fft.ifft(spectrum, norm="forward", overwrite_x=True).view(np.float32)
    parts *= 30000 / np.abs(parts).max()
    return np.round(parts, out=parts).astype("<i2")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recordings", nargs="*", type=Path, help="12 or more slots of FT8; else they are simulated")
    parser.add_argument("--depth", default="normal")
    arguments = parser.parse_args()
    if 0 < len(arguments.recordings) < CHANNELS:
        parser.error(f"give {CHANNELS} recordings, or none")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        channels = [channel_audio(arguments.recordings, folder, index) for index in range(CHANNELS)]
        common = ("--json", "--depth", arguments.depth, "--start", 0)
        singly = set()
        for dial, audio in zip(DIALS, channels):
            wavfile.write(folder / "channel.wav", AUDIO_RATE, audio)
            lines = weaksignal("decode", "--mode", "ft8", *common, folder / "channel.wav").splitlines()
            singly |= {(dial, json.loads(line)["message"]) for line in lines}
        wideband(channels).tofile(folder / "band.cs16")
        before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
        lines = weaksignal("skim", folder / "band.cs16", *common, "--rate", RATE, "--center-frequency", CENTRE,
                           "--threads", 2, "--channels", ",".join(f"ft8@{dial}" for dial in DIALS)).splitlines()
        wall, after = time.monotonic() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    skimmed = {(row["dial_freq"], row["message"]) for row in map(json.loads, lines)}
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    print(f"singly {len(singly)} decodes; skimmer {len(skimmed)}, with {len(singly & skimmed)} of those "
          f"({100 * len(singly & skimmed) / len(singly):.1f} %)")
    print(f"{PERIOD} s of signal took {cpu:.1f} s of CPU and {wall:.1f} s by the clock")


if __name__ == "__main__":
    main()

"""Character error rate of the keyboard modes, with fldigi as transmitter and as peer."""

import json
import string
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.io import wavfile

from .channel import NOISE_RMS
from .programs import run

ORACLE = str(Path(__file__).parents[1] / "fldigi-oracle")
FLDIGI = {"mfsk16": "MFSK16", "mfsk8": "MFSK8", "psk31": "BPSK31", "psk63f": "BPSK63F"}
JASON = {"jason-fast": 16384, "jason-normal": 131072}  # samples in a symbol at 11025 Hz
LEAD_IN = 20  # characters allowed for finding the signal


def _jason(text: str, samples: int, rng: np.random.Generator) -> NDArray:
    """A Jason transmission, at an unknown centre that drifts by up to 0.02 bins a symbol."""
    steps = [step for value in (ord(c) - 32 for c in text) for step in (9 + value // 8, 1 + value % 8)]
    tones = np.cumsum([8, *steps]) % 17
    drift = rng.uniform(-0.02, 0.02) * np.arange(len(tones))
    hertz = rng.uniform(600, 2400) + (3 * (tones - 8) + drift) * 11025 / samples
    return np.cos(2 * np.pi * np.cumsum(np.repeat(hertz, samples)) / 11025)


def _errors(sent: str, got: str) -> int:
    """Edit distance from `sent` to the stretch of `got` that matches it best."""
    received = np.array([ord(c) for c in got], dtype=int)
    ramp = np.arange(len(got) + 1)
    row = np.zeros(len(got) + 1, dtype=int)
    for character in sent:
        row = np.minimum(row + 1, np.concatenate([[row[0] + 1], row[:-1] + (received != ord(character))]))
        row = np.minimum.accumulate(row - ramp) + ramp
    return int(row.min())


def measure(program: list[str], mode: str, snr: float, count: int, only: str | None,
            rng: np.random.Generator) -> dict[str, float]:
    """The product must find the signal; fldigi is tuned to it exactly."""
    alphabet = string.ascii_uppercase if mode in JASON else string.ascii_lowercase
    text = "".join(rng.choice(list(alphabet + string.digits[:4] + " " * 6), LEAD_IN + count))
    carrier = ["--carrier", str(rng.integers(800, 2200))]
    heard = {}
    with tempfile.TemporaryDirectory() as scratch:
        file = str(Path(scratch, "text.wav"))
        if mode in JASON:
            rate, clean = 11025, _jason(text, JASON[mode], rng)
        else:
            subprocess.run([ORACLE, *carrier, "tx", FLDIGI[mode], file, text], check=True)
            rate, clean = wavfile.read(file)
        power = 10 ** (snr / 10) * NOISE_RMS**2 * 2500 / (rate / 2)
        audio = np.pad(clean * np.sqrt(power / np.mean(np.square(clean, dtype=float))),
                       (int(rng.uniform(1, 4) * rate), 4 * rate))
        wavfile.write(file, rate, np.round(audio + rng.normal(0, NOISE_RMS, len(audio))).astype(np.int16))
        if only != "peer":
            lines = run([program[0], "decode", "--mode", mode, "--json", *program[1:], file]).output
            heard["product"] = "".join(json.loads(line)["message"] for line in lines.splitlines())
        if only != "product" and mode in FLDIGI:
            heard["peer"] = json.loads(run([ORACLE, *carrier, "rx", FLDIGI[mode], file]).output)["text"]
    wrong = {name: _errors(text[LEAD_IN:], got) for name, got in heard.items()}
    if "product" in heard:  # fldigi runs with its squelch off, so only our surplus text is counted
        wrong["product"] += max(0, len(heard["product"]) - len(text) - LEAD_IN)
    return {name: round(errors / count, 4) for name, errors in wrong.items()}

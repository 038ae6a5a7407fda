#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""CPU time and peak memory of the command for an input, and for ten times as much. Needs GNU time."""

import argparse
import itertools
import json
import shutil
import string
import subprocess
import tempfile
import wave
from pathlib import Path
from typing import Callable, Iterator

COMMAND = Path(__file__).resolve().parents[1] / "build" / "apps" / "weaksignal"
LINK = "--bit-rate 5e6 --rate 15e6"
TEXT = "the_quick_brown_fox_jumps_over_the_lazy_dog"

# Takes a size, writes the input into the working folder, and returns the command line to measure.
Case = Callable[[int], str]
FOLDER = tempfile.TemporaryDirectory()
HERE = Path(FOLDER.name)


def run(line: str, *prefix: str) -> None:
    """An underscore stands for a blank within a word, and the file "input" is standard input."""
    (HERE / "input").touch()
    with (HERE / "input").open() as source:
        subprocess.run([*prefix, str(COMMAND), *(word.replace("_", " ") for word in line.split())], cwd=HERE,
                       check=True, stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def measure(line: str) -> tuple[float, float]:
    """Seconds and MiB. A child of Python itself would report Python's memory as its peak."""
    run(line, "time", "-f", "%U %S %M", "-o", "usage")
    user, system, kibibytes = map(float, (HERE / "usage").read_text().split())
    return user + system, kibibytes / 1024


def calls(count: int) -> Iterator[str]:
    return map("".join, itertools.islice(itertools.product(*[string.ascii_uppercase] * 3, string.digits, "KNW"), count))


def slots(mode: str, signals: int, more: str = "") -> Case:
    def prepare(count: int) -> str:
        run(f"simulate --mode {mode} --snr=-18:0 --signals {signals} --slots {count} -o a.wav")
        return f"decode --mode {mode} a.wav --start 0 --threads 1 {more}"
    return prepare


def repeated_audio(making: str, mode: str) -> Case:
    def prepare(count: int) -> str:
        run(f"{making} --mode {mode} -o once.wav")
        with wave.open(str(HERE / "once.wav")) as once, wave.open(str(HERE / "a.wav"), "w") as repeats:
            repeats.setparams(once.getparams())
            repeats.writeframes(once.readframes(once.getnframes()) * count)
        return f"decode --mode {mode} a.wav"
    return prepare


def telemetry(subcommand: str, link: str, more: str = "") -> Case:
    def prepare(bits: int) -> str:
        run(f"simulate {link} {LINK} --pattern pn23 --bits {bits} --ebn0 12 -o a.cs8")
        return f"{subcommand} {link} {LINK} a.cs8 {more}"
    return prepare


def selection(bits: int) -> str:
    run(telemetry("decode", "--mode pcm-fm", "--dqe 4096 -o a.dqe")(bits))
    return "select a.dqe a.dqe a.dqe -o /dev/null"


def skimming(count: int) -> str:
    run("simulate --mode pcm-fm --bit-rate 24k --rate 96k --pattern pn23 --bits 720k --ebn0=-20 -o a.cs8")
    channels = ",".join(f"ft8@{7_000_000 + 1000 * index}" for index in range(count))
    return f"skim a.cs8 --rate 96k --center-frequency 7M --start 0 --threads 1 --channels {channels}"


def folder_of_files(count: int) -> str:
    shutil.rmtree(HERE / "night", ignore_errors=True)
    (HERE / "night").mkdir()
    run("simulate --mode ft4 --snr 0 -o a.wav")
    for index in range(count):
        (HERE / "night" / f"{index}.wav").symlink_to(HERE / "a.wav")
    return "decode --mode ft4 night --threads 1"


def station_list(mode: str) -> Case:
    def prepare(count: int) -> str:
        (HERE / "calls.txt").write_text("".join(f"{call[::-1]},FN42\n" for call in calls(count)))
        return slots(mode, 1, "--hints calls.txt")(1)
    return prepare


def packet_text(line: str) -> Case:
    def prepare(count: int) -> str:
        (HERE / "input").write_text("".join(f"{call}>APRS::{call:9}:PARM.Volts\n" for call in calls(count)))
        return line
    return prepare


def keyboard_text(count: int) -> str:
    (HERE / "input").write_text("e" * count)
    return "encode --mode psk31 - -o /dev/null"


def captures(count: int) -> str:
    (HERE / "a.sigmf-data").write_bytes(bytes(8))
    (HERE / "a.sigmf-meta").write_text(json.dumps({"global": {"core:datatype": "cu8"},
                                                   "captures": [{"core:sample_start": 0}] * count}))
    return f"decode --mode pcm-fm {LINK} a.sigmf-meta --json"


CASES: list[tuple[str, int, str, Case]] = [
    ("Decode FT8", 6, "slots", slots("ft8", 10)),
    ("Decode JT65, averaging", 16, "slots", slots("jt65a", 1, "--average --band 1400:1600")),
    ("Decode WSPR", 3, "slots", slots("wspr", 5)),
    ("Decode Q65", 3, "slots", slots("q65-15a", 2)),
    ("Decode FST4", 3, "slots", slots("fst4-15", 2)),
    ("Decode JT9", 3, "slots", slots("jt9a", 3)),
    ("Decode JT4", 3, "slots", slots("jt4a", 3)),
    ("Decode MSK144", 6, "slots", slots("msk144-15", 1)),
    ("Decode a folder of FT4", 10, "files", folder_of_files),
    ("Skim 30 s of FT8", 4, "channels", skimming),
    ("Search for PSK31", 20, "transmissions", repeated_audio(f"simulate {TEXT} --snr 0", "psk31")),
    ("Search for MFSK16", 10, "transmissions", repeated_audio(f"simulate {TEXT} --snr 0", "mfsk16")),
    ("Search for Jason", 10, "transmissions", repeated_audio("simulate K1ABC_FN42 --snr=-10", "jason-fast")),
    ("Decode APRS audio", 100, "packets", repeated_audio(f"encode K1ABC>APRS:>{TEXT}", "aprs")),
    ("Decode SOQPSK-TG", 4_000_000, "bits", telemetry("decode", "--mode soqpsk-tg", "-o /dev/null")),
    ("Decode SOQPSK-TG with LDPC", 1_000_000, "bits",
     telemetry("decode", "--mode soqpsk-tg --fec ldpc-4096-4/5", "-o /dev/null")),
    ("Measure a spectrum", 4_000_000, "bits", telemetry("measure", "--mode pcm-fm")),
    ("Select among three sources", 4_000_000, "bits", selection),
    ("Encode ARTM CPM", 4_000_000, "bits",
     lambda bits: f"encode --mode artm-cpm {LINK} --pattern pn23 --bits {bits} -o /dev/null"),
    ("Simulate FT8", 20, "slots", lambda count: f"simulate --mode ft8 --snr 0 --slots {count} -o /dev/null"),
    ("Encode PSK31", 2000, "characters", keyboard_text),
    ("Read a TNC2 log", 30_000, "lines", packet_text("decode --mode aprs --text - --json")),
    ("Encode a TNC2 list", 20_000, "lines", packet_text("encode --mode aprs - --print")),
    ("JT65 with a station list", 20_000, "stations", station_list("jt65a")),
    ("FT8 with a station list", 20_000, "stations", station_list("ft8")),
    ("Read SigMF metadata", 100_000, "captures", captures)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the cases whose name holds one of these")
    words = parser.parse_args().words or [""]
    print("| Work | Input | CPU, s | At ten times | Peak, MiB | At ten times |\n|---|---|---|---|---|---|")
    for name, size, unit, prepare in CASES:
        if any(word.lower() in name.lower() for word in words):
            (cpu, peak), (more_cpu, more_peak) = (measure(prepare(count)) for count in (size, 10 * size))
            print(f"| {name} | {size:,} {unit} | {cpu:.2f} | {more_cpu:.2f} | {peak:.0f} | {more_peak:.0f} |",
                  flush=True)


if __name__ == "__main__":
    with FOLDER:
        main()

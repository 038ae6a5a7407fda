#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the labs' own flowgraphs without a window, and prints the figures of their handouts. Usage: labs.py [N...]"""

import importlib
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
os.environ.update(QT_QPA_PLATFORM="offscreen", GRC_BLOCKS_PATH=str(ROOT / "grc"))
sys.path.insert(0, str(ROOT / "build" / "test_modules"))
pmt, blocks, Qt = map(importlib.import_module, ("pmt", "gnuradio.blocks", "PyQt5.Qt"))
SLOTS = 40


def build(name: str, **settings: Any) -> Any:
    lab = getattr(importlib.import_module(name), name)()
    for key, value in settings.items():
        getattr(lab, "set_" + key)(value)
    return lab


def probe(lab: Any, block: Any, port: str) -> Any:
    sink = blocks.message_debug()
    lab.msg_connect(block, port, sink, "store")
    return sink


def pdus(sink: Any) -> list[Any]:
    return [pmt.to_python(sink.get_message(index)) for index in range(sink.num_messages())]


def send(lab: Any, block: Any, port: str, texts: list[str]) -> None:
    """Runs the lab at full speed until these have been received."""
    for text in texts:
        block.to_basic_block()._post(pmt.intern(port), pmt.intern(text))
    block.to_basic_block()._post(pmt.intern("system"), pmt.cons(pmt.intern("done"), pmt.from_long(1)))
    lab.throttle.set_sample_rate(1e9)
    lab.run()


def send_slots(lab: Any, count: int = SLOTS) -> None:
    lab.msg_disconnect(lab.strobe, "strobe", lab.transmitter, "in")
    send(lab, lab.transmitter, "in", ["CQ K1ABC FN42"] * count)


def orthogonal_fsk(name: str) -> None:
    tones = importlib.import_module("gnuradio.weaksignal").slot_tones("jt65a", "CQ K1ABC FN42")
    for snr, spacing in ((-15, 0.5), (-20, 1), (-22, 1.5), (-24, 2.5)):
        lab = build(name, snr=snr, spacing=spacing)
        head, meter = blocks.head(4, 3000), blocks.vector_sink_f()
        lab.disconnect(lab.magnitude, lab.meter)
        lab.connect(lab.magnitude, head, meter)
        spectra = probe(lab, lab.spectra, "spectra")
        send_slots(lab, 10)
        wrong = [int((values.reshape(126, -1).argmax(axis=1) != tones).sum()) for _, values in pdus(spectra)]
        print(f"spacing {spacing}: correlation {meter.data()[-1]:.3f};",
              f"{snr} dB: {statistics.mean(wrong):.1f} tones wrong")


def sync_vector(name: str) -> None:
    for snr in (-15, -22, -26, -28, -30, -32, -50):
        lab = build(name, snr=snr)
        surfaces = probe(lab, lab.correlator, "surface")
        send_slots(lab, 10)
        peaks = [(values.max(), keys["first_time"] + values.argmax() // keys["columns"] * keys["time_step"],
                  keys["first_freq"] + values.argmax() % keys["columns"] * keys["freq_step"])
                 for keys, values in pdus(surfaces)]
        right = sum(abs(dt - 2) < 0.2 and abs(freq - 1500) < 1.5 for _, dt, freq in peaks)
        print(f"{snr} dB: peak {statistics.mean(peak[0] for peak in peaks):.1f}, in place in {right} of {len(peaks)}")


def hard_and_soft(name: str) -> None:
    for snr, effort in ((-21, 4), (-22, 4), (-23, 4), (-24, 4), (-25, 4)):
        lab = build(name, snr=snr, effort=effort)
        sinks = [probe(lab, block, "out") for block in (lab.unpack_hard, lab.unpack_soft)]
        send_slots(lab)
        hard, soft = map(pdus, sinks)
        print(f"{snr} dB, 1e{effort} trials: hard {len(hard)}, soft {len(soft)} of {SLOTS}; most errors corrected",
              [max((keys["errors"] for keys, _ in found), default=0) for found in (hard, soft)])


def incremental_keying(name: str) -> None:
    for snr, error in ((-10, 0), (-10, 2.25), (-10, 9), (-10, 15), (-10, 25), (-22, 0), (-26, 0), (-30, 0)):
        lab = build(name, snr=snr, error=error)
        text = probe(lab, lab.receiver, "text")
        lab.msg_disconnect(lab.typing, "send", lab.transmitter, "text")
        head = blocks.head(8, 150 * lab.samp_rate)
        lab.disconnect(lab.add, lab.throttle)
        lab.connect(lab.add, head, lab.throttle)
        lab.transmitter.to_basic_block()._post(pmt.intern("text"), pmt.intern("{INCREMENTAL KEYING }"))
        lab.throttle.set_sample_rate(1e9)
        lab.run()
        print(f"{snr} dB, {error} Hz off:", b"".join(values.tobytes() for _, values in pdus(text)))


def continuous_phase(name: str) -> None:
    modes = ("pcm_fm", "soqpsk_tg", "artm_cpm")
    for ebn0 in (6, 8, 10):
        lab = build(name, ebn0=ebn0)
        sinks = [[probe(lab, getattr(lab, mode + part), "status") for part in ("_counter", "_analyzer")]
                 for mode in modes]
        lab.throttle.set_sample_rate(1e9)
        lab.start()
        while min(counter.num_messages() for counter, _ in sinks) < 10:
            time.sleep(0.1)
        lab.stop()
        lab.wait()
        for mode, (counter, analyzer) in zip(modes, sinks):
            count, width = pdus(counter)[-1][0], pdus(analyzer)[-1][0]["bandwidth_99"] / lab.bit_rate
            print(f"{mode} at {ebn0} dB: BER {count['ber']:.1e} ({count['errors']} errors),",
                  f"99 % in {width:.2f} bit rates")


def your_own_stage(name: str) -> None:
    for keep in ("hard", 1, 2, 4, 64):
        lab = build(name, keep=keep)
        if keep == "hard":
            lab.yours.process = lambda soft: 4.0 * (soft == soft.max(axis=1, keepdims=True))
        decodes = probe(lab, lab.unpack, "out")
        send_slots(lab)
        print(f"keep {keep}: {decodes.num_messages()} of {SLOTS}")


def main() -> None:
    application = Qt.QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        sys.path.insert(0, folder)
        for path in sorted((ROOT / "examples" / "labs").glob(f"lab[{''.join(sys.argv[1:]) or '0-9'}]*.grc")):
            subprocess.run(["grcc", "-o", folder, path], check=True, capture_output=True)
            print(path.stem)
            globals()[re.sub(r"lab\d_", "", path.stem)](path.stem)
    application.quit()


if __name__ == "__main__":
    main()

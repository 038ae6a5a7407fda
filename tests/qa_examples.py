# SPDX-License-Identifier: GPL-3.0-or-later
"""Every example compiles with all its blocks, and runs if it needs no device."""

import importlib.util
import re
import subprocess
import sys
import time
import unittest

import yaml

from support import ROOT, scratch, weaksignal_command

EXAMPLES = sorted((ROOT / "examples").rglob("*.grc"))
DEVICE_BLOCKS = ("uhd_", "soapy_", "audio_")
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
DEFINITIONS = {block["id"]: block for block in
               (yaml.load(path.read_text(), LOADER) for path in (ROOT / "grc").glob("*.block.yml"))}


def enabled_blocks(example):
    blocks = yaml.load(example.read_text(), LOADER)["blocks"]
    return [block for block in blocks if block["states"]["state"] in (True, "enabled")]


def run_briefly(script):
    """In a child process: builds the flowgraph, runs it for a moment, and stops it."""
    from PyQt5 import Qt
    application = Qt.QApplication([])
    sys.path.insert(0, ".")
    specification = importlib.util.spec_from_file_location("example", script)
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    flowgraph = module.main.__defaults__[0]()
    flowgraph.start()
    for _ in range(20):
        application.processEvents()
        time.sleep(0.03)
    flowgraph.stop()
    flowgraph.wait()


class qa_examples(unittest.TestCase):
    def test_blocks_are_documented_and_shown(self):
        used = {block["id"] for example in EXAMPLES for block in enabled_blocks(example)}
        for name, definition in DEFINITIONS.items():
            with self.subTest(name):
                self.assertTrue(definition.get("documentation"))
                self.assertIn(name, used, "no example uses this block")

    def test_examples_compile_and_run(self):
        folder = scratch(self)
        weaksignal_command("simulate", "--mode", "jt65a", "--snr=-15", "-o", folder / "crowded_minute.wav")
        weaksignal_command("simulate", "--mode", "ft8", "--snr=-15", "-o", folder / "ft8_band.wav")
        compiled = subprocess.run(["grcc", "-o", folder, *EXAMPLES], capture_output=True, text=True)
        self.assertEqual(compiled.returncode, 0, compiled.stdout + compiled.stderr)
        for example in EXAMPLES:
            with self.subTest(example.name):
                script = folder / example.with_suffix(".py").name
                blocks = enabled_blocks(example)
                self.check_blocks(blocks, script.read_text())
                if not any(block["id"].startswith(DEVICE_BLOCKS) for block in blocks):
                    done = subprocess.run([sys.executable, __file__, "--run", script], cwd=folder,
                                          capture_output=True, text=True, timeout=120)
                    self.assertEqual(done.returncode, 0, done.stderr)
                    self.assertNotRegex(done.stdout + done.stderr, r"Traceback|:error:")

    def check_blocks(self, blocks, code):
        """grcc drops an unknown block, and ignores an unknown parameter, without a word."""
        generic = {"affinity", "alias", "comment", "maxoutbuf", "minoutbuf"}
        for block in blocks:
            if block["id"] not in ("import", "note", "snippet", "virtual_sink", "virtual_source"):
                self.assertRegex(code, rf"self\.{re.escape(block['name'])}\b")
            if block["id"] in DEFINITIONS:
                known = {parameter["id"] for parameter in DEFINITIONS[block["id"]].get("parameters", [])}
                self.assertEqual(set(block["parameters"]) - known - generic, set(), block["name"])


if __name__ == "__main__":
    if sys.argv[1:2] == ["--run"]:
        run_briefly(sys.argv[2])
    else:
        unittest.main()

# SPDX-License-Identifier: GPL-3.0-or-later
"""No name that programs and flowgraphs rely on is removed or changed.

`qa_interface.py --record`, run as ctest runs it, adds the new names to interface.txt.
"""

import re
import sys
import unittest

import yaml
from gnuradio import weaksignal

from flowgraph_support import LOADER
from support import ROOT, weaksignal_command

RECORD = ROOT / "tests" / "interface.txt"


def companion_names():
    for path in (ROOT / "grc").glob("*.block.yml"):
        block = yaml.load(path.read_text(), LOADER)
        yield f"grc {block['id']}"
        for parameter in block.get("parameters", []):
            yield f"grc {block['id']} parameter {parameter['id']}"
        for side in ("inputs", "outputs"):
            for index, port in enumerate(block.get(side, [])):
                yield f"grc {block['id']} {side} {port.get('id', index)}"


def python_names():
    """Each argument by itself, with its place and default, so that more may follow."""
    for name, bound in vars(weaksignal.weaksignal_python).items():
        for method, function in vars(bound).items() if isinstance(bound, type) else ():
            signature = re.match(r"\w+\(self: [\w.]+(.*)\) ->", getattr(function, "__doc__", None) or "")
            if signature:
                yield f"python {name}.{method}"
                for place, argument in enumerate(re.split(r", (?=\w+: )", signature[1])[1:]):
                    yield f"python {name}.{method} {place} {argument}"


def command_names():
    for line in weaksignal_command("modes").stdout.splitlines():
        yield f"mode {line.split()[0]}"
    for subcommand in set(re.findall(r"^  weaksignal (\w+) ", weaksignal_command("--help").stdout, re.MULTILINE)):
        for usage in re.split(r"(?m)^weaksignal ", weaksignal_command(subcommand, "--help").stdout)[1:]:
            family = re.match(r"\w+ --mode (\w+)_MODE", usage)
            for flag in re.findall(r"(?m)^  (?:-\w \[ )?(--[\w-]+)", usage):
                yield f"command {subcommand} {family[1].lower() if family else 'any'} {flag}"


def present_names():
    return {*companion_names(), *python_names(), *command_names()}


class qa_interface(unittest.TestCase):
    def test_recorded_names_still_exist(self):
        recorded = set(RECORD.read_text().splitlines())
        self.assertEqual({name.split()[0] for name in recorded}, {"grc", "python", "mode", "command"})
        self.assertEqual(sorted(recorded - present_names()), [])


if __name__ == "__main__":
    if sys.argv[1:] == ["--record"]:
        RECORD.write_text("\n".join(sorted({*RECORD.read_text().splitlines(), *present_names()})) + "\n")
    else:
        unittest.main()

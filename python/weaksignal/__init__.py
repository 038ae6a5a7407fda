# SPDX-License-Identifier: GPL-3.0-or-later
"""Weak-signal, telemetry and keyboard modes for GNU Radio."""

import importlib
import importlib.util
from typing import Any

from .weaksignal_python import *  # noqa: F401,F403


def __getattr__(name: str) -> Any:
    """Loads the Python block NAME from NAME.py on first use, so that only widgets need Qt."""
    if name.startswith("_") or importlib.util.find_spec(f"{__name__}.{name}") is None:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = importlib.import_module(f"{__name__}.{name}")
    globals()[name] = getattr(module, name, module)
    return globals()[name]

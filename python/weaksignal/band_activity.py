# SPDX-License-Identifier: GPL-3.0-or-later
"""A Qt table of decodes."""

import math
import time
from collections import deque
from typing import Any, Optional

import pmt
from gnuradio import gr
from PyQt5 import QtCore, QtGui, QtWidgets

COLUMNS = ("UTC", "dB", "DT", "Hz", "Message", "Method")
CQ_COLOUR, OWN_CALL_COLOUR = "#c8f0c8", "#ffc8c8"
LONGEST_TEXT = 400  # bytes
REFRESH_MS = 200


def _figure(metadata: dict[str, Any], key: str, form: str) -> str:
    value = metadata.get(key)
    return format(value, form) if isinstance(value, (int, float)) and math.isfinite(value) else ""


def _plain(text: str) -> str:
    return "".join(each if each.isprintable() else f"<0x{ord(each):02x}>" for each in text)


def row_of(message: Any) -> tuple[list[str], bool]:
    """The cells for a decode PDU, and whether it leaned on prior knowledge."""
    if not pmt.is_pair(message) or not pmt.is_u8vector(pmt.cdr(message)):
        raise ValueError("it is not a PDU of bytes")
    metadata = dict(pmt.to_python(pmt.car(message)) or {})
    text = bytes(pmt.u8vector_elements(pmt.cdr(message))[:LONGEST_TEXT]).decode(errors="replace")
    assisted = bool(metadata.get("assisted"))
    return [time.strftime("%H:%M:%S", time.gmtime(metadata.get("utc"))),
            _figure(metadata, "snr", ".0f"), _figure(metadata, "dt", "z.1f"), _figure(metadata, "freq", ".0f"),
            _plain(text), _plain(str(metadata.get("method", ""))) + (" (assisted)" if assisted else "")], assisted


class band_activity(gr.basic_block):
    """Lists the decodes on port "in"; `qwidget()` is the table."""

    def __init__(self, my_call: str = "", max_rows: int = 500) -> None:
        if not 1 <= max_rows <= 100000:
            raise ValueError(f"max_rows is {max_rows}; use 1 to 100000")
        super().__init__(name="band_activity", in_sig=None, out_sig=None)
        self._my_call = my_call.strip().upper()
        self._max_rows = max_rows
        # The scheduler's thread fills this, and the GUI's thread empties it.
        self._waiting: deque[tuple[list[str], bool]] = deque(maxlen=max_rows)
        self._table = QtWidgets.QTableWidget(0, len(COLUMNS))
        self._table.setHorizontalHeaderLabels(COLUMNS)
        self._table.setEditTriggers(QtWidgets.QAbstractItemView.NoEditTriggers)
        self._table.verticalHeader().hide()
        self._table.verticalHeader().setDefaultSectionSize(self._table.fontMetrics().height() + 4)
        self._table.horizontalHeader().setSectionResizeMode(COLUMNS.index("Message"), QtWidgets.QHeaderView.Stretch)
        self._table.setMinimumSize(560, 200)
        self._timer = QtCore.QTimer(self._table)
        self._timer.timeout.connect(self.refresh)
        self._timer.start(REFRESH_MS)
        self.message_port_register_in(pmt.intern("in"))
        self.set_msg_handler(pmt.intern("in"), self._take)

    def qwidget(self) -> QtWidgets.QTableWidget:
        return self._table

    def set_my_call(self, my_call: str) -> None:
        self._my_call = my_call.strip().upper()

    def _take(self, message: Any) -> None:
        try:
            self._waiting.append(row_of(message))
        except (ValueError, TypeError, OverflowError, OSError) as error:
            gr.logger(self.alias()).warn(f"message dropped: {_plain(str(error)[:LONGEST_TEXT])}")

    def _colour(self, text: str) -> Optional[str]:
        words = [word.strip("<>;") for word in text.split()]
        if self._my_call in words:
            return OWN_CALL_COLOUR
        return CQ_COLOUR if words[:1] == ["CQ"] else None

    def _append(self, cells: list[str], assisted: bool) -> None:
        row = self._table.rowCount()
        self._table.insertRow(row)
        colour = self._colour(cells[COLUMNS.index("Message")])
        for column, cell in enumerate(cells):
            item = QtWidgets.QTableWidgetItem(cell)  # items are always plain text
            font = item.font()
            font.setItalic(assisted)
            item.setFont(font)
            if colour:
                item.setBackground(QtGui.QColor(colour))
                item.setForeground(QtGui.QColor("black"))
            self._table.setItem(row, column, item)

    def refresh(self) -> None:
        """Shows what has arrived. A timer calls this in the GUI's thread."""
        if not self._waiting:
            return
        bar = self._table.verticalScrollBar()
        following = bar.value() == bar.maximum()
        while self._waiting:
            self._append(*self._waiting.popleft())
        while self._table.rowCount() > self._max_rows:
            self._table.removeRow(0)
        for column, name in enumerate(COLUMNS):
            if name != "Message":
                self._table.resizeColumnToContents(column)
        if following:
            self._table.scrollToBottom()

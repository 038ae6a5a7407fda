# SPDX-License-Identifier: GPL-3.0-or-later
"""A window for the keyboard modes: received text, what is heard, and a line to type in."""

from collections.abc import Callable
from typing import Any

import pmt
from gnuradio import gr
from PyQt5 import QtCore, QtGui, QtWidgets

MOST_LINES = 2000
LONGEST_LINE = 4000  # characters; a beacon never sends a line end
PICTURE_SIZE = QtCore.QSize(320, 240)


def _contents(message: Any) -> tuple[dict[str, Any], bytes]:
    """The metadata and bytes of a PDU."""
    if not (pmt.is_pair(message) and pmt.is_u8vector(pmt.cdr(message))):
        raise ValueError("it is not a PDU of bytes")
    return dict(pmt.to_python(pmt.car(message)) or {}), bytes(pmt.u8vector_elements(pmt.cdr(message)))


def _plain_label() -> QtWidgets.QLabel:
    label = QtWidgets.QLabel()
    label.setTextFormat(QtCore.Qt.TextFormat.PlainText)
    return label


class keyboard_terminal(gr.basic_block, QtWidgets.QWidget):  # type: ignore[misc]
    """Shows the ports `text`, `status`, `pictures` and `refused` of the keyboard blocks.

    Each line typed leaves by `send`, and the path of each picture chosen by `send_picture`.
    """

    arrived = QtCore.pyqtSignal(object, object)

    def __init__(self, receive: bool = True, transmit: bool = True, pictures: bool = False) -> None:
        gr.basic_block.__init__(self, name="keyboard_terminal", in_sig=None, out_sig=None)
        QtWidgets.QWidget.__init__(self)
        self.received = QtWidgets.QPlainTextEdit()
        self.received.setReadOnly(True)
        self.received.setMaximumBlockCount(MOST_LINES)
        self.received.setFont(QtGui.QFontDatabase.systemFont(QtGui.QFontDatabase.SystemFont.FixedFont))
        self.picture, self.status, self.remark = _plain_label(), _plain_label(), _plain_label()
        self.entry = QtWidgets.QLineEdit()
        self.entry.setPlaceholderText("Type here and press Enter to send")
        self.entry.returnPressed.connect(self._send_line)
        self._lay_out(receive, transmit, pictures)

        self.arrived.connect(self._show)
        for port in ("text", "status", "pictures", "refused"):
            self.message_port_register_in(pmt.intern(port))
            self.set_msg_handler(pmt.intern(port), getattr(self, f"on_{port}"))
        for port in ("send", "send_picture"):
            self.message_port_register_out(pmt.intern(port))

    # GNU Radio calls these by name, on its own thread; the signal carries them to Qt's.
    def on_text(self, message: Any) -> None:
        self.arrived.emit(self._show_text, message)

    def on_status(self, message: Any) -> None:
        self.arrived.emit(self._show_status, message)

    def on_pictures(self, message: Any) -> None:
        self.arrived.emit(self._show_picture, message)

    def on_refused(self, message: Any) -> None:
        self.arrived.emit(self._show_refusal, message)

    def _lay_out(self, receive: bool, transmit: bool, pictures: bool) -> None:
        grid = QtWidgets.QGridLayout(self)
        if not receive:
            self.setSizePolicy(QtWidgets.QSizePolicy.Policy.Preferred, QtWidgets.QSizePolicy.Policy.Fixed)
        if receive:
            grid.addWidget(self.status, 0, 0, 1, 2)
            grid.addWidget(self.received, 1, 0)
            grid.addWidget(self.picture, 1, 1)
        if transmit:
            grid.addWidget(self.entry, 2, 0)
            grid.addWidget(self.remark, 3, 0, 1, 2)
        if transmit and pictures:
            button = QtWidgets.QPushButton("Send picture...")
            button.clicked.connect(self._choose_picture)
            grid.addWidget(button, 2, 1)

    def _publish(self, port: str, text: str) -> None:
        data = list(text.encode(errors="surrogateescape"))
        self.message_port_pub(pmt.intern(port), pmt.cons(pmt.make_dict(), pmt.init_u8vector(len(data), data)))

    def _send_line(self) -> None:
        self.remark.setText(f"Sent: {self.entry.text()[:80]}")
        self._publish("send", self.entry.text() + "\n")
        self.entry.clear()

    def _choose_picture(self) -> None:
        path, _ = QtWidgets.QFileDialog.getOpenFileName(self, "Send a picture", "", "PNG pictures (*.png)")
        if path:
            self._publish("send_picture", path)

    def _show(self, view: Callable[[dict[str, Any], bytes], None], message: Any) -> None:
        try:
            view(*_contents(message))
        except (KeyError, OverflowError, TypeError, ValueError) as error:
            self.logger.warn(f"dropped a message: {error!r}")

    def _show_text(self, metadata: dict[str, Any], data: bytes) -> None:
        bar = self.received.verticalScrollBar()
        follows = bar.value() == bar.maximum()
        cursor = QtGui.QTextCursor(self.received.document())
        cursor.movePosition(QtGui.QTextCursor.MoveOperation.End)
        for _ in range(min(int(metadata.get("erase", 0)), LONGEST_LINE)):
            cursor.deletePreviousChar()
        if cursor.positionInBlock() >= LONGEST_LINE:
            cursor.insertBlock()
        cursor.insertText(data.decode(errors="replace"))
        if follows:
            bar.setValue(bar.maximum())

    def _show_status(self, metadata: dict[str, Any], _: bytes) -> None:
        digits = 3 if str(metadata["mode"]).startswith("jason") else 1
        signal = (f"signal at {metadata['freq']:.{digits}f} Hz, {metadata['snr']:.0f} dB"
                  if metadata["locked"] else "no signal")
        self.status.setText(f"{metadata['mode']} tuned to {metadata['tuned_freq']:.{digits}f} Hz, "
                            f"peak at {metadata['peak_freq']:.{digits}f} Hz: {signal}")

    def _show_picture(self, metadata: dict[str, Any], data: bytes) -> None:
        width, height, channels = (int(metadata[key]) for key in ("width", "height", "channels"))
        if min(width, height) < 1 or channels not in (1, 3) or len(data) != width * height * channels:
            raise ValueError("the picture's values do not match its size")
        formats = QtGui.QImage.Format
        image = QtGui.QImage(data, width, height, width * channels,
                             formats.Format_RGB888 if channels == 3 else formats.Format_Grayscale8)
        fitted = image.scaled(PICTURE_SIZE.boundedTo(image.size()), QtCore.Qt.AspectRatioMode.KeepAspectRatio)
        self.picture.setPixmap(QtGui.QPixmap.fromImage(fitted.copy()))

    def _show_refusal(self, metadata: dict[str, Any], _: bytes) -> None:
        self.remark.setText(str(metadata["reason"]))

"""Commands and replies on an open port.

A reply counts only if it is a whole line of the expected form that began after its command was sent. Whatever else
comes (echo, prompts, unrequested lines) is passed over.
"""

import re
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Event

from tripoint.devices.errors import DeviceError, PortError
from tripoint.devices.ports import ENDINGS, Port, PortSettings
from tripoint.engine.text import tr

SENT, RECEIVED = "→", "←"
_LONGEST_REPLY = 1024
_LINE_END = re.compile(rb"[\r\n]")
_NOISE = re.compile(r"[^\t\x1b -~°µΩ]")
_PATIENCE = 3  # time-outs of silence after which a reply that cannot be told from others is given up
_LEAST_PATIENCE_S = 30.0  # and at least so long, however short the time-out, if no trace of that reply has been seen


class Line:
    """`unanswered` counts the queries whose replies may yet come. `passed_over` holds the lines that came before
    the latest reply. `watch` is told of all traffic, and setting `cancelled` ends any wait."""

    def __init__(self, port: Port, settings: PortSettings) -> None:
        self.port, self.name, self.timeout_s = port, settings.port, settings.timeout_s
        self.unanswered, self.cancelled = 0, Event()
        self.passed_over: deque[str] = deque(maxlen=50)
        self.watch: Callable[[str, bytes], None] = lambda direction, data: None
        self._ending, self._buffer, self._stale = ENDINGS[settings.ending], b"", False
        self._unseen = False
        self._sent: deque[str] = deque([""], maxlen=12)

    def send(self, *commands: str) -> None:
        """Commands that have no reply."""
        for command in commands:
            data = (command + self._ending).encode("latin-1")
            self._sent.append(command)
            self.watch(SENT, data)
            with self._guarded():
                self.port.write(data)

    def query(self, command: str, pattern: str) -> re.Match[str]:
        """Send a command and return the first new line that matches the pattern in full."""
        self._drop_waiting()
        self.unanswered += 1
        self.send(command)
        reply = self.expect(pattern)
        self.unanswered -= 1
        return reply

    def catch_up(self, command: str, pattern: str, *, distinct: bool = True) -> re.Match[str]:
        """A query after which no reply to an earlier one can come, since an instrument answers in order.

        If its reply is `distinct` from a reading, that reply proves it. If not, the replies are counted, and one that
        stays missing is given up after a long silence.
        """
        owed, self._buffer, self._stale = self.unanswered, b"", False
        self.unanswered += 1
        self.send(command)
        reply = self.expect(pattern)
        before = self.passed_over.copy()
        patience_s = max(_PATIENCE * self.timeout_s, _LEAST_PATIENCE_S if self._unseen else 0.0)
        # Of the replies owed, the first is the reading that failed; the others are to earlier tries to catch up.
        for _ in range(owed - distinct):
            try:
                self.expect(pattern, None if distinct else patience_s)
            except DeviceError as error:
                if isinstance(error, PortError) or error.status in ("stopped", "no line end"):
                    raise
                break
        self.unanswered, self._unseen, self.passed_over = 0, False, before
        return reply

    def expect(self, pattern: str, wait_s: float | None = None) -> re.Match[str]:
        """The next line that matches the pattern in full, whether CR, LF or both end it."""
        self.passed_over.clear()
        deadline, overdue = time.monotonic() + (wait_s or self.timeout_s), False
        while True:
            for text in self._lines():
                if reply := re.fullmatch(pattern, text, re.ASCII):
                    return reply
                self.passed_over.append(text)
            if self.cancelled.is_set():
                raise DeviceError(tr("{port}: the reading was stopped.", port=self.name), "stopped")
            if overdue or len(self._buffer) > _LONGEST_REPLY:
                raise self._failure()
            overdue = time.monotonic() > deadline  # one more look, in case it was this computer that was slow
            self._receive(wait=not overdue)

    def _lines(self) -> Iterator[str]:
        while end := _LINE_END.search(self._buffer):
            data, self._buffer = self._buffer[: end.start()], self._buffer[end.end() :]
            stale, self._stale = self._stale, False
            text = _text(data)
            if text and not stale and text not in self._sent:
                yield text

    def _receive(self, *, wait: bool) -> bool:
        with self._guarded():
            data = self.port.read(1) if wait else b""
            while len(data) < 4 * _LONGEST_REPLY and (waiting := self.port.in_waiting):
                if not (more := self.port.read(waiting)):
                    break
                data += more
        if data:
            self.watch(RECEIVED, data)
        self._buffer += data
        return bool(data)

    def _drop_waiting(self) -> None:
        """Forget what has come so far. If that ends in mid-line, the rest of that line is no reply either."""
        for _ in range(64):
            if not self._receive(wait=False):
                break
        self._buffer = _LINE_END.split(self._buffer)[-1][-_LONGEST_REPLY:]
        self._stale = bool(_text(self._buffer))

    def _failure(self) -> DeviceError:
        partial, last = _text(self._buffer), self.passed_over[-1] if self.passed_over else ""
        endless, self._buffer, self._stale = len(self._buffer) > _LONGEST_REPLY, b"", False
        self._unseen = self._unseen or not partial
        facts = {"port": self.name, "command": self._sent[-1].lstrip("\x1b"), "reply": ascii((partial or last)[:40])}
        if _NOISE.search(partial or last):
            message = tr("{port}: the reply {reply} is garbage. Check the baud rate and the parity.", **facts)
            return DeviceError(message, "garbage")
        if partial:
            message = tr("{port}: the reply {reply} has no line end.", **facts)
            return DeviceError(message, "no line end" if endless else "cut short")
        if last:
            message = tr("{port}: {reply} is not a complete reply to {command}.", **facts)
            return DeviceError(message, "unexpected reply")
        message = tr("{port}: no reply to {command}. Check the cable, the port and the baud rate.", **facts)
        return DeviceError(message, "no reply")

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # an unplugged adapter also raises termios.error, which is no OSError
            message = tr("{port}: the connection is lost ({why}).", port=self.name, why=error)
            raise PortError(message, "disconnected") from error

    def close(self) -> None:
        with suppress(PortError), self._guarded():
            self.port.close()


def _text(data: bytes) -> str:
    """A line without its padding, and without a prompt that was waiting before it."""
    try:
        text = data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    return text.lstrip("> \t").rstrip(" \t")

"""A stand-in for a serial port that fails on a wrong command or an unused exchange."""

from collections.abc import Iterator
from contextlib import contextmanager

from tripoint.devices.line import Line
from tripoint.devices.ports import PortSettings


class _Port:
    def __init__(self, exchanges: tuple[tuple[bytes, bytes], ...]) -> None:
        self.exchanges, self.sent, self.waiting = exchanges, [], b""

    @property
    def in_waiting(self) -> int:
        return len(self.waiting)

    def write(self, data: bytes) -> None:
        self.sent.append(data)
        self.waiting += self.exchanges[len(self.sent) - 1][1]

    def read(self, size: int = 1) -> bytes:
        data, self.waiting = self.waiting[:size], self.waiting[size:]
        return data


@contextmanager
def transcript(*exchanges: tuple[bytes, bytes], ending: str = "CRLF") -> Iterator[Line]:
    """Pairs of command and reply, with their terminators. Replies are there at once, so no time is allowed."""
    port = _Port(exchanges)
    yield Line(port, PortSettings("COM9", timeout_s=0, ending=ending))
    assert port.sent == [command for command, _ in exchanges]

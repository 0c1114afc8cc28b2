"""A stand-in for a serial port that fails on a wrong command or an unused exchange."""

from collections.abc import Iterator
from contextlib import contextmanager

from tripoint.devices.line import Line


class _Port:
    def __init__(self, exchanges: tuple[tuple[bytes, bytes], ...]) -> None:
        self.exchanges, self.sent, self._waiting = exchanges, [], b""

    def reset_input_buffer(self) -> None:
        self._waiting = b""

    def write(self, data: bytes) -> None:
        self.sent.append(data)
        self._waiting += self.exchanges[len(self.sent) - 1][1]

    def read(self, size: int = 1) -> bytes:
        data, self._waiting = self._waiting[:size], self._waiting[size:]
        return data


@contextmanager
def transcript(*exchanges: tuple[bytes, bytes], timeout_s: float = 5.0) -> Iterator[Line]:
    """Pairs of command and reply, with their terminators."""
    port = _Port(exchanges)
    yield Line(port, "COM9", timeout_s)
    assert port.sent == [command for command, _ in exchanges]

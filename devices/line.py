"""A serial port that exchanges lines of text, with a deadline on everything."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

import serial
from msgspec import Struct
from serial.tools import list_ports

from tripoint.engine.errors import TripointError
from tripoint.engine.text import tr

_LONGEST_REPLY = 1024
_POLL_S = 0.05


class DeviceError(TripointError):
    """The instrument gave no usable answer. The message names the port and quotes the reply."""


class PortError(DeviceError):
    """The port itself cannot be opened, or has gone."""


class PortSettings(Struct, frozen=True):
    """`port` is a device name, or a pyserial URL such as socket://host:port."""

    port: str
    baud: int = 9600
    data_bits: int = 8
    parity: str = "N"
    stop_bits: float = 1
    timeout_s: float = 10.0


class Port(Protocol):
    """What a line needs of a pyserial port; a transcript stands in for it in tests."""

    def write(self, data: bytes, /) -> int | None: ...
    def read(self, size: int = 1, /) -> bytes: ...
    def reset_input_buffer(self) -> None: ...


class Line:
    def __init__(self, port: Port, name: str, timeout_s: float) -> None:
        self._port, self.name, self._timeout_s = port, name, timeout_s

    def query(self, command: str, ending: str = "\r\n") -> str:
        """Send a command and return the next line, whether CR, LF or both end it."""
        try:
            self._port.reset_input_buffer()
            self._port.write((command + ending).encode("ascii"))
            return self._read_line(command)
        except DeviceError:
            raise
        except Exception as error:  # an unplugged adapter also raises termios.error, which is no OSError
            raise PortError(tr("{port}: the connection is lost ({why}).", port=self.name, why=error)) from error

    def _read_line(self, command: str) -> str:
        reply, deadline = b"", time.monotonic() + self._timeout_s
        while time.monotonic() < deadline and len(reply) < _LONGEST_REPLY:
            byte = self._port.read(1)
            if byte not in (b"\r", b"\n"):
                reply += byte
            elif reply:
                return reply.decode("latin-1")
        if not reply:
            raise DeviceError(
                tr(
                    "{port}: no reply to {command}. Check the cable, the port and the baud rate.",
                    port=self.name,
                    command=command,
                )
            )
        raise DeviceError(tr("{port}: the reply {reply} has no line end.", port=self.name, reply=repr(reply[:40])))


@contextmanager
def open_line(settings: PortSettings) -> Iterator[Line]:
    try:
        port = serial.serial_for_url(
            settings.port,
            baudrate=settings.baud,
            bytesize=settings.data_bits,
            parity=settings.parity,
            stopbits=settings.stop_bits,
            timeout=_POLL_S,
            write_timeout=settings.timeout_s,
            exclusive=True,
        )
    except Exception as error:  # SerialException, ValueError or termios.error, by platform
        raise PortError(tr("{port} cannot be opened: {why}", port=settings.port, why=error)) from error
    with port:
        yield Line(port, settings.port, settings.timeout_s)


def port_names() -> list[str]:
    return sorted(port.device for port in list_ports.comports())

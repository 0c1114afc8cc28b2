"""Finding and opening serial ports."""

import errno
import os
import sys
from typing import Annotated, Literal, Protocol

from msgspec import Meta, Struct

from tripoint.devices.errors import PortError
from tripoint.engine.text import tr

ENDINGS = {"CR": "\r", "LF": "\n", "CRLF": "\r\n", "none": ""}
# A simulator marks its port, so that its readings are known for what they are whatever the model:
SIMULATOR_WINDOW = (273, 16)  # a pseudo-terminal by this window size
SIMULATOR_SUFFIX = "#simulated"  # and a socket by this end of its address
_POLL_S = 0.02


class PortSettings(Struct, frozen=True, forbid_unknown_fields=True):
    """`port` is a device name, or a pyserial URL such as socket://host:port. `ending` ends each command."""

    port: str = ""
    baud: Annotated[int, Meta(ge=50, le=4_000_000)] = 9600
    data_bits: Literal[5, 6, 7, 8] = 8
    parity: Literal["N", "E", "O", "M", "S"] = "N"
    stop_bits: Annotated[float, Meta(ge=1, le=2, multiple_of=0.5)] = 1
    timeout_s: Annotated[float, Meta(ge=0.01, le=600)] = 10.0
    handshake: Literal["none", "xonxoff", "rtscts", "dsrdtr"] = "none"
    ending: Literal["CR", "LF", "CRLF", "none"] = "CRLF"


class PortInfo(Struct, frozen=True):
    """`adapter` stays the same when the name changes: a USB adapter's type with its serial number or, if it has none,
    with @ and the socket that it is in."""

    name: str
    description: str = ""
    adapter: str = ""


class Port(Protocol):
    """What a line needs of a pyserial port; a transcript stands in for it in tests."""

    @property
    def in_waiting(self) -> int: ...
    def write(self, data: bytes, /) -> int | None: ...
    def read(self, size: int = 1, /) -> bytes: ...
    def close(self) -> None: ...


def list_ports() -> list[PortInfo]:
    from serial.tools.list_ports import comports

    return [
        PortInfo(
            port.device,
            "" if port.description == "n/a" else port.description,
            f"{port.vid}:{port.pid}:{port.serial_number or f'@{port.location}'}" if port.vid else "",
        )
        for port in sorted(comports())
    ]


def open_port(settings: PortSettings) -> tuple[Port, bool]:
    """The port, for this program alone, and whether one of our simulators serves it."""
    import serial

    if not settings.port:
        raise PortError(tr("No port is chosen."), "no port")
    try:
        pseudo = os.path.realpath(settings.port).startswith("/dev/pts/")  # it has no parity, and refuses to pretend
        port = serial.serial_for_url(
            settings.port,
            baudrate=settings.baud,
            bytesize=8 if pseudo else settings.data_bits,
            parity="N" if pseudo else settings.parity,
            stopbits=settings.stop_bits,
            xonxoff=settings.handshake == "xonxoff",
            rtscts=settings.handshake == "rtscts",
            dsrdtr=settings.handshake == "dsrdtr",
            timeout=_POLL_S,
            write_timeout=max(settings.timeout_s, 1.0),
            exclusive=True,
        )
        if pseudo and sys.platform != "win32":
            import termios

            return port, termios.tcgetwinsize(port.fileno()) == SIMULATOR_WINDOW
    except Exception as error:  # SerialException, ValueError or termios.error, by platform
        if getattr(error, "errno", None) in (errno.EAGAIN, errno.EBUSY) or "PermissionError(13" in str(error):
            message = tr("{port} is in use. Close the other program that has it open.", port=settings.port)
            raise PortError(message, "port in use") from error
        why = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else error
        raise PortError(tr("{port} cannot be opened: {why}", port=settings.port, why=why), "no port") from error
    return port, settings.port.endswith(SIMULATOR_SUFFIX)

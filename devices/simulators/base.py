"""What all simulators share: splitting commands, the source of the values, and the faults of the line.

A model's module is named as its driver's is, and defines `SIMULATOR`. Where an instrument's answer is not known, its
simulator stays silent.
"""

import random
import re
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable

from tripoint.devices.clock import Clock, SteadyClock
from tripoint.devices.reading import Channel
from tripoint.engine.plugins import load_module

Measure = Callable[[Channel], float]  # given number, quantity and current; in the quantity's unit of `UNITS`

LINE_FAULTS = ("cut", "endless", "garbage", "late", "silent", "unrequested", "echo", "cr", "lf", "crlf")
_ENDINGS = {"cr": "\r", "lf": "\n", "crlf": "\r\n"}
_USUAL = {  # a value, its step from channel to channel, and its noise
    "resistance": (100.0123, 0.01, 2e-5),
    "temperature": (20.012, 0.1, 2e-3),
    "pressure": (1013.25, 0.0, 0.02),
    "weight": (100.0012, 0.0, 1e-4),
    "air_temperature": (21.4, 0.0, 0.03),
    "humidity": (45.0, 0.0, 0.1),
}


def steady_values() -> Measure:
    """A quiet laboratory, where each channel has a value of its own."""
    noise = random.Random(0)

    def measure(channel: Channel) -> float:
        value, step, scatter = _USUAL[channel.quantity]
        heating = 4e-4 * ((channel.current_ma or 1) ** 2 - 1)
        return value + step * ((channel.number or 1) - 1) + heating + noise.gauss(0, scatter)

    return measure


class Simulator(ABC):
    """`faults` are switches that stay on. Each of `coming` spoils one reading, and so do random ones at `fault_rate`.

    A late reply comes after `late_s` or, which is worse, just before the reply to the next command.
    """

    ending = "\r\n"
    unrequested = "READY"
    own_faults: tuple[str, ...] = ()
    standard_ohm = 100.0  # what a bridge's ratios are to

    def __init__(self, measure: Measure | None = None, clock: Clock | None = None) -> None:
        self.measure, self.clock = measure or steady_values(), clock or SteadyClock()
        self.faults: set[str] = set()
        self.coming: deque[str] = deque()
        self.fault_rate, self.random, self.late_s = 0.0, random.Random(0), 15.0
        self.serial, self.echo = "SIM00001", False
        self._pending = self._held = b""
        self._held_until, self._now, self._measured = 0.0, set[str](), False
        self.power_up()

    def power_up(self) -> None:  # noqa: B027
        """Go back to the settings that the instrument starts with."""

    @abstractmethod
    def answer(self, command: str) -> str | None:
        """The reply, with a newline between its lines but none after the last."""

    def split(self, data: bytes) -> list[bytes]:
        """The whole commands, and then what is left over."""
        return re.split(rb"[\r\n]", data)

    def begin_reading(self) -> set[str]:
        """The faults of the reading that is about to be sent."""
        self._measured = True
        if self.coming:
            self._now.add(self.coming.popleft())
        elif self.random.random() < self.fault_rate:
            self._now.add(self.random.choice(LINE_FAULTS + self.own_faults))
        return self._now

    def value(self, quantity: str, number: int = 1, current_ma: float | None = None) -> float:
        return self.measure(Channel(number, quantity, current_ma))

    def receive(self, data: bytes) -> bytes:
        """Take whatever bytes have arrived, perhaps none; return those to send back."""
        *commands, rest = self.split(self._pending + data)
        self._pending = rest[-256:]
        texts = [text for command in commands if (text := command.decode("latin-1").strip())]
        sent = b"".join(map(self._reply, texts))
        if self._held and time.monotonic() > self._held_until:
            sent, self._held = self._held + sent, b""
        return sent + b"0123456789" * 20 if "endless" in self.faults else sent

    def _reply(self, command: str) -> bytes:
        self._now, self._measured = set(self.faults), False
        echo, text, faults = self.echo, self.answer(command), self._now
        ending = next((_ENDINGS[name] for name in _ENDINGS if name in faults), self.ending)
        echoing = echo or "echo" in faults
        before = (command + ending).encode("latin-1") if echoing else b""
        if text is None:
            return b"" if self._held or faults & {"garbage", "endless"} else before
        data = (text + "\n").replace("\n", ending).encode("latin-1") + (b">" if echoing else b"")
        if "garbage" in faults:
            before, data = b"", bytes(self.random.choice(b"\x00\x80\x98\xe0\xe6\xf8\xfe\xff\r") for _ in data) + b"\xfe"
        if self._measured:
            before += (self.unrequested + ending).encode() if "unrequested" in faults else b""
            data = data[: max(len(text.rstrip()) * 3 // 5, 1)] if "cut" in faults else data
            data = b"0123456789" * 200 if "endless" in faults else b"" if "silent" in faults else data
        elif "endless" in faults:
            data = b""
        held, self._held = self._held, b""
        if self._measured and "late" in faults:
            self._held, self._held_until = before + data, time.monotonic() + self.late_s
            return held
        return held + before + data


def simulator_for(model: str) -> type[Simulator]:
    load_module("tripoint.devices.drivers", model)  # names the known models if this is none
    simulator: type[Simulator] = load_module("tripoint.devices.simulators", model).SIMULATOR
    return simulator

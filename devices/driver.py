"""What all drivers share."""

import re
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from tripoint.devices.errors import NoValue
from tripoint.devices.line import Line
from tripoint.devices.ports import PortSettings
from tripoint.devices.reading import UNITS, Channel, Reading, base_unit, convert
from tripoint.engine.errors import InputError
from tripoint.engine.plugins import load_module, module_names
from tripoint.engine.text import mark, tr

DECIMAL = r"[+-]?\d{1,12}(?:\.\d{1,15})?"
NUMBER = rf"{DECIMAL}(?:[Ee][+-]?\d{{1,3}})?"
_OVERLOAD = Decimal("9e37")
_ASK_AGAIN_S = 0.2
_CAUSES = {
    "overload": mark("{port}: overload or open circuit ({reply})."),
    "underload": mark("{port}: the balance is below its range; is the pan in place? ({reply})"),
    "unstable": mark("{port}: the weight has not settled ({reply})."),
    "repeated": mark("{port}: the instrument has no new value; is it measuring this channel? ({reply})"),
    "wrong unit": mark("{port}: the instrument is set to a unit that does not fit here ({reply})."),
    "wrong channel": mark("{port}: the instrument did not switch to the channel asked for ({reply})."),
    "no value": mark("{port}: the instrument has no valid value ({reply})."),
    "error": mark("{port}: the instrument reports an error ({reply})."),
}


class Driver(ABC):
    """A driver is handed its open line. Call `identify`, `set_up`, `read` as often as needed, and `release`.

    The first of `quantities` and of `channels` is the usual one. `currents_ma` are the measuring currents that can
    be set, with none for an instrument that takes `any_current`. A `unique` identity holds a serial number.
    """

    label: str
    quantities: tuple[str, ...]
    port = PortSettings()
    channels: Sequence[int] = (1,)
    currents_ma: tuple[float, ...] = ()
    any_current = False
    reads_ratio = False
    takes_reference = False
    unique = True

    def __init__(self, line: Line) -> None:
        self.line, self.identity = line, ""

    @abstractmethod
    def identify(self) -> str:
        """Ask who is there, by `Line.catch_up`, so that no late reply can follow. Empty if the model cannot say."""

    @abstractmethod
    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        """The number, its unit, and the reply as it came."""

    def set_up(self) -> None:  # noqa: B027
        """Make the instrument ready to be read. It starts nothing."""

    def release(self) -> None:  # noqa: B027
        """Give the front panel back."""

    def read(self, channel: Channel | None = None) -> Reading:
        """A new, settled value, for which it waits up to the time-out; or DeviceError."""
        channel = self._checked(channel or Channel())
        deadline = time.monotonic() + self.line.timeout_s
        while True:
            try:
                number, unit, raw = self.measure(channel)
                break
            except NoValue as error:
                passing = error.status in ("unstable", "repeated") and time.monotonic() < deadline
                if not passing or self.line.cancelled.wait(min(_ASK_AGAIN_S, self.line.timeout_s / 10)):
                    raise
        if abs(number) >= _OVERLOAD:
            raise self.no_value("overload", raw)
        if base_unit(unit) not in [UNITS[name] for name in self.quantities if channel.quantity in ("", name)]:
            raise self.no_value("wrong unit", raw)
        return Reading(convert(number, unit, base_unit(unit)), base_unit(unit), self._source(channel), raw)

    def no_value(self, status: str, reply: str) -> NoValue:
        return NoValue(tr(_CAUSES[status], port=self.line.name, reply=re.sub(r"\s+", " ", reply)[:80]), status)

    def ohms(self, ratio: Decimal, channel: Channel) -> Decimal:
        """A ratio times the standard resistor; an overload stays one."""
        return ratio if abs(ratio) >= _OVERLOAD else ratio * Decimal(repr(channel.standard_ohm)).normalize()

    def _checked(self, channel: Channel) -> Channel:
        number, current_ma = self.channels[0] if channel.number is None else channel.number, channel.current_ma
        if number not in self.channels:
            raise InputError(no_such_channel(self.label, self.channels, number), "channel")
        if channel.quantity not in ("", *self.quantities):
            raise InputError(tr("{model} does not measure this quantity.", model=self.label))
        settable = current_ma is None or any(abs(current_ma - each) < 0.005 for each in self.currents_ma)
        if current_ma is not None and not settable and not (self.any_current and 0 < current_ma <= 10):
            raise InputError(tr("{model} cannot be set to {current} mA.", model=self.label, current=f"{current_ma:g}"))
        if channel.standard_ohm is not None and not self.reads_ratio:
            raise InputError(tr("{model} does not read ratios.", model=self.label))
        return replace(channel, number=number)

    def _source(self, channel: Channel) -> str:
        parts = [self.label, self.identity or self.line.name]
        parts += [f"channel {channel.number}"] if len(self.channels) > 1 else []
        parts += [f"reference {channel.reference}"] if channel.reference and self.takes_reference else []
        parts += [f"standard {channel.standard_ohm!r} Ω"] if channel.standard_ohm else []
        parts += [f"{channel.current_ma:g} mA"] if channel.current_ma else []
        return ", ".join(parts)


def no_such_channel(label: str, channels: Sequence[int], number: object) -> str:
    starts = [each for each in sorted(channels) if each - 1 not in channels]
    ends = [each for each in sorted(channels) if each + 1 not in channels]
    known = ", ".join(f"{start}–{end}" if end > start else str(start) for start, end in zip(starts, ends, strict=True))
    return tr("{model} has no channel {number}; it has {known}.", model=label, number=number, known=known)


def model_names() -> list[str]:
    return module_names("tripoint.devices.drivers")


def driver_for(model: str) -> type[Driver]:
    driver: type[Driver] = load_module("tripoint.devices.drivers", model).DRIVER
    return driver

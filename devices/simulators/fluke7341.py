"""A 7341 bath. It nears its set point exponentially, by its clock; the time constant is a working value."""

import math
import re

from tripoint.devices.drivers.fluke7341 import LIMITS_C
from tripoint.devices.simulators._fluke import in_unit
from tripoint.devices.simulators.base import Simulator


class Fluke7341Simulator(Simulator):
    own_faults = ("unit",)
    unit, lag_s = "C", 240.0
    set_point_c = _from_c = 25.0
    _since_s = 0.0

    def temperature_c(self) -> float:
        """The liquid's true temperature now."""
        left = math.exp(-(self.clock.now_s() - self._since_s) / self.lag_s)
        return self.set_point_c + (self._from_c - self.set_point_c) * left

    def answer(self, command: str) -> str | None:
        name, _, setting = command.lower().replace(" ", "").partition("=")
        if setting:
            self._set(name, setting)
            return None
        if name == "t":
            unit = "F" if "unit" in self.begin_reading() else self.unit
            return f"t: {in_unit(self.temperature_c(), unit):.2f} {unit}"
        return {
            "s": f"set: {in_unit(self.set_point_c, self.unit):.2f} {self.unit}",
            "u": f"u: {self.unit.lower()}",
            "v": "v: 0.00000",
            "po": "po: 1",
            "*ver": "ver.7341,1.08",
        }.get(name)

    def _set(self, name: str, setting: str) -> None:
        if name == "u" and setting in ("c", "f"):
            self.unit = setting.upper()
        elif name == "du":
            self.echo = setting.startswith("f")
        elif name == "lf":
            self.ending = "\r\n" if setting == "on" else "\r"
        elif name == "s" and re.fullmatch(r"[+-]?[0-9]+\.?[0-9]*", setting):
            t_c = (float(setting) - 32) / 1.8 if self.unit == "F" else float(setting)
            if LIMITS_C[0] <= t_c <= LIMITS_C[1]:
                self._from_c, self._since_s, self.set_point_c = self.temperature_c(), self.clock.now_s(), t_c


SIMULATOR = Fluke7341Simulator

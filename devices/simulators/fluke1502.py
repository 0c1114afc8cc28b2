"""The 1502A's side of the line."""

from tripoint.devices.simulators._fluke import in_unit
from tripoint.devices.simulators.base import Simulator


class Fluke1502Simulator(Simulator):
    own_faults = ("unit",)
    unit = "C"

    def answer(self, command: str) -> str | None:
        name, _, setting = command.upper().replace(" ", "").partition("=")
        if name == "U" and setting in ("C", "F", "K", "O"):
            self.unit = setting
        elif name == "DU":
            self.echo = setting.startswith("F")
        elif name == "LF":
            self.ending = "\r\n" if setting == "ON" else "\r"
        elif name in ("T", "FETC?", "FETCH?"):
            unit = "K" if "unit" in self.begin_reading() else self.unit
            value = self.value("resistance") if unit == "O" else in_unit(self.value("temperature"), unit)
            return f"t:{value:9.3f} {unit}" if name == "T" else f"{value:.3f}"
        return {"*IDN?": f"HART,1502A,{self.serial},1.10", "*VER": "ver.1502A,1.10"}.get(name)


SIMULATOR = Fluke1502Simulator

"""A PTU300 or, with `model` set to PTB330, that barometer. It starts with echo and prompt on.

Of the format language it knows only the default and formats of the pressure alone, with or without its unit.
"""

import re

from tripoint.devices.simulators.base import Simulator


class Ptb330Simulator(Simulator):
    own_faults = ("overload", "unit")
    model, form = "PTU300", ""

    def power_up(self) -> None:
        self.echo = True

    def answer(self, command: str) -> str | None:
        name, _, argument = command.partition(" ")
        name, is_ptu = name.upper(), self.model == "PTU300"
        if name == "SEND":
            return self._send()
        if name in ("?", "??"):
            modules = [f"Module {number} : EMPTY" for number in range(1, 3 if is_ptu else 5)]
            head = [f"{self.model} / 1.01", f"Serial number : {self.serial}", "Baud P D S : 4800 E 7 1"]
            return "\n".join(head + modules)
        if name == "ECHO":
            self.echo = argument.upper() != "OFF"
            return f"Echo : {'ON' if self.echo else 'OFF'}"
        if name == "FORM":
            if argument not in ("", "?"):
                self.form = "" if argument == "/" else argument
                if is_ptu:
                    return "OK"
            return "Output format : " + (self.form or "P #r #n").replace("#", "\\")
        return {"ERRS": "No errors" if is_ptu else "PASS\nNo errors", "UNIT": "P : hPa"}.get(name)

    def _send(self) -> str:
        faults = self.begin_reading()
        unit, size = ("inHg", 33.8639) if "unit" in faults else ("hPa", 1.0)
        pressure = "****.**" if "overload" in faults else f"{self.value('pressure') / size:7.2f}"
        if self.form or self.model != "PTU300":
            return f"{pressure} {unit:5}" if re.search(r"\bU\d?\b", self.form) else pressure
        air = f"T= {self.value('air_temperature'):5.1f} 'C RH= {self.value('humidity'):5.1f} %RH"
        return f"P= {pressure} {unit} {air}"


SIMULATOR = Ptb330Simulator

"""The 1529's side of the line. With no value it sends dots, as it is known to do in its unrequested lines."""

from tripoint.devices.simulators._fluke import StampingSimulator, in_unit


class Fluke1529Simulator(StampingSimulator):
    unrequested = "4  25.0000 C  05:18:01 09-05-13"

    def power_up(self) -> None:
        super().power_up()
        self.stamped, self.unit = False, "C"

    def obey(self, header: str, argument: str) -> str | None:
        if header == "FORM:STAM":
            self.stamped = argument in ("ON", "1")
        elif header == "UNIT:TEMP" and argument in ("C", "F", "K"):
            self.unit = argument
        elif header in ("FETC?", "READ?", "MEAS?") and argument in ("", "1", "2", "3", "4"):
            return self._fetch(int(argument or 1))
        return {"*IDN?": f"HART,1529,{self.serial},1.11", "SYST:SNUM?": self.serial}.get(header)

    def _fetch(self, number: int) -> str:
        faults = self.begin_reading()
        t_c, at, new = self.result("temperature", number, repeated="repeated" in faults)
        unit = "K" if "unit" in faults else self.unit
        value = "........" if "overload" in faults else f"{in_unit(t_c, unit):.4f}"
        stamp = f"{at.hour},{at.minute},{at.second},{at.year},{at.month},{at.day}"
        return f"{new:d},{number},{value},{unit},{stamp}" if self.stamped else value


SIMULATOR = Fluke1529Simulator

"""A Digiquartz at address 01. The fault "unit" sets it to psi."""

from tripoint.devices.simulators.base import Simulator

_HPA = {"1": 68.94757293, "2": 1.0, "3": 1000.0}


class DigiquartzSimulator(Simulator):
    own_faults = ("unit",)
    unrequested = "*0001VR=R5.10"
    unit = "2"

    def answer(self, command: str) -> str | None:
        if command == "*0100P3":
            self.unit = "1" if "unit" in self.begin_reading() else self.unit
            return f"*0001{self.value('pressure') / _HPA[self.unit]:.{3 if self.unit == '2' else 6}f}"
        if command == "*0100Q3":
            return f"*0001{self.value('air_temperature'):.3f}"
        if command[:-1] == "*0100EW*0100UN=" and command[-1] in _HPA:
            self.unit, command = command[-1], "*0100UN"
        return {"*0100UN": f"*0001UN={self.unit}", "*0100MN": "*0001MN=6000-16B"}.get(command)


SIMULATOR = DigiquartzSimulator

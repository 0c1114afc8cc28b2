"""A milliK with scanners. The form of its numbers and its overload reply are not known; these are made up."""

from tripoint.devices.simulators._scpi import ScpiSimulator, overload


class MilliKSimulator(ScpiSimulator):
    ending = "\r"
    own_faults = ("overload", "underload")

    def power_up(self) -> None:
        super().power_up()
        self.channel, self.current_ma = 1, 1.0

    def obey(self, header: str, argument: str) -> str | None:
        if header in ("*IDN?", "MILL:LIST?"):
            return f"Isothermal Technology,milliK,{self.serial},4.0.0"
        if header == "CHAN" and argument.isdecimal():
            self.channel = int(argument)
        elif header == "CURR":
            self.current_ma = 2**0.5 if argument == "ROOT2" else 1.0
        elif header == "CURR?":
            return f"{self.current_ma:.3f}"
        elif header in ("READ?", "FETC?"):
            return ",".join(self._reading() for _ in range(min(int(argument), 100) if argument.isdecimal() else 1))
        return None

    def _reading(self) -> str:
        if beyond := overload(self.begin_reading()):
            return f"{beyond:.1E}"
        return f"{self.value('resistance', self.channel, self.current_ma):.6f}"


SIMULATOR = MilliKSimulator

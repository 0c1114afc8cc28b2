"""A 1594A that has been set up and started on its panel. `types` holds each channel's quantity, if not ohms."""

from tripoint.devices.simulators._fluke import StampingSimulator


class Fluke1594Simulator(StampingSimulator):
    def power_up(self) -> None:
        super().power_up()
        self.types: dict[int, str] = {}
        self._doubtful = False

    def obey(self, header: str, argument: str) -> str | None:
        if header.startswith("CALC") and header[4:].removesuffix(":TYP").removesuffix(":TYPE").isdecimal():
            self.types[int(header[4:].partition(":")[0])] = argument
        if header == "FETC?" and argument.isdecimal() and 1 <= int(argument) <= 24:
            return self._fetch(int(argument))
        if header == "STAT:QUES:COND?":
            return "16" if self._doubtful else "0"
        return {"STAT:OPER?": "16", "STAT:OPER:COND?": "16", "INP:REAR1:RS:IDEN?": "NONE"}.get(header)

    def _fetch(self, number: int) -> str:
        faults = self.begin_reading()
        unit = "R" if "unit" in faults else {"TEMP": "C", "RAT": "R"}.get(self.types.get(number, ""), "O")
        quantity = "temperature" if unit == "C" else "resistance"
        value, stamp, _ = self.result(quantity, number, repeated="repeated" in faults)
        self._doubtful = "overload" in faults
        value = 0.0 if self._doubtful else value / self.standard_ohm if unit == "R" else value
        return f"{value:.9g},{unit},{number},{stamp:%Y-%m-%d %H:%M:%S}"


SIMULATOR = Fluke1594Simulator

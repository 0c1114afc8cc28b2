"""A Keithley 2000 with a scanner card or, with `model` set to 2700, that meter with a card in its first slot."""

import re

from tripoint.devices.simulators._scpi import MultimeterSimulator


class Keithley2000Simulator(MultimeterSimulator):
    model = 2000

    def reading(self) -> str:
        unit = "OHM4W" if self.function == "FRES" else "VDC"
        number, elements = super().reading(), self.settings.get("FORM:ELEM")
        if self.model == 2000 or elements == "READ":
            return number
        if elements:
            return f"{number},{self.channel:03d}"
        return f"{number}{unit}, +{self.clock.now_s():.3f}SECS, +1RDNG, {self.channel:03d}, 0000LIMITS"

    def obey(self, header: str, argument: str) -> str | None:
        if header == "*IDN?":
            return f"KEITHLEY INSTRUMENTS INC.,MODEL {self.model},{self.serial},B09  /A02  "
        if header == "*OPT?":
            return "7700,NONE" if self.model == 2700 else None
        if header == "ROUT:CLOS?":
            return f"(@{self.channel or ''})"
        if header == "ROUT:OPEN:ALL":
            self.channel = 0
        elif header == "ROUT:CLOS":
            asked = re.fullmatch(r"\(@ *([0-9]{1,3})\)", argument)
            if asked and int(asked[1]) in (range(1, 6) if self.model == 2000 else range(101, 111)):
                self.channel = int(asked[1])
            else:
                self.errors.append('-222,"Parameter data out of range"')
        return super().obey(header, argument)


SIMULATOR = Keithley2000Simulator

"""The microK's side of the line. Its overload reply is not known; this one sends SCPI's usual number."""

import re

from tripoint.devices.simulators._scpi import overload
from tripoint.devices.simulators.base import Simulator

_MEASURE = re.compile(r"MEAS:(FRES|RAT)(\d{1,3}):REF\d+\? *\d+(?:\.\d+)?, *(\d+(?:\.\d+)?)", re.IGNORECASE | re.ASCII)


class MicroKSimulator(Simulator):
    """Ratios are to `standard_ohm`."""

    ending = "\r"
    own_faults = ("overload", "underload")

    def answer(self, command: str) -> str | None:
        if not (match := _MEASURE.fullmatch(command)):
            return None
        divisor = self.standard_ohm if match[1].upper() == "RAT" else 1.0
        value = overload(self.begin_reading()) or self.value("resistance", int(match[2]), float(match[3])) / divisor
        mantissa, exponent = f"{value:.10E}".split("E")
        return f"{mantissa}E{int(exponent):+04d}"


SIMULATOR = MicroKSimulator

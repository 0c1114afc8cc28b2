"""The microK's side of the line. How the real bridge answers a wrong command is not known; this one stays silent."""

import re
from collections.abc import Callable

_MEASURE = re.compile(rb"MEAS:(FRES|RAT)\d+:REF\d+\? *\d+(?:\.\d+)?, *(\d+(?:\.\d+)?)", re.IGNORECASE)


class MicroKSimulator:
    """`resistance_ohm` gives the sensor's resistance at a current in mA; ratios are to `standard_ohm`."""

    def __init__(self, resistance_ohm: Callable[[float], float], standard_ohm: float = 100.0) -> None:
        self._resistance_ohm, self._standard_ohm = resistance_ohm, standard_ohm
        self._pending = b""

    def receive(self, data: bytes) -> bytes:
        *commands, rest = re.split(rb"[\r\n]", self._pending + data)
        self._pending = rest[-256:]
        return b"".join(self._answer(command.strip()) for command in commands)

    def _answer(self, command: bytes) -> bytes:
        if not (match := _MEASURE.fullmatch(command)):
            return b""
        value = self._resistance_ohm(float(match[2])) / (self._standard_ohm if match[1].upper() == b"RAT" else 1.0)
        mantissa, exponent = f"{value:.10E}".split("E")
        return f"{mantissa}E{int(exponent):+04d}\r".encode()

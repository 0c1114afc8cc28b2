"""Isotech microK. The commands come from other people's drivers and logs; none has been tried on hardware here.

The bridge's replies to an identity query, an overload and an error are not known, so none is sent or relied on:
whatever is not a complete number is refused.
"""

import re
from dataclasses import dataclass

from tripoint.devices.line import DeviceError, Line
from tripoint.engine.text import tr

_NUMBER = re.compile(r"[+-]?\d\.\d+E[+-]\d{3}", re.ASCII)  # three digits of exponent, so a cut reply cannot pass


@dataclass(frozen=True)
class MicroK:
    """With `standard_ohm` it reads the ratio to the standard resistor on channel `reference`; otherwise ohms."""

    line: Line
    channel: int = 1
    reference: int = 204
    range_ohm: float = 125.0
    current_ma: float = 1.0
    standard_ohm: float | None = None

    @property
    def identity(self) -> str:
        return f"Isotech microK, {self.line.name}, channel {self.channel}, reference {self.reference}"

    def read(self) -> tuple[float, str]:
        """The resistance in ohms, and the reply as it came."""
        function = "FRES" if self.standard_ohm is None else "RAT"
        reply = self.line.query(
            f"MEAS:{function}{self.channel}:REF{self.reference}? {self.range_ohm:g},{self.current_ma:g}"
        )
        if not _NUMBER.fullmatch(reply.strip()):
            raise DeviceError(
                tr("{port}: expected a number, but the reply was {reply}.", port=self.line.name, reply=repr(reply[:40]))
            )
        r_ohm = float(reply) * (self.standard_ohm or 1.0)
        if not abs(r_ohm) <= 10 * self.range_ohm:
            message = tr(
                "{port}: the reply {reply} is far over the range. This looks like an open circuit.",
                port=self.line.name,
                reply=reply,
            )
            raise DeviceError(message)
        return r_ohm, reply

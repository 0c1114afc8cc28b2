"""Isotech microK, with or without a microsKanner. The commands come from other people's drivers and logs.

Its replies to an identity query, an overload and an error are not known, so none is sent or relied on: whatever is
not a complete number is refused.
"""

from decimal import Decimal

from tripoint.devices.driver import Driver
from tripoint.devices.reading import Channel

_NUMBER = r"[+-]?\d\.\d{1,15}E[+-]\d{3}"  # three digits of exponent, so a cut reply cannot pass


class MicroK(Driver):
    label = "Isotech microK"
    quantities = ("resistance",)
    channels = (1, 2, 3, *range(10, 100))
    any_current = reads_ratio = takes_reference = True
    unique = False

    def identify(self) -> str:
        return ""

    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        function = "FRES" if channel.standard_ohm is None else "RAT"
        command = (
            f"MEAS:{function}{channel.number}:REF{channel.reference or 204}? "
            f"{channel.range_ohm or 125:g},{channel.current_ma or 1:g}"
        )
        if self.line.unanswered:
            self.line.catch_up(command, _NUMBER, distinct=False)
        reply = self.line.query(command, _NUMBER)[0]
        return Decimal(reply) if channel.standard_ohm is None else self.ohms(Decimal(reply), channel), "Ω", reply


DRIVER = MicroK

"""Isotech milliK, with or without millisKanners. It is read in ohms.

The line end, wires and current are as in its manual; the other commands come from other people's drivers.
"""

from decimal import Decimal

from tripoint.devices.driver import NUMBER, Driver
from tripoint.devices.errors import DeviceError
from tripoint.devices.ports import PortSettings
from tripoint.devices.reading import Channel
from tripoint.engine.text import tr


class MilliK(Driver):
    label = "Isotech milliK"
    quantities = ("resistance",)
    port = PortSettings(ending="CR")
    channels = (1, 2, *(10 * scanner + each for scanner in range(1, 5) for each in range(8)))
    currents_ma = (1.0, 2**0.5)
    _exponent_digits = 0

    def identify(self) -> str:
        return self.line.catch_up("*IDN?", r"[ -~]+,milliK,[ -~]+")[0]

    def set_up(self) -> None:
        self.line.send("MILLIK:REMOTE")

    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        self.line.send(
            f"SENS:CHAN {channel.number}",
            "SENS:FUNC RES",
            f"SENS:RES:RANG {channel.range_ohm or 460:g}",
            "SENS:RES:WIR 4",
            "SENS:CURR ROOT2" if (channel.current_ma or 1) > 1.2 else "SENS:CURR NORM",
        )
        reply = self.line.query("READ?", NUMBER)[0]
        # The form of its numbers is not known, so it is learnt: one that has lost its exponent has been cut.
        digits = len(reply.upper().partition("E")[2].lstrip("+-"))
        if digits < self._exponent_digits:
            facts = {"port": self.line.name, "reply": repr(reply), "command": "READ?"}
            raise DeviceError(tr("{port}: {reply} is not a complete reply to {command}.", **facts), "cut short")
        self._exponent_digits = digits if Decimal(reply).adjusted() < 9 else self._exponent_digits
        return Decimal(reply), "Ω", reply

    def release(self) -> None:
        self.line.send("MILLIK:LOCAL")


DRIVER = MilliK

"""Fluke (Hart) 1502A and 1504, after their manuals. They cannot tell a new result from one already read."""

from decimal import Decimal

from tripoint.devices.driver import DECIMAL, Driver
from tripoint.devices.ports import PortSettings
from tripoint.devices.reading import Channel


class Fluke1502(Driver):
    label = "Fluke 1502A/1504"
    quantities = ("temperature", "resistance")
    port = PortSettings(timeout_s=3, ending="CR")
    _unit = ""

    def identify(self) -> str:
        return self.line.catch_up("*IDN?", r"\w+,150[24]A?,[ -~]+")[0]

    def set_up(self) -> None:
        self.line.send("SA=0", "DU=H")
        self._unit = ""

    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        unit = "O" if channel.quantity == "resistance" else "C"
        if unit != self._unit:
            self.line.send(f"U={unit}")
            self._unit = unit
        reply = self.line.query("T", rf"t: *({DECIMAL}) +([A-Z])(?: +\d\d:\d\d:\d\d)?")
        return Decimal(reply[1]), "Ω" if reply[2] == "O" else reply[2], reply[0]


DRIVER = Fluke1502

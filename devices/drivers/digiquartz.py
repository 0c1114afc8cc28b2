"""Paroscientific Digiquartz at address 01. Its reply has no unit, so that is asked for with every reading."""

from decimal import Decimal

from tripoint.devices.driver import Driver
from tripoint.devices.ports import PortSettings
from tripoint.devices.reading import Channel

_UNITS = {"1": "psi", "2": "mbar", "3": "bar"}


class Digiquartz(Driver):
    label = "Paroscientific Digiquartz"
    quantities = ("pressure",)
    port = PortSettings(timeout_s=5)
    unique = False

    def identify(self) -> str:
        self.line.send("*9900VR")  # halts a running command, whose output could pass for our reply
        return self.line.catch_up("*0100MN", r"\*0001MN= *([ -~]+)")[1]

    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        reply = self.line.query("*0100P3", r"\*0001(-?\d{1,9}\.\d{1,15})")
        unit = self.line.query("*0100UN", r"\*0001UN= *(\d+)")
        return Decimal(reply[1]), _UNITS.get(unit[1], ""), f"{reply[0]} {unit[0]}"


DRIVER = Digiquartz

"""Fluke (Hart) 1529, after its manual. Its stamped replies name the channel and say whether the value is new."""

from decimal import Decimal

from tripoint.devices.driver import NUMBER, Driver
from tripoint.devices.ports import PortSettings
from tripoint.devices.reading import Channel


class Fluke1529(Driver):
    label = "Fluke 1529"
    quantities = ("temperature",)
    port = PortSettings(timeout_s=5, ending="CR")
    channels = range(1, 5)

    def identify(self) -> str:
        return self.line.catch_up("*IDN?", r"\w+,1529[ -~]*")[0]

    def set_up(self) -> None:
        self.line.send("FORM:STAM ON")

    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        reply = self.line.query(
            f"FETC? {channel.number}", rf"([01]),{channel.number},(?:({NUMBER})|[^,]*),([^,]*)(?:,\d+){{6}}"
        )
        if reply[2] is None:
            raise self.no_value("no value", reply[0])
        if reply[1] == "0":
            raise self.no_value("repeated", reply[0])
        return Decimal(reply[2]), reply[3].strip(), reply[0]


DRIVER = Fluke1529

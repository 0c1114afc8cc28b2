"""Fluke (Hart) 7341 bath, after the manuals of its sister models. The control probe's constants are never touched."""

from decimal import Decimal

from tripoint.devices.driver import DECIMAL, Driver
from tripoint.devices.errors import NoValue
from tripoint.devices.ports import PortSettings
from tripoint.devices.reading import Channel, convert
from tripoint.engine.arrays import checked
from tripoint.engine.numbers import rounded
from tripoint.engine.text import tr

LIMITS_C = (-40.0, 150.0)


class Fluke7341(Driver):
    label = "Fluke 7341"
    quantities = ("temperature",)
    port = PortSettings(baud=2400, timeout_s=3, ending="CR")
    unique = False

    def identify(self) -> str:
        return self.line.catch_up("*ver", r"ver\.\d{4},[ -~]+")[0]

    def set_up(self) -> None:
        self.line.send("sa=0", "du=h")

    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        reply = self.line.query("t", rf"t: *({DECIMAL}) *([CF])")
        return Decimal(reply[1]), reply[2], reply[0]

    def set_point_c(self) -> Decimal:
        reply = self.line.query("s", rf"set: *({DECIMAL}) *([CF])")
        return convert(Decimal(reply[1]), reply[2], "°C")

    def change_set_point(self, t_c: float) -> Decimal:
        """Set it to 0.01 °C, and return it as read back."""
        checked(t_c, *LIMITS_C, tr("Set point"), "°C")
        wanted = rounded(t_c, 2)
        self.line.send("u=c")
        self.line.query("u", r"u: *[cC]")  # in °F the same digits would be another temperature
        self.line.send(f"s={wanted}")
        if (found := self.set_point_c()) != wanted:
            facts = {"port": self.line.name, "wanted": wanted, "found": found}
            raise NoValue(tr("{port}: the bath was set to {wanted} °C but reports {found} °C.", **facts), "not set")
        return found


DRIVER = Fluke7341

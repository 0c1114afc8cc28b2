"""HP, Agilent or Keysight 34401A: four-wire ohms."""

from decimal import Decimal

from tripoint.devices.driver import Driver
from tripoint.devices.drivers._scpi import READING
from tripoint.devices.ports import PortSettings
from tripoint.devices.reading import Channel


class Hp34401a(Driver):
    label = "HP/Keysight 34401A"
    quantities = ("resistance",)
    port = PortSettings(stop_bits=2, handshake="dsrdtr", ending="LF")
    unique = False  # its serial field is always 0

    def identify(self) -> str:
        return self.line.catch_up("*IDN?", r"[ -~]+,34401A,[ -~]+")[0]

    def set_up(self) -> None:
        self.line.send("SYST:REM", "CONF:FRES", "FRES:NPLC 100")

    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        self.line.send('FUNC "FRES"')  # the reply has no unit, and the function may have been changed on the panel
        reply = self.line.query("READ?", READING)[0]
        return Decimal(reply), "Ω", reply

    def release(self) -> None:
        self.line.send("SYST:LOC")


DRIVER = Hp34401a

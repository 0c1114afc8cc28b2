"""Keithley 2000 and 2700: four-wire ohms at the terminals (channel 0) or through a scanner card."""

from decimal import Decimal

from tripoint.devices.driver import Driver
from tripoint.devices.drivers._scpi import READING
from tripoint.devices.ports import PortSettings
from tripoint.devices.reading import Channel

_ERROR_QUEUE = 10


class Keithley2000(Driver):
    label = "Keithley 2000/2700"
    quantities = ("resistance",)
    port = PortSettings(baud=4800)
    channels = (*range(6), *range(101, 141), *range(201, 241))
    _is_2700 = _scanning = False

    def identify(self) -> str:
        reply = self.line.catch_up("*IDN?", r"KEITHLEY[ -~]*,MODEL (2000|2700),[ -~]+")
        self._is_2700 = reply[1] == "2700"
        return reply[0]

    def set_up(self) -> None:
        self._scanning = True  # a relay may have been left closed
        if self._is_2700:
            self.line.send("INIT:CONT OFF", "TRIG:COUN 1", "FORM:ELEM READ,CHAN")

    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        # The reply has no unit, and the function may have been changed on the panel.
        self.line.send(":CONF:FRES", ":SENS:FRES:NPLC 10")
        if channel.range_ohm:
            self.line.send(f":SENS:FRES:RANG {channel.range_ohm:g}")
        if channel.number:
            self._close(channel.number)
        elif self._scanning:
            self.release()
        reply = self.line.query("READ?", rf"({READING})([A-Z][A-Z0-9]*)?((?:, ?[ -+\--~]*)*)")
        closed = [int(field) for field in reply[3].replace(" ", "").split(",") if len(field) == 3 and field.isdigit()]
        if self._is_2700 and (closed or [0]) != [channel.number]:
            raise self.no_value("wrong channel", reply[0])
        return Decimal(reply[1]), "Ω" if reply[2] in (None, "OHM4W") else "", reply[0]

    def release(self) -> None:
        if self._scanning:
            self.line.send("ROUT:OPEN:ALL")
        self._scanning = False

    def _close(self, number: int) -> None:
        """A channel that the card lacks only queues an error, and leaves the last one closed."""
        for _ in range(_ERROR_QUEUE):
            if not self._error():
                break
        self._scanning = True
        self.line.send(f"ROUT:CLOS (@{number})")
        if error := self._error():
            raise self.no_value("wrong channel", error)

    def _error(self) -> str:
        reply = self.line.query("SYST:ERR?", r'([+-]?\d{1,4}), ?"[ -~]*"')
        return reply[0] if int(reply[1]) else ""


DRIVER = Keithley2000

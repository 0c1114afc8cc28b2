"""Fluke 1594A and 1595A Super-Thermometer, after its manual. It is set up and started on its own panel."""

from decimal import Decimal

from tripoint.devices.driver import NUMBER, Driver
from tripoint.devices.line import Line
from tripoint.devices.reading import Channel


class Fluke1594(Driver):
    label = "Fluke 1594A/1595A"
    quantities = ("resistance", "temperature")
    channels = range(1, 25)
    reads_ratio = True
    unique = False

    def __init__(self, line: Line) -> None:
        super().__init__(line)
        self._stamps: dict[int | None, str] = {}

    def identify(self) -> str:
        """The form of its identity is not known; the name of a reference resistor only brings the line into step."""
        self.line.catch_up("INP:REAR1:RS:IDEN?", r'"[^"]*"|VAR|NONE')
        return ""

    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        if not int(self.line.query("STAT:OPER:COND?", r"\d{1,5}")[0]) & 16:
            raise self.no_value("repeated", "STAT:OPER:COND? 0")
        reply = self.line.query(
            f"FETC? {channel.number}", rf"({NUMBER}),(\w+),{channel.number},(\d{{4}}-\d\d-\d\d \d\d:\d\d:\d\d)"
        )
        if doubt := int(self.line.query("STAT:QUES:COND?", r"\d{1,5}")[0]):
            raise self.no_value("no value", f"{reply[0]}; STAT:QUES:COND? {doubt}")
        if self._stamps.get(channel.number) == reply[3]:
            raise self.no_value("repeated", reply[0])
        self._stamps[channel.number] = reply[3]
        if channel.standard_ohm is None:
            return Decimal(reply[1]), "Ω" if reply[2] == "O" else reply[2], reply[0]
        return self.ohms(Decimal(reply[1]), channel), "Ω" if reply[2] == "R" else "", reply[0]


DRIVER = Fluke1594

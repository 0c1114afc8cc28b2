"""Sartorius balances that speak SBI, with replies of 16 or 22 characters."""

from decimal import Decimal

from tripoint.devices.driver import Driver
from tripoint.devices.ports import PortSettings
from tripoint.devices.reading import Channel

# The sign stands apart from the digits, a verified balance brackets the last one, and a moving weight has no unit.
_WEIGHT = r"(?:[NG]#? +)?([+-]?) *(\d{1,9}(?:\.\d{0,9})?(?:\[\d\])?) *([A-Za-z%/]\S*)?"
_MESSAGE = r"(?:Stat +)?(High|H|Low|L|C|Cal[ -~]*|--|(?i:Err) *\d+)"
_NO_WEIGHT = {"H": "overload", "L": "underload", "C": "no value", "-": "unstable", "E": "error"}


class Sbi(Driver):
    label = "Sartorius SBI"
    quantities = ("weight",)
    port = PortSettings(parity="O")

    def identify(self) -> str:
        """The form of the serial number's line is not known: it is any with a long run of digits that is no weight."""
        return self.line.catch_up("\x1bx2_", r"(?![NG]#? |[+-]|.*\d\.\d|\d+ +\S+$)[ -~]*\d{5}[ -~]*")[0]

    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        reply = self.line.query("\x1bP", f"{_WEIGHT}|{_MESSAGE}")
        if reply[4] or not reply[3]:
            raise self.no_value(_NO_WEIGHT[(reply[4] or "-")[0].upper()], reply[0])
        return Decimal(reply[1] + reply[2].replace("[", "").replace("]", "")), reply[3], reply[0]


DRIVER = Sbi

"""Mettler Toledo balances that speak MT-SICS."""

from decimal import Decimal

from tripoint.devices.driver import DECIMAL, Driver
from tripoint.devices.reading import Channel

_NO_WEIGHT = {"+": "overload", "-": "underload", "I": "unstable"}


class MtSics(Driver):
    label = "Mettler Toledo MT-SICS"
    quantities = ("weight",)

    def identify(self) -> str:
        return self.line.catch_up("I4", r'I4 A "([ -~]*)"')[1]

    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        """`SI` answers at once; `S` would wait for stability longer than the time-out, and answer late."""
        reply = self.line.query("SI", rf"S +([SD]) +(-?) *((?!-){DECIMAL}) +(\S+)|(?:S +|SI)([I+-])|SI|E[STL]")
        if reply[1] == "S":
            return Decimal(reply[2] + reply[3].lstrip("+")), reply[4], reply[0]
        raise self.no_value("error" if reply[0].startswith("E") else _NO_WEIGHT[reply[5] or "I"], reply[0])


DRIVER = MtSics

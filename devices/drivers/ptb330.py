"""Vaisala PTB330 and PTU300, after their manuals.

The output format is the owner's and may feed another system. It is changed only if it does not name the pressure and
its unit, and is then put back on release. Echo and prompt are left as they are.
"""

import re
from decimal import Decimal

from tripoint.devices.driver import DECIMAL, Driver
from tripoint.devices.ports import PortSettings
from tripoint.devices.reading import Channel

_FIELD = rf" *= *({DECIMAL}|[*.]+) *([A-Za-z'%°][^ ]*)"
_NAMES = {"pressure": r"\b(?:P|pressure)", "air_temperature": r"\bT", "humidity": r"\bRH"}
_BARE = rf"({DECIMAL}|[*.]+) +([A-Za-z]\w*)"
_FINE_ENOUGH = ("hPa", "mbar", "Pa", "mmHg", "torr")  # the format's decimals would round bar or psi too coarsely


class Ptb330(Driver):
    label = "Vaisala PTB330/PTU300"
    quantities = ("pressure", "air_temperature", "humidity")
    port = PortSettings(baud=4800, data_bits=7, parity="E", timeout_s=5, ending="CR")
    _is_ptu = False
    _owners_format = ""

    def identify(self) -> str:
        serial = self.line.catch_up("?", r"Serial number *: *(\S+)")[1]
        models = [found[0] for text in self.line.passed_over if (found := re.search(r"PT[BU]3\d\d", text))]
        self._is_ptu = any(model.startswith("PTU") for model in models)
        self.line.expect(rf"Module {2 if self._is_ptu else 4}\b.*")  # the last line of the list
        return " ".join([*models[-1:], serial])

    def set_up(self) -> None:
        if re.search(
            _NAMES["pressure"] + _FIELD,
            self.line.query("SEND", r"(?!(?:Module|Serial|Baud|Output) |PT[BU]).*[\d*].*")[0],
        ):
            return
        found = self.line.query("FORM ?", r"(?:Output format *: *|(?=.*\\))(.+)")[1]
        self._owners_format = self._owners_format or found.replace("\\", "#")
        self.line.query("FORM /" if self._is_ptu else 'FORM 4.2 P " " U5 #r #n', r"OK|Output format.*")

    def measure(self, channel: Channel) -> tuple[Decimal, str, str]:
        quantity = channel.quantity or "pressure"
        bare = f"|{_BARE}" if self._owners_format else ""
        reply = self.line.query("SEND", rf".*{_NAMES['pressure']}{_FIELD}.*{bare}")[0]
        field = re.search(_NAMES[quantity] + _FIELD, reply)
        if field is None and quantity == "pressure":
            field = re.fullmatch(_BARE, reply)
        if field is None or field[1].startswith(("*", ".")):
            raise self.no_value("no value", reply)
        if quantity == "pressure" and field[2] not in _FINE_ENOUGH:
            raise self.no_value("wrong unit", reply)
        return Decimal(field[1]), field[2], reply

    def release(self) -> None:
        if self._owners_format:
            self.line.send(f"FORM {self._owners_format}")
        self._owners_format = ""


DRIVER = Ptb330

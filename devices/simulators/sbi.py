"""An SBI balance's side of the line, with 22 characters or, if not `tagged`, 16."""

import re

from tripoint.devices.simulators._balance import BalanceSimulator


class SbiSimulator(BalanceSimulator):
    tagged = True

    def split(self, data: bytes) -> list[bytes]:
        """A command is whole without a line end."""
        begun = re.search(rb"\x1b(?:[a-z]\w?)?\Z", data)
        return [*re.findall(rb"\x1b(?:[A-Z]|[a-z]\w_)", data), begun[0] if begun else b""]

    def answer(self, command: str) -> str | None:
        if command == "\x1bT":
            self.tare()
        if command != "\x1bP":
            return {"x1_": "SIMULATED", "x2_": self.serial, "x3_": "00-20-12"}.get(command[1:])
        faults = self.begin_reading()
        if faults & {"overload", "underload"}:
            tag, text = "Stat", f"{'High' if 'overload' in faults else 'Low':^14}"
        else:
            digits, unit = self.shown(faults)
            sign = "-" if digits.startswith("-") else "+"
            tag, text = "N", f"{sign}{digits.lstrip('-'):>9} {'' if 'unstable' in faults else unit:3}"
        return f"{tag:6}{text}" if self.tagged else text


SIMULATOR = SbiSimulator

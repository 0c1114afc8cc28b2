"""What the simulators of SCPI instruments share."""

import re
from abc import abstractmethod
from collections import deque

from tripoint.devices.simulators.base import Simulator


def overload(faults: set[str]) -> float:
    """The number that stands for an overload, or zero if there is none."""
    return 9.9e37 if "overload" in faults else -9.9e37 if "underload" in faults else 0.0


def _short(word: re.Match[str]) -> str:
    """SCPI's short form: four letters, or three if the fourth is a vowel."""
    text = word[0]
    return text if len(text) <= 4 else text[:3] if text[3] in "AEIOU" else text[:4]


class ScpiSimulator(Simulator):
    """Takes long and short forms, any case, and several commands on a line."""

    def power_up(self) -> None:
        self.errors: deque[str] = deque(maxlen=10)

    @abstractmethod
    def obey(self, header: str, argument: str) -> str | None:
        """`header` is in short form and upper case, without a leading colon or SENS."""

    def answer(self, command: str) -> str | None:
        replies = []
        for part in command.upper().split(";"):
            header, _, argument = part.strip().lstrip(":").partition(" ")
            header = re.sub(r"[A-Z]+", _short, header).removeprefix("SENS:")
            if header == "SYST:ERR?":
                replies.append(self.errors.popleft() if self.errors else '0,"No error"')
            elif header == "*CLS":
                self.errors.clear()
            elif (reply := self.obey(header, argument.strip())) is not None:
                replies.append(reply)
        return ";".join(replies) if replies else None


class MultimeterSimulator(ScpiSimulator):
    """It starts in volts. The fault "unit" turns it back to volts after a reading, as a hand on the panel would."""

    own_faults = ("overload", "underload", "unit")
    channel = 0

    def power_up(self) -> None:
        super().power_up()
        self.function, self.channel, self.settings = "VOLT", 0, dict[str, str]()

    def reading(self) -> str:
        faults = self.begin_reading()
        ohms = self.function in ("FRES", "RES")
        value = overload(faults) or (self.value("resistance", self.channel) if ohms else 1.2e-6)
        self.function = "VOLT" if "unit" in faults else self.function
        return f"{value:+.8E}"

    def obey(self, header: str, argument: str) -> str | None:
        if header.startswith(("CONF:", "MEAS:")):
            self.function = header[5:].rstrip("?")
        elif header == "FUNC":
            self.function = argument.strip("\"'")
        elif header in ("FUNC?", "CONF?"):
            return f'"{self.function}"'
        elif header == "*RST":
            self.function = "VOLT"
        elif not header.endswith("?"):
            self.settings[header] = argument
        if header in ("READ?", "FETC?") or header.startswith("MEAS:"):
            return self.reading()
        return self.settings.get(header[:-1]) if header.endswith("?") else None

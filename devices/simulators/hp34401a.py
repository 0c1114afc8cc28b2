"""The 34401A's side of the line. Over RS-232 it measures only after SYST:REM."""

from tripoint.devices.simulators._scpi import MultimeterSimulator


class Hp34401aSimulator(MultimeterSimulator):
    def power_up(self) -> None:
        super().power_up()
        self.remote, self.channel = False, 1

    def obey(self, header: str, argument: str) -> str | None:
        if header == "*IDN?":
            return "HEWLETT-PACKARD,34401A,0,11-5-2"
        if header in ("SYST:REM", "SYST:RWL", "SYST:LOC"):
            self.remote = header != "SYST:LOC"
        if not self.remote and header.startswith(("READ?", "MEAS:")):
            return None
        return super().obey(header, argument)


SIMULATOR = Hp34401aSimulator

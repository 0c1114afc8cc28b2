"""An MT-SICS balance's side of the line."""

from tripoint.devices.simulators._balance import BalanceSimulator


class MtSicsSimulator(BalanceSimulator):
    unrequested = "C3 A"

    def answer(self, command: str) -> str | None:
        if command in ("S", "SI"):
            faults = self.begin_reading()
            if faults & {"overload", "underload"}:
                return "S +" if "overload" in faults else "S -"
            if "unstable" in faults and command == "S":
                return "S I"
            digits, unit = self.shown(faults)
            return f"S {'D' if 'unstable' in faults else 'S'} {digits:>10} {unit}"
        if command in ("T", "Z"):
            self.tare()
            return "Z A" if command == "Z" else f"T S {self.tare_g:10.4f} g"
        serial = f'I4 A "{self.serial}"'
        return {"I4": serial, "@": serial, "I2": 'I2 A "Simulated 220.0000 g"'}.get(command, "ES")


SIMULATOR = MtSicsSimulator

"""What the simulators of balances share."""

from tripoint.devices.simulators.base import Simulator


class BalanceSimulator(Simulator):
    """The fault "unit" shows milligrams; "negative" is a pan from which the tared load has been lifted."""

    own_faults = ("overload", "underload", "unstable", "unit", "negative")
    tare_g = 0.0

    def tare(self) -> None:
        self.tare_g = self.value("weight")

    def shown(self, faults: set[str]) -> tuple[str, str]:
        """The digits and the unit on the display."""
        net_g = self.value("weight") - self.tare_g
        net_g = (-net_g if "negative" in faults else net_g) + (0.37 if "unstable" in faults else 0.0)
        return (f"{1000 * net_g:.1f}", "mg") if "unit" in faults else (f"{net_g:.4f}", "g")

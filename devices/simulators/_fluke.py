"""What the simulators of Fluke's instruments share."""

from datetime import UTC, datetime, timedelta

from tripoint.devices.simulators._scpi import ScpiSimulator


def in_unit(t_c: float, unit: str) -> float:
    return {"F": t_c * 1.8 + 32, "K": t_c + 273.15}.get(unit, t_c)


class StampingSimulator(ScpiSimulator):
    """It keeps each channel's latest result with its time, and under the fault "repeated" has no newer one."""

    own_faults = ("overload", "repeated", "unit")

    def power_up(self) -> None:
        super().power_up()
        self._latest: dict[int, tuple[float, datetime]] = {}

    def result(self, quantity: str, number: int, *, repeated: bool) -> tuple[float, datetime, bool]:
        """The value, its time, and whether it is new."""
        last = self._latest.get(number)
        if last and repeated:
            return *last, False
        stamp = datetime(2026, 1, 1, tzinfo=UTC) + timedelta(seconds=self.clock.now_s())
        stamp = max(stamp, last[1] + timedelta(seconds=1)) if last else stamp
        self._latest[number] = (self.value(quantity, number), stamp)
        return *self._latest[number], True

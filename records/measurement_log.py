"""Writing one fixed-point measurement into the book, the same way from the window and without it."""

from dataclasses import dataclass

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import parse_number
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.measurement import Measurement, setting
from tripoint.engine.thermometry.session.setup import Setup
from tripoint.records.open_job import OpenJob


@dataclass(frozen=True)
class MeasurementLog:
    work: OpenJob
    setup: Setup
    measurement: Measurement

    def _key(self, suffix: str) -> str:
        return f"{self.measurement.key}.{suffix}"

    def _metered_key(self, suffix: str) -> str:
        return self._key(self.setup.meter.suffix + suffix[1:] if suffix.startswith("r") else suffix)

    def immerse(self, minutes_ago: str = "0") -> None:
        minutes = parse_number(minutes_ago, "minutes_ago")
        if not 0 <= minutes <= 1440:
            raise InputError(tr("Enter {low} to {high}.", low=0, high=1440), "minutes_ago")
        conditions = setting(self.measurement.point, self.setup.current_ma)
        self.work.set_many({self._key("immersed"): format(minutes, "f"), self._key("setting"): conditions})

    def type_reading(self, indication: str, minute: str = "") -> None:
        """`minute` counts from the immersion; without it the reading is taken to be of this moment."""
        value = parse_number(indication, "r")
        elapsed_s = (
            float(60 * parse_number(minute, "minute")) if minute else self.measurement.elapsed_s(self.work.now())
        )
        self.measurement.check_typed(float(value) * self.setup.meter.standard_ohm, elapsed_s)
        self.work.add(self._metered_key(self.measurement.next_direction), format(value, "f"), elapsed_s=elapsed_s)

    def save_reading(self, elapsed_s: float, r_ohm: float, source: str, raw: str, *, simulated: bool) -> None:
        self._save("r", r_ohm, elapsed_s=elapsed_s, source=source, raw=raw, simulated=simulated)

    def _save(self, suffix: str, r_ohm: float, **details: object) -> None:
        """What was read as a ratio is kept as one, so that it can never pass for plain ohms, nor those for it."""
        self.work.add(self._metered_key(suffix), f"{r_ohm / self.setup.meter.standard_ohm:.12g}", **details)

    def mark_gap(self, elapsed_s: float, cause: str) -> None:
        """One mark for each interruption, however long it lasts."""
        readings, gaps = self.work.job.series(self._metered_key("r")), self.work.job.series(self._key("gap"))
        if readings and (not gaps or gaps[-1].id < readings[-1].id):
            self.work.add(self._key("gap"), cause, elapsed_s=elapsed_s, source="program")

    def mark_plateau(self, span_s: tuple[float, float] | None) -> None:
        """Record the technician's choice; None goes back to the plateau found automatically."""
        self.work.set(self._key("plateau"), f"{span_s[0]:.3f} {span_s[1]:.3f}" if span_s else "")

    def accept(self) -> None:
        self.work.set(self._key("accepted"), "yes")

    def repeat(self, reason: str) -> None:
        """Strike the whole measurement out, so that it can be made again."""
        entries = self.work.job.entries
        self.work.strike([e for e in entries if e.key.startswith(self._key("")) and e.strike is None], reason)

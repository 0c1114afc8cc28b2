"""Writing an ITS-90 measurement into the book, at either of its currents."""

from dataclasses import dataclass, replace

from tripoint.engine.thermometry.its90.session.measurement import Its90Measurement, second_setting
from tripoint.engine.thermometry.its90.session.setup import Its90Setup
from tripoint.records.measurement_log import MeasurementLog


@dataclass(frozen=True)
class Its90Log(MeasurementLog):
    """Its readings go to the first current or, if the measurement is `at_second`, to the second."""

    setup: Its90Setup
    measurement: Its90Measurement

    @classmethod
    def of(cls, log: MeasurementLog, *, second: bool) -> "Its90Log":
        assert isinstance(log.setup, Its90Setup) and isinstance(log.measurement, Its90Measurement)
        return cls(log.work, log.setup, replace(log.measurement, at_second=second and bool(log.setup.second_ma)))

    def type_reading(self, indication: str, minute: str = "") -> None:
        self._note_current()
        super().type_reading(indication, minute)

    def save_reading(
        self, elapsed_s: float, r_ohm: float, source: str, raw: str, *, simulated: bool, settling: bool = False
    ) -> None:
        """A reading while the sensor is `settling` to a new current is kept, but used for nothing."""
        self._note_current()
        suffix = "settling" if settling else self.measurement.next_direction
        self._save(suffix, r_ohm, elapsed_s=elapsed_s, source=source, raw=raw, simulated=simulated)

    def _note_current(self) -> None:
        """As the program's own entry, so that it can wait with the readings while the book does not answer."""
        job, key = self.work.job, self._key("second")
        if self.measurement.at_second and not job.series(self._metered_key("r2")):
            setting = second_setting(self.setup)
            if job.text(key) != setting:
                self.work.set(key, setting, source="program")

"""Reading the bridge for one ITS-90 measurement, and changing its current when that is due."""

from contextlib import closing

from tripoint.devices.acquisition import Schedule, acquire
from tripoint.devices.errors import DeviceError
from tripoint.devices.its90_bench import RealCells, SimulatedCells
from tripoint.devices.reading import Reading
from tripoint.engine.thermometry.its90.session.measurement import SECOND_READINGS, STEADY_READINGS, Its90Measurement
from tripoint.engine.thermometry.its90.session.procedure import assess
from tripoint.gui.pages.standard_prts.runner import Run, Runner
from tripoint.records.its90_log import Its90Log

_SETTLING_S = 60.0  # after a change of current; a standard thermometer's self-heating takes some tens of seconds
_LONGEST_SIMULATED_S = 150 * 60


class Logging:
    """One run. If `automatic`, it changes the current itself; else it stays at the one that its log is for."""

    def __init__(self, bench: RealCells | SimulatedCells, log: Its90Log, *, automatic: bool) -> None:
        self._bench, self._log, self._automatic = bench, log, automatic
        self._settled_s, self._seconds = 0.0, 0

    def start(self, runner: Runner, elapsed_s: float) -> None:
        runner.stop()
        bench, log = self._bench, self._log
        clock = bench.begin(log.work.job, log.setup, log.measurement, elapsed_s)
        if log.measurement.readings:  # whatever happened since the last reading went unseen
            log.mark_gap(clock.now_s(), "resumed")
        changed = bool(log.setup.second_ma and log.measurement.readings)
        self._use(log.measurement.at_second and not self._automatic, clock.now_s() + _SETTLING_S * changed)

        def work(run: Run) -> None:
            def interrupted(place: int, elapsed_s: float, error: DeviceError) -> None:
                run.save(lambda: log.mark_gap(elapsed_s, str(error)), str(error))

            def save(place: int, elapsed_s: float, reading: Reading) -> None:
                self._save(run, elapsed_s, reading)

            with closing(bench):
                acquire([bench.read], clock, Schedule(bench.interval_s), run.stop, save, interrupted)

        runner.launch(log.measurement.key, work, simulated=bench.simulated)

    def _use(self, second: bool, settled_s: float) -> None:
        self._log, self._settled_s = Its90Log.of(self._log, second=second), settled_s
        self._bench.use((second and self._log.setup.second_ma) or self._log.setup.current_ma)

    def _save(self, run: Run, elapsed_s: float, reading: Reading) -> None:
        log, settling = self._log, elapsed_s < self._settled_s
        details = {"simulated": reading.simulated, "settling": settling}
        run.save(lambda: log.save_reading(elapsed_s, reading.value, reading.source, reading.raw, **details))
        if settling or run.stop.is_set():
            return
        self._seconds += log.measurement.at_second
        step = assess(log.work.job, budgets=False).step(log.measurement.key)
        now = step and step.measurement
        if not isinstance(now, Its90Measurement):
            run.finish()
        elif self._automatic and now.second_due != log.measurement.at_second:
            self._use(now.second_due, elapsed_s + _SETTLING_S)
        elif self._over(now, elapsed_s):
            run.finish()

    def _over(self, now: Its90Measurement, elapsed_s: float) -> bool:
        """A real plateau is the technician's to end."""
        if self._log.measurement.at_second:
            return not self._automatic and self._seconds >= SECOND_READINGS
        if not now.freezes:
            return now.faulty or len(now.used) >= STEADY_READINGS
        return self._bench.simulated and (elapsed_s > _LONGEST_SIMULATED_S or (now.run_its_course and not now.marked_s))

"""Reading the bridge for one measurement, off the GUI thread."""

from contextlib import closing

from tripoint.devices.acquisition import acquire
from tripoint.devices.bench import Bench, schedule_for
from tripoint.devices.errors import DeviceError
from tripoint.devices.reading import Reading
from tripoint.engine.thermometry.session.procedure import assess
from tripoint.gui.pages.standard_prts.runner import Run, Runner
from tripoint.records.measurement_log import MeasurementLog

_LONGEST_SIMULATED_S = 150 * 60


class BridgeLogger(Runner):
    def start(self, bench: Bench, log: MeasurementLog, elapsed_s: float) -> None:
        self.stop()
        measurement = log.measurement
        clock = bench.begin(log.work.job, log.setup, measurement, elapsed_s)
        if measurement.readings:  # whatever happened since the last reading went unseen
            log.mark_gap(clock.now_s(), "resumed")

        def work(run: Run) -> None:
            def save(place: int, elapsed_s: float, reading: Reading) -> None:
                value, simulated = reading.value, reading.simulated
                run.save(lambda: log.save_reading(elapsed_s, value, reading.source, reading.raw, simulated=simulated))
                # A real freeze is the technician's to end.
                if bench.simulated and measurement.freezes and not run.stop.is_set() and _frozen(log):
                    run.finish()

            def interrupted(place: int, elapsed_s: float, error: DeviceError) -> None:
                run.save(lambda: log.mark_gap(elapsed_s, str(error)), str(error))

            with closing(bench):
                acquire([bench.read], clock, schedule_for(bench, measurement), run.stop, save, interrupted)

        self.launch(measurement.key, work, simulated=bench.simulated)


def _frozen(log: MeasurementLog) -> bool:
    step = assess(log.work.job, budgets=False).step(log.measurement.key)
    measurement = step.measurement if step else None
    if measurement is None or measurement.analysis is None:
        return True
    if measurement.marked_s:  # the phase is judged against the marked stretch, which may lie anywhere
        return (measurement.readings[-1].elapsed_s or 0) > _LONGEST_SIMULATED_S
    return measurement.run_its_course

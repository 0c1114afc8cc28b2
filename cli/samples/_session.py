"""Running a fixed-point session on a simulated bench with nobody at it."""

from collections.abc import Callable
from contextlib import closing
from threading import Event

from tripoint.devices.acquisition import acquire
from tripoint.devices.bench import SimulatedBench, schedule_for
from tripoint.devices.errors import DeviceError
from tripoint.devices.reading import Reading
from tripoint.engine.errors import TripointError
from tripoint.engine.outcome import Outcome
from tripoint.engine.thermometry.session.procedure import Step, assess
from tripoint.records.measurement_log import MeasurementLog
from tripoint.records.open_job import OpenJob


def run_session(work: OpenJob, bench: SimulatedBench, report: Callable[[Step], None] = lambda step: None) -> Outcome:
    """Do each measurement that falls due, over the simulator's port, until the verdict or a step for a person."""
    while (step := (assessment := assess(work.job)).due) and step.measurement and assessment.setup:
        _measure(MeasurementLog(work, assessment.setup, step.measurement), bench)
        after = assess(work.job, budgets=False).step(step.key)
        assert after and after.measurement
        if not after.done:
            raise TripointError(f"{step.title}: {after.measurement.status}")
        report(step)
    return assessment.outcome


def _measure(log: MeasurementLog, bench: SimulatedBench) -> None:
    stop = Event()

    def save(place: int, elapsed_s: float, reading: Reading) -> None:
        log.save_reading(elapsed_s, reading.value, reading.source, reading.raw, simulated=True)
        step = assess(log.work.job, budgets=False).step(log.measurement.key)
        if step and step.measurement and step.measurement.run_its_course:
            stop.set()

    def interrupted(place: int, elapsed_s: float, error: DeviceError) -> None:
        raise error

    if log.measurement.immersed is None:
        log.immerse()
    clock = bench.begin(log.work.job, log.setup, log.measurement, 0.0)
    with closing(bench):
        acquire([bench.read], clock, schedule_for(bench, log.measurement), stop, save, interrupted)
    log.accept()

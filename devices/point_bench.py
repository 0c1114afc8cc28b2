"""Reading one point of an ITS-90 comparison: real instruments, or a simulated bath."""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from tripoint.devices.bench import ROLE, standard_ohm
from tripoint.devices.reading import Channel, Reading
from tripoint.devices.simulators.its90_cells import SimulatedSprt
from tripoint.devices.station import Station, simulated_station
from tripoint.engine.arrays import checked
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90 import certificate
from tripoint.engine.thermometry.its90.comparison import reference_record
from tripoint.engine.thermometry.session.entries import Reader
from tripoint.engine.thermometry.session.setup import check_channels

SEQUENCE = ("ref", "r", "r", "ref", "ref", "r", "r", "ref")  # symmetric, so that a steady drift cancels
_RANGE_OHM = 400.0  # a Pt100 up to 850 °C
_BATH_NOISE_K = 5e-4


@dataclass(frozen=True)
class PointBench:
    """`reads` has a function for each column of the table."""

    reads: dict[str, Callable[[], Reading]]
    close: Callable[[], None] = lambda: None


def roles_needed(job: Job) -> tuple[str, ...]:
    return (ROLE,) if job.text("reference") == "r" else (ROLE, "temperature")


def _channel(station: Station, job: Job) -> Channel:
    reader, driver = Reader(job), station.connection(ROLE).instrument.driver
    current_ma = reader.number("current_ma", 0.001, 30)
    check_channels(reader)
    if reader.problems:
        raise InputError(tr("See to the fields that are marked."))
    current = current_ma if driver.any_current or driver.currents_ma else None
    return Channel(current_ma=current, range_ohm=_RANGE_OHM, standard_ohm=standard_ohm(station, job))


def real_point_bench(station: Station, job: Job) -> PointBench:
    channel = _channel(station, job)
    sensor, reference = (int(job.number(key) or 0) or None for key in ("scanner.x", "scanner.ref1"))
    reads = {"r": partial(station.read, ROLE, replace(channel, number=sensor))}
    if "temperature" in roles_needed(job):
        if station.layout.roles["temperature"].instrument == station.layout.roles[ROLE].instrument:
            _require_apart(sensor or station.layout.roles[ROLE].channel, station.layout.roles["temperature"].channel)
        return PointBench({**reads, "ref": partial(station.read, "temperature")})
    _require_apart(sensor, reference)
    return PointBench({**reads, "ref": partial(station.read, ROLE, replace(channel, number=reference))})


def _require_apart(*numbers: int | None) -> None:
    if None in numbers or len(set(numbers)) < len(numbers):
        raise InputError(tr("Each thermometer needs a scanner channel of its own."))


def simulated_point_bench(model: str, job: Job, bath_c: float) -> PointBench:
    """A Pt100 with hidden constants from its serial number, and a reference that is true to its certificate."""
    checked(bath_c, -190.0, 660.0, "t₉₀", "°C")
    record, sensor = reference_record(job), SimulatedSprt.like(job.header.item.serial, 100.0)
    in_ohms, noise, measured = job.text("reference") == "r", random.Random(len(job.entries)), [0.0]
    if in_ohms and (record is None or record.kind != certificate.KIND):
        raise InputError(tr("Choose the reference thermometer, with its ITS-90 coefficients."))
    standard = certificate.reference_sensor(record) if record and in_ohms else None
    station = simulated_station({ROLE: model, "temperature": "fluke1529"}, lambda channel: measured[0])
    channel = _channel(station, job)

    def read(column: str) -> Reading:
        t_c = bath_c + noise.gauss(0.0, _BATH_NOISE_K)
        if column == "ref" and standard is None:
            measured[0] = t_c - (record.correction(t_c) if record else 0.0)
            return station.read("temperature")
        measured[0] = standard.resistance_ohm(t_c) if standard and column == "ref" else sensor.true_ohm(t_c)
        return station.read(ROLE, channel)

    return PointBench({column: partial(read, column) for column in SEQUENCE}, station.close)

"""Reading a comparison through a scanner, and the furnace of an annealing: real instruments, or simulated ones."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from threading import Event

from tripoint.devices.bench import ROLE, SimulatedBench, channel_for
from tripoint.devices.clock import Clock, FastClock, SteadyClock
from tripoint.devices.errors import DeviceError
from tripoint.devices.reading import Reading, convert
from tripoint.devices.simulators import baths
from tripoint.devices.station import Station, simulated_station
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.annealing import Heat
from tripoint.engine.thermometry.session.comparison import Comparison
from tripoint.engine.thermometry.session.sequence import Slot
from tripoint.engine.thermometry.session.setup import read_setup

_INTERVAL_S, _RETRY_S = 10.0, 2.0
_MERCURY_C = 21.5


@dataclass(frozen=True)
class Scanner:
    """`conditions` gives the entries, by suffix, that are read at the "start" or the "end" of the sequence."""

    clock: Clock
    read: Callable[[Slot], Reading]
    conditions: Callable[[str], dict[str, Reading]]
    close: Callable[[], None] = lambda: None
    simulated: bool = False


def scan(
    scanner: Scanner,
    comparison: Comparison,
    stop: Event,
    save: Callable[[Slot, float, Reading], None],
    note: Callable[[str, Reading], None],
    interrupted: Callable[[DeviceError], None],
) -> None:
    """Read the open slots at equal intervals (§29.4), trying each until it answers.

    A real bath has to be turned from rising to falling by hand, so the run ends between the two.
    """
    clock, slots = scanner.clock, comparison.open_slots
    if not scanner.simulated:
        slots = [slot for slot in slots if comparison.falling(slot) == comparison.falling(slots[0])]

    def persist(work: Callable[[], None]) -> None:
        while not stop.is_set():
            try:
                return work()
            except DeviceError as error:
                interrupted(error)
                clock.wait_until(clock.now_s() + _RETRY_S, stop)

    def read_conditions(end: str) -> None:
        for suffix, reading in scanner.conditions(end).items():
            note(suffix, reading)

    def read(slot: Slot) -> None:
        reading = scanner.read(slot)
        save(slot, clock.now_s(), reading)

    clock.wait_until(comparison.setup.wait_s + 1, stop)
    if not comparison.taken:
        persist(partial(read_conditions, "start"))
    for slot in slots:
        began_s = clock.now_s()
        persist(partial(read, slot))
        if slot != slots[-1]:
            clock.wait_until(began_s + _INTERVAL_S, stop)
    persist(partial(read_conditions, "end"))


def real_scanner(station: Station, comparison: Comparison, jobs: Mapping[str, Job], elapsed_s: float) -> Scanner:
    """`jobs` are those of the sensors, by channel."""
    job, setup = jobs[comparison.own], comparison.setup
    numbers = {name: each.text("scanner.x") for name, each in jobs.items()}
    numbers |= {f"ref{place}": job.text(f"scanner.ref{place}") for place in range(1, len(comparison.references) + 1)}
    if len(numbers) > 1:
        if lacking := [comparison.name(name) for name, number in numbers.items() if not number]:
            raise InputError(tr("Give the scanner's channel in the registration: {names}.", names="; ".join(lacking)))
        if len({float(number) for number in numbers.values()}) < len(numbers):
            raise InputError(tr("Each thermometer needs a scanner channel of its own."))
    usual = channel_for(station, job, setup)
    usual = replace(usual, current_ma=usual.current_ma and comparison.current_ma)
    channels = {name: replace(usual, number=int(float(number)) if number else None) for name, number in numbers.items()}
    duty = station.layout.roles[ROLE]

    def read(slot: Slot) -> Reading:
        if station.layout.roles.get(ROLE) != duty:
            raise InputError(tr("The resistance instrument has been changed, so the reading has stopped."))
        return station.read(ROLE, channels[slot.channel])

    return Scanner(SteadyClock(elapsed_s + 0.001), read, partial(_barometer, station, comparison))


def reads_barometer(station: Station, comparison: Comparison) -> bool:
    barometer = comparison.setup.scheme.barometer
    return bool(comparison.way == "barometer" and barometer and not barometer.site and station.instrument("pressure"))


def _barometer(station: Station, comparison: Comparison, end: str) -> dict[str, Reading]:
    barometer = comparison.setup.scheme.barometer
    if not (barometer and reads_barometer(station, comparison)):
        return {}
    reading = station.read("pressure")
    return {f"p_{end}": replace(reading, number=convert(reading.number, "hPa", barometer.unit), unit=barometer.unit)}


def simulated_scanner(bench: SimulatedBench, comparison: Comparison, jobs: Mapping[str, Job]) -> Scanner:
    """Simulated time stands still while nothing is read. Nobody else could read the simulated mercury, so it does."""
    thermometers = {
        name: bench.thermometer(job, read_setup(job)[0] or comparison.setup) for name, job in jobs.items()
    } | {
        f"ref{place}": baths.SimulatedReference.certified(reference, comparison.nominal_c)
        for place, reference in enumerate(comparison.references, 1)
    }
    for name, thermometer in thermometers.items():
        thermometer.noise.seed(f"{name} {comparison.key} {comparison.last_s}")
    clock = FastClock(0.0 if comparison.last_s is None else comparison.last_s + _INTERVAL_S, bench.speed)
    job, barometer = jobs[comparison.own], comparison.setup.scheme.barometer if comparison.way == "barometer" else None
    shown = (
        baths.barometer_reading(comparison, job.equipment("barometer")[0].correction(1000), _MERCURY_C)
        if barometer
        else 0
    )
    measured = {"pressure": float(convert(Decimal(shown), barometer.unit, "hPa")) if barometer else 0.0}
    station = simulated_station(
        {ROLE: bench.model, "pressure": "ptb330"}, lambda channel: measured.get(channel.quantity, 20.0), clock
    )
    usual = channel_for(station, job, comparison.setup)
    offered = station.connection(ROLE).instrument.driver.channels
    scanned = [number for number in offered if number >= 10] or offered
    numbers = {name: scanned[place % len(scanned)] for place, name in enumerate(thermometers)}

    def read(slot: Slot) -> Reading:
        t_c = baths.bath_c(comparison, slot)
        measured["resistance"] = baths.bath_ohm(thermometers[slot.channel], t_c, comparison.current_ma)
        current_ma = usual.current_ma and comparison.current_ma
        return station.read(ROLE, replace(usual, number=numbers[slot.channel], current_ma=current_ma))

    def conditions(end: str) -> dict[str, Reading]:
        if not (barometer and barometer.site):
            return _barometer(station, comparison, end)
        values = {f"p_{end}": (shown, barometer.unit), f"tb_{end}_c": (_MERCURY_C, "°C")}
        source = "Simulated mercury barometer"
        return {key: Reading(Decimal(f"{v:.2f}"), unit, source, "", True) for key, (v, unit) in values.items()}

    return Scanner(clock, read, conditions, station.close, simulated=True)


def simulated_furnace(heat: Heat, speed: float) -> tuple[Station, Clock]:
    """A thermometer in a furnace that keeps to the programme. Its hours pass ten times as fast as a freeze's."""
    clock = FastClock((heat.readings[-1].elapsed_s or 0) + 60 if heat.readings else 0.0, 10 * speed)
    return simulated_station({"temperature": "fluke1529"}, lambda _: baths.furnace_c(heat, clock.now_s()), clock), clock

"""Reading the series of a batch of industrial sensors through a scanner, and running a bath's set points unattended."""

from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from threading import Event
from typing import Any, Protocol

import numpy as np

from tripoint.devices.bench import standard_ohm
from tripoint.devices.clock import Clock, SteadyClock
from tripoint.devices.driver import no_such_channel
from tripoint.devices.errors import DeviceError, NoValue
from tripoint.devices.reading import Channel, Reading
from tripoint.devices.station import SIMULATOR, Station
from tripoint.engine.equipment import Equipment
from tripoint.engine.errors import InputError, TripointError
from tripoint.engine.job import Entry, Job
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.rtd import rules, sheets
from tripoint.engine.thermometry.rtd.procedure import Batch, assess
from tripoint.engine.thermometry.rtd.sensors import channel_of, sensor_key
from tripoint.engine.thermometry.rtd.series import reduce_sheet
from tripoint.engine.thermometry.rtd.setup import Setup
from tripoint.engine.thermometry.rtd.sheets import Sheet

SETTLE_S, PAUSE_S = 2.0, 30.0  # before each reading, and between the measurements of a series
POLL_S, STEADY_S, PATIENCE_S = 30.0, 300.0, 4 * 3600.0
STEADY_SHARE = 0.25  # of the drift that §23.1 allows; the sensors, in their tubes, lag behind the reference
TRIES, RETRY_S, ATTEMPTS = 5, 10.0, 3
REPEATED = "The series was measured again"
Source = tuple[str, Channel]  # a role, and what to ask of it


class Log(Protocol):
    """The job in the book. Each reading is written as it is taken."""

    job: Job

    def set(self, key: str, value: str, reason: str = ..., **details: Any) -> None: ...

    def strike(self, entries: Iterable[Entry], reason: str) -> None: ...


@dataclass
class RtdBench:
    station: Station
    clock: Clock = field(default_factory=SteadyClock)

    def place(self, sheet: Sheet, *, set_by_program: bool) -> None:
        """The sensors are now in this sheet's medium. At a real bench, that is the technician's doing."""

    def close(self) -> None:
        """The station's owner closes the ports."""


class _Stopped(Exception):
    pass


def reference_channel_key(record_id: int) -> str:
    return f"reference.{record_id}.channel"


def sources_of(station: Station, job: Job, setup: Setup, sheet: Sheet) -> dict[str, Source]:
    """How to read each row of a sheet that an instrument can fill; the others are typed."""
    if setup.meter.compensator:
        raise InputError(tr("A compensator's readings are typed. Choose the bridge method to read an instrument."))
    driver, reference = station.connection("resistance").instrument.driver, sheet.point.reference
    found: dict[str, Source] = {}

    def scanned(row: str, key: str, name: str, current_ma: float, largest_ohm: float) -> None:
        number = channel_of(job, key)
        if number is None and (len(sheet.sensors) > 1 or any(each.key == "rk" for each in sheet.rows)):
            raise InputError(tr("Enter the scanner's channel of {name}.", name=name), key)
        if number is not None and number not in driver.channels:
            raise InputError(f"{name}: {no_such_channel(driver.label, driver.channels, number)}", key)
        if any(role == "resistance" and channel.number == number for role, channel in found.values()):
            raise InputError(tr("Channel {number} is given twice.", number=number), key)
        current = current_ma if driver.any_current or driver.currents_ma else None
        channel = Channel(number, "", current, float(round(1.1 * largest_ohm)), standard_ohm=standard_ohm(station, job))
        found[row] = "resistance", channel

    largest_ohm = setup.nominal_ohm(max(point.t_c for point in setup.points))  # one range, whatever the point
    for row, sensor in sheet.sensors.items():
        scanned(row, sensor_key(sensor.row, "channel"), sensor.serial, setup.current_ma, largest_ohm)
    names = {row.key for row in sheet.rows}
    if reference and reference.platinum and "rk" in names:
        record = reference.record
        scanned("rk", reference_channel_key(record.id), record.title, 1.0, 3.3 * reference.platinum.r0_ohm)
    for row, role in (("tk", "temperature"), ("p", "pressure")):
        typed = "tb" in names or (reference and reference.unit == "mmHg")
        if row in names and reference and not typed and _stands_for(station, role, reference.record, job):
            found[row] = role, Channel()
    return found


def _stands_for(station: Station, role: str, record: Equipment, job: Job) -> bool:
    """Whether the instrument in a role is this record's. One tied to no record will do if the job has no rival."""
    if (instrument := station.instrument(role)) is None:
        return False
    if link := station.layout.roles[role].equipment:
        return link.id == record.id
    return len(job.equipment(record.kind)) == 1 or instrument.port.port == SIMULATOR


def unattended_sheets(station: Station, batch: Batch) -> list[Sheet]:
    """The series still to do that the bath can be set to. None is taken out of turn across the ageing."""
    bath, found = station.instrument("bath"), []
    for key, series in batch.series.items():
        point = series.sheet.point
        if key == sheets.AFTER and not batch.aged:
            break
        if not series.done and bath and point.medium == "bath" and bath.limits_c[0] <= point.t_c <= bath.limits_c[1]:
            found.append(series.sheet)
        elif not series.done and key in (sheets.BEFORE, sheets.AFTER):
            break
    return found


class RtdRun:
    """One run at the bench. `report` gets a sentence on what is going on, and the key of the sheet in hand.

    Both ways to run return what the technician should know afterwards. They end early when `stop` is set, and raise
    TripointError when an instrument stays silent or the temperature never settles.
    """

    def __init__(
        self, bench: RtdBench, log: Log, stop: Event, report: Callable[[str, str], None] = lambda text, key: None
    ) -> None:
        self._bench, self._log, self._stop, self._report = bench, log, stop, report
        self._station, self._clock, self._roles = bench.station, bench.clock, dict(bench.station.layout.roles)
        self._notes: list[str] = []
        if (setup := assess(log.job, budgets=False).setup) is None:
            raise InputError(tr("Complete the set-up."))
        self._setup = setup

    def check(self, todo: Iterable[Sheet], *, unattended: bool) -> None:
        """Raise InputError now for whatever would end the run later."""
        for sheet in todo:
            sources = sources_of(self._station, self._log.job, self._setup, sheet)
            if not sources or (unattended and sources.keys() != {row.key for row in sheet.rows}):
                text = tr("No instrument reads the reference at {point}. Give one its role on the Instruments page.")
                raise InputError(text.format(point=sheet.point.title))

    def one(self, sheet: Sheet) -> list[str]:
        """Read a series in a medium that the technician has prepared."""
        with suppress(_Stopped):
            self._bench.place(sheet, set_by_program=False)
            self._series(sheet)
        return self._notes

    def unattended(self) -> list[str]:
        """Set, wait, scan, go on. However it ends, the bath goes back to the set point that it had."""
        bath, tried = self._station.connection("bath"), set[str]()
        resting_c = bath.set_point_c()
        try:
            while todo := [
                s for s in unattended_sheets(self._station, assess(self._log.job, budgets=False)) if s.key not in tried
            ]:
                tried.add(todo[0].key)
                self._at_set_point(todo[0])
        except _Stopped:
            pass
        finally:
            try:
                bath.change_set_point(resting_c)
            except TripointError as error:
                self._notes.append(tr("The bath could not be set back: {why}", why=error))
        return self._notes

    def _at_set_point(self, sheet: Sheet) -> None:
        known = len(self._notes)
        for attempt in range(1, ATTEMPTS + 1):
            del self._notes[known:]
            try:
                self._station.connection("bath").change_set_point(sheet.point.t_c)
                self._bench.place(sheet, set_by_program=True)
                self._series(sheet)
            except DeviceError:
                if attempt == ATTEMPTS:
                    raise
                self._wait(STEADY_S)
                continue
            if not (faults := reduce_sheet(self._log.job, self._setup, sheet).faults):
                return
        self._notes += [f"{sheet.title}: {fault}" for fault in faults]

    def _series(self, sheet: Sheet) -> None:
        sources = sources_of(self._station, self._log.job, self._setup, sheet)
        reference = next((row for row in ("tk", "rk") if row in sources), None)
        timed = "minutes" in sheet.details and (reference is not None or sheet.point.medium == "freezing")
        if "waited_min" in sheet.details:
            self._immersion(sheet)
        elif reference and sheet.point.medium == "bath":
            self._settle(sheet, sources[reference])
        keys = [sheet.cell(*cell) for cell in sheet.order if cell[0] in sources]
        keys += [sheet.detail("minutes")] if timed else []
        self._log.strike([entry for key in keys for entry in self._log.job.series(key)], REPEATED)
        pause_s = PAUSE_S
        if sheet.point.medium == "freezing":
            pause_s = 60 * rules.FREEZE_MIN / (len(sheet.measurements) - 1)
        times = []
        for number, group in enumerate(sheet.measurements, 1):
            self._wait(pause_s if number > 1 else 0.0)
            self._report(tr("{sheet}: measurement {number}.", sheet=sheet.title, number=number), sheet.key)
            for row, column in (cell for cell in sheet.order if cell[1] in group and cell[0] in sources):
                self._wait(SETTLE_S)
                try:
                    reading = self._read(sheet, sources[row], patient=row not in sheet.sensors)
                except NoValue as error:
                    if row not in sheet.sensors:
                        raise
                    del sources[row]  # one broken sensor does not hold the others up
                    self._notes.append(f"{sheet.title}, {sheet.sensors[row].serial}: {error}")
                    continue
                times.append(self._clock.now_s())

                key = sheet.cell(row, column)
                self._log.set(key, reading.text, source=reading.source, raw=reading.raw, simulated=reading.simulated)
        if timed and times:
            self._log.set(sheet.detail("minutes"), f"{(times[-1] - times[0]) / 60:.2f}", source="program")

    def _immersion(self, sheet: Sheet) -> None:
        """§§15.2 and 16.1. The time entered counts; without one, the sensors have gone in just now."""
        key = sheet.detail("waited_min")
        waited_min = max(self._log.job.number(key) or 0.0, 0.0)
        if waited_min < rules.WAIT_MIN:
            while waited_min < rules.WAIT_MIN:
                left = fixed(rules.WAIT_MIN - waited_min, 0)
                self._report(tr("{sheet}: waiting another {minutes} min.", sheet=sheet.title, minutes=left), sheet.key)
                self._wait(60.0)
                waited_min += 1
            self._log.set(key, f"{waited_min:g}", source="program")

    def _settle(self, sheet: Sheet, source: Source) -> None:
        """Wait until the reference has been near the point, and nearly still, for STEADY_S."""
        reference, point, limits = sheet.point.reference, sheet.point, self._setup.limits
        assert reference
        most = STEADY_SHARE * rules.drift_limit_k_per_min(point.t_c, limits.number("drift_below_zero"))
        seen, began_s = deque[tuple[float, float]](maxlen=round(STEADY_S / POLL_S) + 1), self._clock.now_s()
        while self._clock.now_s() - began_s < PATIENCE_S:
            value = self._read(sheet, source, patient=True).value
            t_c = reference.platinum.rough_c(value) if reference.platinum else value
            seen.append((self._clock.now_s() / 60, t_c))
            minutes, temperatures = np.transpose(seen)
            drift = float(np.polyfit(minutes - minutes[0], temperatures, 1)[0]) if len(seen) > 1 else 0.0
            facts = {"sheet": sheet.title, "t": fixed(t_c, 2), "drift": fixed(drift, 3, signed=True)}
            self._report(tr("{sheet}: waiting for stability, at {t} °C and {drift} °C/min.", **facts), sheet.key)
            still = abs(drift) <= most and np.ptp(temperatures) <= limits.number("spread_k") + most * STEADY_S / 60
            if len(seen) == seen.maxlen and still and abs(t_c - point.t_c) <= rules.NEAR_K:
                return
            self._wait(POLL_S)
        text = tr("The temperature did not settle near {point} within {hours} h; it was last {t} °C.")
        raise TripointError(text.format(point=point.title, hours=brief(PATIENCE_S / 3600), t=fixed(t_c, 2)))

    def _read(self, sheet: Sheet, source: Source, *, patient: bool) -> Reading:
        """A fault of the line is tried again. An instrument that says it has no value is believed unless `patient`."""
        for left in reversed(range(TRIES)):
            if self._station.layout.roles != self._roles:
                raise InputError(tr("The instruments' roles have been changed, so the run has stopped."))
            try:
                reading = self._station.read(*source)
                break
            except DeviceError as error:
                if not left or (isinstance(error, NoValue) and not patient and left < TRIES - 1):
                    raise
                self._report(str(error), sheet.key)
                self._wait(RETRY_S)
        self._wait(0.0)  # a reading that arrives after Stop is not written
        return reading

    def _wait(self, seconds: float) -> None:
        self._clock.wait_until(self._clock.now_s() + seconds, self._stop)
        if self._stop.is_set():
            raise _Stopped

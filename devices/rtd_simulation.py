"""A simulated bench for a batch of industrial sensors: a scanner, a bath, the references, and sensors with hidden
errors. Its noise and offsets are working values."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass

from tripoint.devices.clock import FastClock
from tripoint.devices.reading import Channel
from tripoint.devices.rtd_run import RtdBench, reference_channel_key
from tripoint.devices.simulators.fluke7341 import Fluke7341Simulator
from tripoint.devices.station import simulated_station
from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Job
from tripoint.engine.thermometry.boiling import boiling_c
from tripoint.engine.thermometry.rtd import rules, sheets
from tripoint.engine.thermometry.rtd.references import converter
from tripoint.engine.thermometry.rtd.sensors import channel_of, sensor_key
from tripoint.engine.thermometry.rtd.setup import Setup
from tripoint.engine.thermometry.rtd.sheets import Sheet

MODELS = {"resistance": "millik", "bath": "fluke7341", "temperature": "fluke1502", "pressure": "ptb330"}
_BATH_OFFSET_K, _NOISE_K, _PRESSURE_HPA = -0.23, 0.0008, 1001.4
_OFFSETS_K = {"ice": 0.0, "tap_ice": -0.02}


@dataclass(frozen=True)
class HiddenError:
    """The sensor reads `at_zero_k` + `per_k` · t too warm. Before its ageing, it reads `unaged_k` more."""

    at_zero_k: float = 0.0
    per_k: float = 0.0
    unaged_k: float = 0.02


def usual_error(setup: Setup, row: int) -> HiddenError:
    """Down the list, sensors lie 0.02 K inside and outside each class in turn, at 0 °C or at the hottest point."""
    grade = setup.acceptable[(row - 1) // 2 % len(setup.acceptable)]
    margin_k, sign = (-0.02 if row % 2 else 0.02), (-1) ** (row // 3)
    if (row - 1) // (2 * len(setup.acceptable)) % 2 == 0:
        return HiddenError(sign * (grade.base_k + margin_k))
    top_c = max(point.t_c for point in setup.points)
    return HiddenError(0.0, sign * (grade.base_k + grade.slope * top_c + margin_k) / top_c)


class SimulatedRtdBench(RtdBench):
    """`errors` are by serial number. The instruments are wrong by just what their records' corrections put right."""

    def __init__(
        self, job: Job, setup: Setup, speed: float = math.inf, errors: Mapping[str, HiddenError] | None = None
    ) -> None:
        clock = FastClock(0.0, speed)
        super().__init__(simulated_station(MODELS, self._measure, clock), clock)
        self._job, self._setup, self._errors = job, setup, errors or {}
        self._noise = random.Random(len(job.entries))

    def place(self, sheet: Sheet, *, set_by_program: bool) -> None:
        self._sheet, self._in_bath = sheet, set_by_program

    def close(self) -> None:
        self.station.close()

    def _true_c(self) -> float:
        """On the scale of the sensors' curve."""
        point = self._sheet.point
        if point.medium == "steam":
            return converter("ipts68", self._setup.curve.scale)(boiling_c(_PRESSURE_HPA))
        if self._in_bath and isinstance(bath := self.station.simulator("bath"), Fluke7341Simulator):
            t_c = bath.temperature_c() + _BATH_OFFSET_K
        else:
            t_c = point.t_c + _OFFSETS_K.get(point.medium, _BATH_OFFSET_K)
        return t_c + self._noise.gauss(0, _NOISE_K)

    def _measure(self, channel: Channel) -> float:
        setup, reference, t_c = self._setup, self._sheet.point.reference, self._true_c()
        if reference:
            own_c = converter(setup.curve.scale, reference.scale)(t_c)
            if channel.quantity != "resistance":
                return _indication(reference.record, _PRESSURE_HPA if channel.quantity == "pressure" else own_c)
            if reference.platinum and channel.number == channel_of(
                self._job, reference_channel_key(reference.record.id)
            ):
                return _indication(setup.meter.record, reference.platinum.r_ohm(own_c))
        for sensor in self._sheet.sensors.values():
            if channel_of(self._job, sensor_key(sensor.row, "channel")) in (channel.number, None):
                error = self._errors.get(sensor.serial) or usual_error(setup, sensor.row)
                wrong_k = error.at_zero_k + error.per_k * t_c + (self._sheet.key == sheets.BEFORE) * error.unaged_k
                inside_c = min(max(t_c, setup.curve.low_c), setup.curve.high_c)
                r_ohm = setup.nominal_ohm(inside_c) + (wrong_k + t_c - inside_c) * setup.slope(inside_c)
                return _indication(setup.meter.record, r_ohm + rules.leads_ohm(sensor.lead_ohm, sensor.lead_alpha, t_c))
        return 0.0  # no run asks for a channel that the sheet does not have


def _indication(record: Equipment, true: float) -> float:
    points = [point for point, _ in record.corrections]
    return true - record.correction(min(max(true, min(points)), max(points)) if points else true)

"""The uncertainty of an ITS-90 calibration.

Every W is divided by a reading in the same water cell, on the same bridge. Those errors are therefore one source each,
and reach R(0.01 °C) and all the W together.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from msgspec import structs

from tripoint.engine.arrays import Array
from tripoint.engine.job import Job
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.fit import Ratio, solve
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.reference import slope_at
from tripoint.engine.thermometry.its90.sensor import pieces_of
from tripoint.engine.thermometry.its90.session.measurement import Its90Measurement
from tripoint.engine.thermometry.its90.session.results import WATER_SLOPE, Calibration, Realized, in_cycle
from tripoint.engine.thermometry.its90.session.setup import Cell
from tripoint.engine.thermometry.its90.subranges import SUBRANGES
from tripoint.engine.thermometry.memory import Evaluations, remembering
from tripoint.engine.uncertainty.budget import Budget, Curve, Model
from tripoint.engine.uncertainty.sources import Source, as_edited, certified, estimated, rectangular, repeated

_CURVE_POINTS = 41
_RESISTOR = "resistor"  # it scales every reading alike, so it reaches R(0.01 °C) and no W


@dataclass(frozen=True)
class Propagation:
    """A source's key is its name, a colon, and the point or the measurement that it acts on."""

    calibration: Calibration
    sources: tuple[Source, ...]
    kept: dict[str, Evaluations] = field(default_factory=lambda: defaultdict(dict), compare=False)

    def edited(self, job: Job) -> "Propagation":
        """With the uncertainties that the job has entered."""
        return replace(self, sources=tuple(as_edited(job, self.sources)))

    def _results(self, errors: Mapping[str, float]) -> list[float]:
        """R(0.01 °C), then W at each point."""
        r_tpw_ohm = self.calibration.sensor.r_tpw_ohm
        moved: dict[str, float] = {}  # in units of W
        for source in (source for source in self.sources if errors[source.key] and source.key != _RESISTOR):
            place = source.key.partition(":")[2]
            known = POINTS[_point_of(place)]
            k_per_unit = {"mK": 1e-3, "mm": known.k_per_m / 1000, "kPa": 1000 * known.k_per_pa}.get(source.unit)
            per_unit = 1 / r_tpw_ohm if k_per_unit is None else k_per_unit * self._slopes[_point_of(place)]
            moved[place] = moved.get(place, 0.0) + errors[source.key] * per_unit
        ratios, water = [], 1.0
        for point, realized in self.calibration.realized.items():
            total = 0.0
            for each in realized.passes:
                water = 1 + moved.get("tpw", 0.0) + moved.get(each.after.key, 0.0)
                total += (each.ratio.w + moved.get(point, 0.0) + moved.get(each.at.key, 0.0)) / water
            ratios.append(total / len(realized.passes))
        return [r_tpw_ohm * water * (1 + 1e-6 * errors.get(_RESISTOR, 0.0)), *ratios]

    @cached_property
    def _slopes(self) -> dict[str, float]:
        realized = self.calibration.realized
        return {"tpw": WATER_SLOPE} | {point: slope_at(each.ratio.t_c) for point, each in realized.items()}

    def model(self) -> Model:
        reach: dict[str, list[int]] = {"": [0], "tpw": list(range(len(self.calibration.realized) + 1))}
        for place, (point, realized) in enumerate(self.calibration.realized.items(), 1):
            reach |= {key: [place] for each in realized.passes for key in (point, each.at.key, each.after.key)}
        reach[realized.passes[-1].after.key] = [0, place]  # the last water is R(0.01 °C) too
        return Model(self.sources, self._results, {s.key: reach[s.key.partition(":")[2]] for s in self.sources})

    def curve_model(self, t_c: Array) -> Model:
        """The error in mK of a temperature found from an exact W with the coefficients."""
        realized, sensor = self.calibration.realized, self.calibration.sensor
        w, serving = sensor.w(t_c), np.searchsorted([piece.from_c for piece in sensor.pieces[1:]], t_c, "right")

        def errors_mk(errors: Mapping[str, float]) -> Array:
            found = zip(realized.items(), self._results(errors)[1:], strict=True)
            ratios = {point: Ratio(each.ratio.t_c, value) for (point, each), value in found}
            read_c = np.empty_like(t_c)
            for place, piece in enumerate(pieces_of({n: solve(SUBRANGES[n], ratios) for n in sensor.subranges})):
                read_c[serving == place] = piece.t_c(w[serving == place])
            return 1000 * (read_c - t_c)

        return Model(self.sources, errors_mk)

    def budgets(self) -> tuple[Budget, ...]:
        ratios = [(f"W({POINTS[point].symbol})", "") for point in self.calibration.realized]
        return tuple(remembering(self.model(), self.kept["budgets"]).budgets([(tr("R(0.01 °C)"), "Ω"), *ratios]))

    def expanded_w(self, point: str, budgets: Sequence[Budget]) -> float | None:
        """U of W at a point: by its own budget if it was measured, else by the coefficients."""
        if point in self.calibration.realized:
            return budgets[1 + list(self.calibration.realized).index(point)].expanded
        t_c = POINTS[point].t_c
        expanded_mk = remembering(self.curve_model(np.array([t_c])), self.kept[point]).budget("", "mK").expanded
        return expanded_mk and expanded_mk * slope_at(t_c) / 1000

    def curve(self) -> Curve | None:
        if any(source.u is None for source in self.sources):
            return None
        (low_c, high_c), known = self.calibration.sensor.range_c, [each.t_c for each in POINTS.values()]
        t_c = np.union1d(np.linspace(low_c, high_c, _CURVE_POINTS), [t for t in known if low_c < t < high_c])
        return remembering(self.curve_model(t_c), self.kept["curve"]).curve("t₉₀, °C", "U, mK", t_c.tolist())


def _point_of(place: str) -> str:
    return "tpw" if place.endswith("tpw") else place.partition(".")[0]


def propagation(job: Job, calibration: Calibration) -> Propagation:
    """Before the job's own uncertainties are put in."""
    realized = list(calibration.realized.values())
    sources = _of_cell(job, realized[0].passes[0].after.cell)
    for each in realized:
        sources += [*_of_cell(job, each.at.cell), *_of_cycles(each)]
    sources += [certified(_RESISTOR, tr("Standard resistor"), "ppm", each) for each in job.equipment("resistor")[:1]]
    return Propagation(calibration, tuple(sources))


def _of_cycles(realized: Realized) -> list[Source]:
    point, cycles = realized.at.point, len(realized.passes)
    symbol, sources = POINTS[point].symbol, []
    for cycle, each in enumerate(realized.passes, 1):
        title, water = (in_cycle(cycle, cycles, what) for what in (symbol, tr("Water after {point}", point=symbol)))
        label, origin = tr("{title}: change since the water before", title=water), tr("half of the change")
        change = rectangular(f"change:{each.after.key}", label, "mK", abs(each.water_change_mk) / 2, origin)
        sources += [
            *_of_readings(each.at, title),
            *_of_readings(each.after, water),
            structs.replace(change, setting=""),
        ]
    if cycles > 1:
        label = tr("Reproducibility ({point})", point=symbol)
        sources.append(repeated(f"cycles:{point}", label, "mK", realized.cycles_mk, in_time=False))
    return sources


def _of_cell(job: Job, cell: Cell) -> list[Source]:
    point, record = cell.point, cell.record
    name = POINTS[point].symbol

    def recorded(what: str, label: str, unit: str) -> Source:
        source = estimated(f"{what}:{point}", label, unit, f"{what}.{point}")
        if record is None or not record.details.get(f"u_{what}"):
            return source
        return structs.replace(source, u=abs(record.number(f"u_{what}")), origin=record.title)

    bridge = job.equipment("bridge")[0]
    sources = [
        certified(f"cell:{point}", tr("Cell ({point})", point=name), "mK", record, f"cell.{point}"),
        certified(f"bridge:{point}", tr("Bridge ({point})", point=name), "Ω", bridge, f"bridge.{point}"),
        recorded("flux", tr("Heat flow ({point})", point=name), "mK"),
    ]
    if POINTS[point].k_per_m:
        sources.append(recorded("depth", tr("Depth ({point})", point=name), "mm"))
    if cell.pressure_kpa is not None:
        sources.append(recorded("pressure", tr("Gas pressure ({point})", point=name), "kPa"))
    return sources


def _of_readings(measurement: Its90Measurement, title: str) -> list[Source]:
    """Readings that are all alike say only that the scatter lies within their last digit."""
    key, mk_per_ohm = measurement.key, 1000 / measurement.ohm_per_k
    values = [float(entry.value) * mk_per_ohm for entry in measurement.used]
    scatter = repeated(f"scatter:{key}", tr("{title}: scatter", title=title), "mK", values, in_time=True)
    digit_mk = mk_per_ohm * measurement.digit_ohm
    if (scatter.u or 0.0) < digit_mk / math.sqrt(12):
        scatter = rectangular(scatter.key, scatter.label, "mK", digit_mk / 2, tr("half the last digit"))
    sources = [structs.replace(scatter, setting="")]
    label = tr("{title}: self-heating", title=title)
    if measurement.second_ma:
        lever = measurement.first_ma**2 / (measurement.second_ma**2 - measurement.first_ma**2)
        rises = repeated(f"heating:{key}", label, "mK", [r * mk_per_ohm for r in measurement.rises_ohm], in_time=True)
        # The first current is the baseline of the rise, so its scatter acts once more: against it, if it is the higher.
        u = abs(lever) * max(rises.u or 0.0, digit_mk / math.sqrt(12))
        return [structs.replace(sources[0], u=abs(1 + lever) * (scatter.u or 0.0)), structs.replace(rises, u=u)]
    label = tr("Self-heating: repeatability ({point})", point=POINTS[measurement.point].symbol)
    return [*sources, estimated(f"heating:{key}", label, "mK", f"heating.{measurement.point}")]

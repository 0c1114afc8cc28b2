"""The uncertainty of a calibration. Each error is put into the observations, and the calibration is made again.

An error of the water point, or of the bridge there, so reaches R0 and every W together, and stays correlated.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from statistics import fmean

import numpy as np
from msgspec import structs

from tripoint.engine.job import Job
from tripoint.engine.numbers import localised
from tripoint.engine.text import tr
from tripoint.engine.thermometry import boiling
from tripoint.engine.thermometry.memory import Evaluations, Last, remembering
from tripoint.engine.thermometry.points import POINTS
from tripoint.engine.thermometry.reduction import usual_slope_per_k, usual_w
from tripoint.engine.thermometry.session import reference, results
from tripoint.engine.thermometry.session.comparison import Comparison
from tripoint.engine.thermometry.session.measurement import Measurement
from tripoint.engine.thermometry.session.results import WATER, Calibration, Observation
from tripoint.engine.thermometry.session.setup import Setup
from tripoint.engine.uncertainty.budget import Budget, Curve, Model
from tripoint.engine.uncertainty.sources import Source, as_edited, certified, estimated, repeated

Cycles = tuple[tuple[Observation, ...], ...]
_CURVE_STEP_K = 25.0
_SYMBOLS = {"tpw": "0.01 °C", "ice": "0 °C", "steam": "100 °C", "na": "Na", "sn": "Sn", "zn": "Zn", "o2": "O₂"}


@dataclass(frozen=True)
class Inputs:
    """`mv_per_ohm` is the measuring current where the meter's uncertainty is in millivolts, and else 1.

    `uw_mv` is a compensator's voltage across the standard resistor. An extension has no `calibration`.
    `reference_ohm` is the least R(0 °C) of the reference thermometers.
    """

    cycles: Cycles
    t_max_c: float
    sources: tuple[Source, ...]
    mv_per_ohm: float
    uw_mv: float | None
    calibration: Calibration | None
    reference_ohm: float
    kept: tuple[Evaluations, Evaluations] = field(default_factory=lambda: ({}, {}), compare=False)

    def edited(self, job: Job) -> "Inputs":
        """With the uncertainties that the job has entered."""
        sources = as_edited(job, self.sources)
        if self.uw_mv:
            voltage = next(source for source in sources if source.key.startswith("meter."))
            relative = voltage.u and voltage.u / self.uw_mv
            sources.append(Source(key="uw", label=tr("Uw, relative"), unit="", u=relative, origin=voltage.origin))
        return replace(self, sources=tuple(sources))

    def disturbed(self, errors: Mapping[str, float]) -> list[list[Observation]]:
        r0_ohm, water = self.cycles[0][0].r_ohm, self.cycles[0][0].point

        def moved(each: Observation) -> Observation:
            warmer_mk = sum(errors.get(f"{name}.{each.point}", 0.0) for name in ("point", "immersion", "cycles"))
            warmer_mk += errors.get(f"scatter.{each.key}", 0.0)
            warmer_mk += errors.get(f"uniformity.{each.point}", 0.0)
            if each.point == "steam":
                warmer_mk += 1000 * errors.get("barometer", 0.0) * boiling.boiling_slope(boiling.NORMAL["hPa"])
            slope = _slope(round(each.t_c, 1))
            if each.by_reference:  # the reference's R0 comes from the same water cell, whose error then cancels
                w = each.r_ohm / r0_ohm
                warmer_mk += errors.get(f"point.{water}", 0.0) * _slope(0.0) * w / slope
                misread = errors[f"meter_reference.{each.point}"] - w * errors[f"meter_reference.{water}"]
                warmer_mk -= 1000 * misread / (self.mv_per_ohm * self.reference_ohm * slope)
            r_ohm = each.r_ohm + r0_ohm * slope * warmer_mk / 1000 + errors[f"meter.{each.point}"] / self.mv_per_ohm
            scale = 1e-6 * errors.get("resistor", 0.0) + errors.get("uw", 0.0)
            return replace(each, r_ohm=r_ohm * (1 + scale))

        return [[moved(each) for each in cycle] for cycle in self.cycles]

    def model(self, outputs: Callable[[Calibration], Sequence[float]]) -> Model:
        return Model(self.sources, lambda errors: outputs(results.calibrate(self.disturbed(errors), self.t_max_c)))

    def curve_model(self, t_c: np.ndarray) -> Model:
        """The error in mK of a temperature found from W."""
        slopes = np.array([_slope(float(t)) for t in t_c])
        return self.model(lambda calibration: (1000 * calibration.sensor.w(t_c) / slopes).tolist())


@lru_cache(maxsize=256)
def _slope(t_c: float) -> float:
    return usual_slope_per_k(t_c) if t_c < 630 else (usual_w(630.0) - usual_w(629.0))


def inputs(
    job: Job,
    setup: Setup,
    cycles: Cycles,
    made: Mapping[str, tuple[str, Measurement | Comparison]],
    calibration: Calibration | None,
) -> Inputs:
    """`made` has each observation's title and readings by its key. Without a `calibration`, there is only water."""
    meter, flat = setup.meter, [each for cycle in cycles for each in cycle]
    compensator = meter.kind == "compensator"
    instrument = job.equipment("compensator" if compensator else "bridge")[0]
    sources = [_scatter(each.key, *made[each.key]) for each in flat]
    for point, first in {each.point: each for each in flat}.items():
        name = localised(_SYMBOLS[point])
        if calibration:
            ratios = calibration.scattered["steam" if point == "na" else point]
            values = [1000 * w / _slope(POINTS[point].t_c) for w in ratios]
            label = tr("Reproducibility ({point})", point=name)
            sources.append(repeated(f"cycles.{point}", label, "mK", values, in_time=False))
        sources += _temperature(job, setup, first)
        label, unit = tr("Meter ({point})", point=name), "mV" if compensator else "Ω"
        sources.append(certified(f"meter.{point}", label, unit, instrument, f"{instrument.kind}.{point}"))
        if first.by_reference or (point in WATER and any(each.by_reference for each in flat)):
            label = tr("Meter, on the reference ({point})", point=name)
            sources.append(structs.replace(sources[-1], key=f"meter_reference.{point}", label=label))
        label = tr("Immersion, heating ({point})", point=name)
        sources.append(estimated(f"immersion.{point}", label, "mK"))
    if meter.kind != "bridge":
        sources.append(certified("resistor", tr("Standard resistor"), "ppm", job.equipment("resistor")[0]))
    uw_mv = setup.current_ma * meter.standard_ohm if compensator else None
    mv_per_ohm = setup.current_ma if compensator else 1.0
    reference_ohm = min((each.r0_ohm for each in setup.scheme.references), default=setup.nominal_ohm)
    return Inputs(cycles, setup.t_max_c, tuple(sources), mv_per_ohm, uw_mv, calibration, reference_ohm)


def _scatter(key: str, title: str, made: Measurement | Comparison) -> Source:
    if isinstance(made, Measurement):
        plain, forward, reverse = (
            [float(e.value) for e in made.used if e.key.endswith(f".r{d}")] for d in ("", "+", "-")
        )
        kelvins = [r / made.ohm_per_k for r in (*plain, *map(fmean, zip(forward, reverse, strict=False)))]
    else:  # a drift of the bath is no error: the series' results are what repeats
        kelvins = [series.excess_k for series in made.series] or made.traces()[made.own][1]
    label = tr("{title}: scatter", title=title)
    return repeated(f"scatter.{key}", label, "mK", [1000 * k for k in kelvins], in_time=True)


def _temperature(job: Job, setup: Setup, observation: Observation) -> list[Source]:
    """What says how warm the sensor was."""
    point, name = observation.point, localised(_SYMBOLS[observation.point])
    way = "freeze" if point in WATER else setup.scheme.way(point)
    if observation.by_reference:
        used = {each.id for each in setup.scheme.references_at(point)}
        records = [record for record in job.equipment(reference.KIND) if record.id in used]
        worst = max(records, key=lambda record: (record.uncertainty or np.inf) / record.coverage)
        source = certified(f"point.{point}", tr("Reference thermometer ({point})", point=name), "mK", worst)
        source = structs.replace(source, setting=f"reference.{point}")
    elif way == "barometer":
        source = certified("barometer", tr("Barometer"), "hPa", job.equipment("barometer")[0])
    else:
        cell = next((record for record in job.equipment("cell") if record.details.get("point") == point), None)
        source = certified(f"point.{point}", tr("Cell ({point})", point=name), "mK", cell)
    if way == "freeze":
        return [source]
    return [source, estimated(f"uniformity.{point}", tr("Bath uniformity ({point})", point=name), "mK")]


_found = Last[tuple[tuple[Budget, ...], Curve | None]]()


def budgets(given: Inputs) -> tuple[tuple[Budget, ...], Curve | None]:
    return _found.get(given, lambda: _budgets(given))


def _budgets(given: Inputs) -> tuple[tuple[Budget, ...], Curve | None]:
    if (calibration := given.calibration) is None:  # an extension measures R(0 °C) alone
        return (Model(given.sources, lambda errors: given.disturbed(errors)[0][0].r0_ohm).budget("R(0 °C)", "Ω"),), None
    names = [(each.label, each.scaled_unit) for each in results.quantities(calibration)]
    model = given.model(lambda other: [each.scaled for each in results.quantities(other)])
    points = {f"scatter.{each.key}": each.point for cycle in given.cycles for each in cycle} | {"barometer": "steam"}
    cold = [place for place, (label, _) in enumerate(names) if label in ("W(O₂)", "e₄")]
    affects = {
        source.key: cold if point == "o2" else list(range(1, len(names)))
        for source in given.sources
        if (point := points.get(source.key, source.key.split(".")[-1])) in POINTS and point not in WATER
    }
    found = remembering(replace(model, affects=affects), given.kept[0]).budgets(names)
    low_c, high_c = calibration.sensor.range_c
    t_c = np.unique([low_c, *np.arange(np.ceil(low_c / _CURVE_STEP_K) * _CURVE_STEP_K, high_c, _CURVE_STEP_K), high_c])
    complete = not any(budget.missing for budget in found)
    model = remembering(given.curve_model(t_c), given.kept[1])
    return tuple(found), model.curve("t68, °C", tr("U of t68 from W, mK"), t_c.tolist()) if complete else None

"""Whether a comparison's readings will do, and the resistance and temperature that they give (§§29, 31, 33 to 38)."""

from dataclasses import replace
from itertools import groupby
from statistics import fmean, median

import numpy as np

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.engine.thermometry import boiling, reduction
from tripoint.engine.thermometry.ipts68 import ZERO_K, ZINC_C
from tripoint.engine.thermometry.plateau import trend
from tripoint.engine.thermometry.session.comparison import Comparison, Series, Taken
from tripoint.engine.thermometry.session.entries import Missing, required
from tripoint.engine.thermometry.session.measurement import awaiting, changed_setting, too_early
from tripoint.engine.thermometry.session.rules import BATH_RATE_K_PER_MIN, RULES
from tripoint.engine.thermometry.steam import Mercury, SteamPressure, steam_pressure

_NO_DIRECTION_K = 0.001  # a bath that moves less than this in a series may count as rising or as falling


def judge(job: Job, start: Comparison, order: str) -> Comparison:
    if start.immersed is None:
        return replace(start, status=tr("Not started."))
    if (then := job.text(f"{start.key}.setting")) != start.setting:
        return replace(start, status=changed_setting(then, start.setting), faulty=True)
    limit_k, series = RULES[order].error_mk[start.point] / 1000, []
    unfinished = {slot.series for slot in start.open_slots}
    for number, group in groupby(start.taken, lambda taken: taken.slot.series):
        readings = list(group)
        try:
            _check_readings(start, readings, limit_k)
            if number not in unfinished and start.references:
                series.append(_series(start, readings))
                _check_bath(start, series[-1], start.falling(readings[0].slot))
        except InputError as error:
            status = tr("Series {number}: {problem}", number=number, problem=error)
            return replace(start, series=tuple(series), status=status, faulty=True, faulty_series=number)
    state = replace(start, series=tuple(series))
    if unfinished:
        status = tr("{count} of {needed} readings are in.", count=len(start.taken), needed=len(start.entries))
        return replace(state, status=status)
    try:
        return _result(job, state, limit_k)
    except InputError as error:
        own_field = error.field.startswith(f"{start.key}.")
        problems = {error.field: str(error)} if own_field else {}
        status = awaiting() if own_field else str(error)
        return replace(state, status=status, problems=problems, faulty=not isinstance(error, Missing))


def _values(readings: list[Taken] | tuple[Taken, ...], channel: str) -> list[float]:
    return [taken.value for taken in readings if taken.slot.channel == channel]


def _check_readings(state: Comparison, readings: list[Taken], limit_k: float) -> None:
    if (first_s := min(taken.time_s for taken in readings)) < state.setup.wait_s:
        raise InputError(too_early(state.setup.wait_s, first_s))
    state.meter.check_current(_values(readings, "uw"), state.current_ma)
    kelvins = reduction.usual_w(state.nominal_c) / reduction.usual_slope_per_k(state.nominal_c)
    for channel in state.r0_ohm:
        if values := _values(readings, channel):
            centre = median(values)
            furthest = max((t for t in readings if t.slot.channel == channel), key=lambda t: abs(t.value - centre))
            if problem := state.implausible(channel, furthest.value):
                raise InputError(problem)
            if not at_most(span_k := kelvins * (max(values) - min(values)) / centre, limit_k):
                text = tr(
                    "The readings of {name} span {span} mK, more than the {limit} mK of table 2; no. {number} lies "
                    "furthest out.",
                    name=state.name(channel),
                    span=fixed(1000 * span_k, 1),
                    limit=brief(1000 * limit_k),
                    number=furthest.slot.number,
                )
                raise InputError(text)


def _series(state: Comparison, readings: list[Taken]) -> Series:
    uw_mv = fmean(_values(readings, "uw") or [1.0])

    def w(channel: str, value: float | None = None) -> float:
        r_ohm = state.meter.rough_ohm(value or fmean(_values(readings, channel)), uw_mv)
        return (r_ohm - state.meter.leads_ohm) / state.r0_ohm[channel]

    t_c = fmean(each.temperature_c(w(f"ref{place}"))[0] for place, each in enumerate(state.references, 1))
    slope = reduction.usual_slope_per_k(t_c)
    course = np.array([w("ref1", value) for value in _values(readings, "ref1")]) / slope
    times = np.array([taken.time_s for taken in readings if taken.slot.channel == "ref1"])
    excess_k = (w(state.own) - reduction.usual_w(t_c)) / slope
    return Series(readings[0].slot.series, t_c, float(np.ptp(course)), trend(times, course)[0], excess_k)


def _check_bath(state: Comparison, series: Series, falling: bool) -> None:
    if state.way != "bath":
        return
    limit_k, rate = state.setup.limits.number(f"bath_change_c_{state.point}"), series.rate_k_per_min
    if not at_most(abs(series.t_c - state.nominal_c), reduction.NEAR_POINT_K):
        text = tr("The bath is at {t} °C, more than 2.5 °C from the fixed point (§9.3).", t=fixed(series.t_c, 3))
    elif not at_most(series.change_k, limit_k):
        text = tr(
            "The bath changed by {change} °C; the limit is {limit} °C (§29.2).",
            change=fixed(series.change_k, 4),
            limit=brief(limit_k),
        )
    elif not at_most(abs(rate), BATH_RATE_K_PER_MIN):
        text = tr("The bath drifted by {rate} °C/min; §29.2 allows 0.01 °C/min.", rate=fixed(rate, 4, signed=True))
    elif series.change_k > _NO_DIRECTION_K and rate and (rate < 0) != falling:
        text = tr("The temperature should be falling (§29.5).") if falling else tr("The temperature should be rising.")
    else:
        return
    raise InputError(text)


def _result(job: Job, state: Comparison, limit_k: float) -> Comparison:
    lines: list[Figure] = []
    uw_mv = fmean(_values(state.taken, "uw") or [1.0])

    def resistance(channel: str) -> float:
        values = _values(state.taken, channel)
        mean = fmean(values) * (state.meter.standard_ohm if state.meter.kind == "ratio" else 1.0)
        meter = state.meter if channel == state.own else state.meter.on_reference(state.r0_ohm[channel])
        found = meter.resistance(job, state.key, mean, uw_mv)
        label = tr("{title}, mean of {count} readings", title=state.name(channel), count=len(values))
        lines.extend([Figure(label, fixed(fmean(values), 7), state.meter.unit, "§31"), *found.working])
        return found.r_ohm

    r_ohm, shown = resistance(state.own), []
    for place, reference in enumerate(state.references, 1):
        w = resistance(f"ref{place}") / state.r0_ohm[f"ref{place}"]
        t_c, clause = reference.temperature_c(w)
        shown.append(t_c)
        lines += [Figure(f"{reference.title}, W", fixed(w, 7), "", "§34.1"), _temperature(reference.title, t_c, clause)]
        if reference.warm and abs(t_c - 100) < 0.99 * reduction.NEAR_STEAM_K:
            w100, w_zinc = reference.warm.w(100.0), reference.warm.w(ZINC_C)
            linear_c = reduction.steam_by_slope_c(w, w100, reduction.steam_slope(1.0, w100, w_zinc))
            lines.append(_temperature(tr("The same by the slope at 100 °C"), linear_c, "§34.2 (4)"))
    if state.way == "barometer":
        pressure = _pressure(job, state, limit_k)
        lines += pressure.working()
        shown.append(pressure.t_c)
    elif not at_most(max(shown) - min(shown), limit_k):
        text = tr("The reference thermometers differ by {span} mK; table 2 allows {limit} mK.")
        raise InputError(text.format(span=fixed(1000 * (max(shown) - min(shown)), 1), limit=brief(1000 * limit_k)))
    excesses = [series.excess_k for series in state.series] or [0.0]
    if not at_most(max(excesses) - min(excesses), limit_k):
        text = tr("The series differ by {span} mK; table 2 allows {limit} mK.")
        raise InputError(text.format(span=fixed(1000 * np.ptp(excesses), 1), limit=brief(1000 * limit_k)))
    t_c = fmean(shown)
    status = tr("The readings are complete and within their limits.")
    if state.way == "gas" and not reduction.linear_at_oxygen(t_c):
        status = f"{status} {far_from_oxygen()}"
    return replace(state, r_ohm=r_ohm, t_c=t_c, working=tuple(lines), status=status)


def far_from_oxygen() -> str:
    return tr(
        "The bath lay more than 2.5 K from the oxygen point, where the linear equations 9 and 10 are too coarse; "
        "equations 18 to 20 were used in full, continued to the bath's temperature."
    )


def _temperature(label: str, t_c: float, clause: str) -> Figure:
    return Figure(label, fixed(t_c, 4), "°C", clause) if t_c > 0 else Figure(label, fixed(t_c + ZERO_K, 4), "K", clause)


def _pressure(job: Job, state: Comparison, limit_k: float) -> SteamPressure:
    barometer, key = state.setup.scheme.barometer, state.key
    assert barometer
    unit, ends = barometer.unit, ("start", "end")
    readings = [required(job, f"{key}.p_{end}", *boiling.RANGE[unit]) for end in ends]
    change_k = abs(readings[1] - readings[0]) * boiling.boiling_slope(readings[0], unit)
    if not at_most(change_k, limit_k):
        text = tr("The pressure changed by the equivalent of {span} mK; table 2 allows {limit} mK.")
        raise InputError(text.format(span=fixed(1000 * change_k, 1), limit=brief(1000 * limit_k)), f"{key}.p_end")
    mercury = None
    if barometer.site:
        mercury = Mercury(fmean(required(job, f"{key}.tb_{end}_c", 0, 45) for end in ends), *barometer.site)
    hpa = boiling.NORMAL["hPa"] / boiling.NORMAL[unit]
    over = f"{key}.overpressure_mm"
    return steam_pressure(
        fmean(readings),
        unit,
        certificate=job.equipment("barometer")[0].correction(hpa * fmean(readings)) / hpa,
        mercury=mercury,
        sensor_above_m=barometer.sensor_above_m,
        overpressure_mm_water=required(job, over, 0, 100) if job.text(over) else 0.0,
    )

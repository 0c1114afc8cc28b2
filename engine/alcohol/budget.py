"""The uncertainty of a strength. Each error is put into every determination, which is then worked out again.

The formula of the tables is fixed by law, so it adds no uncertainty of its own.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean

from tripoint.engine import air
from tripoint.engine.alcohol import content, form, polynomial
from tripoint.engine.alcohol.determination import Bench, Determination
from tripoint.engine.equipment import equipment_kinds
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.engine.uncertainty.plan import Errors, Plan, Shift
from tripoint.engine.uncertainty.sources import uncorrected

_STEP = 1e-6  # of the mass fraction, for slopes
_PER_C = "× 10⁻⁶/°C"


@dataclass(frozen=True)
class Lot:
    """A volume, if it has a `vessel_per_c`, or else a weighing. Without a `t_c` it is as warm as the sample."""

    figure: Figure
    amount: float
    t_c: float | None
    vessel_per_c: float | None


def plan(bench: Bench, done: Sequence[Determination], strength: Sequence[Figure], lot: Lot | None) -> Plan:
    """`strength` holds the figures of the strength by volume and by mass, and of the two densities."""
    found, t_c = Plan(bench.job), fmean(each.t_c for each in done)
    shifts, warmer = _instrument(found, bench, done), found.temperature()
    scatter = found.repeatability(f"repeatability.{bench.instrument.kind}", "% vol", [each.vol_pct for each in done])
    mean = fmean(each.mass_pct for each in done) / 100
    mass_per_vol_pct = _STEP / (polynomial.volume_fraction(mean + _STEP) - polynomial.volume_fraction(mean)) / 100
    solvers = [_solver(each) for each in done]

    def mass(errors: Errors) -> float:
        moved = shifts(errors) | {"t_c": warmer(errors)}
        return fmean(solve(moved) for solve in solvers) + float(mass_per_vol_pct * scatter(errors))

    def results(errors: Errors) -> list[float]:
        p = mass(errors)
        values = [100 * polynomial.volume_fraction(p), 100 * p, polynomial.density(p, t_c), polynomial.density20(p)]
        if lot:
            lot_c = errors["lot_t"] + (t_c + warmer(errors) if lot.t_c is None else lot.t_c)
            values.append(_litres(lot, errors, 100 * p, lot_c))
        return values

    if lot:
        only = [lot.figure.label]
        if lot.vessel_per_c is None:
            found.estimated("lot_weight", tr("Weight of the lot"), "%", only)
        else:
            found.estimated("lot_volume", tr("Volume of the lot"), "%", only)
            found.estimated("vessel", tr("Expansion of the vessel"), _PER_C, only)
        found.estimated("lot_t", tr("Temperature of the lot"), "°C", only)
    found.results([(figure.label, figure.unit) for figure in (*strength, *([lot.figure] if lot else []))], results)
    return found


def _instrument(found: Plan, bench: Bench, done: Sequence[Determination]) -> Callable[[Errors], dict[str, float]]:
    """Adds the instrument's sources; gives what their errors add to the inputs of its model."""
    instrument, kind = bench.instrument, bench.instrument.kind
    shifts: dict[str, Shift] = {}
    found.certified(kind)
    if instrument.weighed:
        # A volume found with water away from 20 °C was brought to 20 °C with the same, uncertain, expansion.
        per_glass_cm3 = -1e-6 * bench.volume20_cm3 * (bench.water_t_c - 20.0)
        shifts["volume20_cm3"] = lambda errors: errors[kind] + per_glass_cm3 * errors["glass"]
        for name in instrument.readings:
            found.certified("balance", name, tr(form.LABELS[name]))
            shifts[f"{name}_g"] = _error_of(f"balance.{name}")
        if "immersed" in instrument.readings:
            found.estimated("wire", tr("Meniscus on the suspension wire"), "g")
            shifts["immersed_g"] = lambda errors: errors["balance.immersed"] + errors["wire"]
        shifts["air_kg_m3"] = _air(found, bench)
    else:
        label = tr("Reading, meniscus and drift") if instrument.scale else tr("Reading, viscosity and drift")
        unit = tr(equipment_kinds()[kind].correction_unit or "")
        found.estimated(f"reading.{kind}", label, unit)
        if instrument.scale and bench.job.text("tension"):
            doubt = fmean(each.tension_doubt for each in done)
            found.add(uncorrected("tension", tr("Surface tension: indicated against measured strength"), unit, doubt))
            shifts["tension_correction"] = _error_of("tension")
        name = "correction" if instrument.scale else "correction_kg_m3"
        shifts[name] = lambda errors: errors[kind] + errors[f"reading.{kind}"]
    if instrument.weighed or instrument.scale:
        found.estimated("glass", tr("Expansion of the glass"), _PER_C)
        shifts["glass_per_c"] = lambda errors: 1e-6 * errors["glass"]
    return lambda errors: {name: shift(errors) for name, shift in shifts.items()}


def _error_of(key: str) -> Shift:
    return lambda errors: errors[key]


def _air(found: Plan, bench: Bench) -> Shift:
    if bench.room is None:
        found.estimated("air", tr("Air density"), "kg/m³")
        return _error_of("air")
    room, slopes = bench.room, {}
    for place, (kind, middle) in enumerate(zip(form.ROOM_KINDS, (20, 1000, 50), strict=True)):
        found.certified(kind)
        step = 0.01 if room[place] < middle else -0.01  # away from the end of the formula's range
        t_c, p_hpa, humidity = (value + step * (n == place) for n, value in enumerate(room))
        slopes[kind] = (air.air_density_kg_m3(t_c, p_hpa, humidity) - bench.air_kg_m3) / step
    return lambda errors: sum(slope * errors[kind] for kind, slope in slopes.items())


def _solver(made: Determination) -> Callable[[dict[str, float]], float]:
    """The mass fraction once the inputs are shifted. It runs on past water and ethanol, where the tables stop and
    would show no sensitivity at all."""
    start = made.mass_pct / 100
    at_start = polynomial.density(start, made.t_c)
    slope = (polynomial.density(start + _STEP, made.t_c) - at_start) / _STEP

    def solve(moved: dict[str, float]) -> float:
        if not any(moved.values()):
            return start
        inputs = {name: value + moved.get(name, 0.0) for name, value in made.inputs.items()}
        target, p = at_start + made.model(**inputs) - made.density_kg_m3, start
        for _ in range(2):
            p += (target - polynomial.density(p, made.t_c + moved["t_c"])) / slope
        return p

    return solve


def _litres(lot: Lot, errors: Errors, mass_pct: float, t_c: float) -> float:
    density = polynomial.density(mass_pct / 100, t_c)
    if lot.vessel_per_c is None:
        kg = lot.amount * (1 + errors["lot_weight"] / 100) * content.mass_per_weighing(density)
    else:
        growth = 1 + (lot.vessel_per_c + 1e-6 * errors["vessel"]) * (t_c - 20.0)
        kg = lot.amount * (1 + errors["lot_volume"] / 100) * growth * density / 1000
    return float(kg * mass_pct * 10 / polynomial.ETHANOL20_KG_M3)

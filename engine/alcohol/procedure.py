"""The strength of a sample, from its job: §4 of the Polish regulation of 2003, and OIML R 22, 4."""

from contextlib import suppress
from dataclasses import dataclass
from statistics import fmean, stdev

from tripoint.engine.alcohol import budget, content, form, mixture
from tripoint.engine.alcohol.constants import GLASS_PER_C, STEEL_PER_C
from tripoint.engine.alcohol.determination import Bench, Determination, table
from tripoint.engine.alcohol.entries import Entries, Unusable
from tripoint.engine.arrays import checked
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.outcome import Figure, Outcome
from tripoint.engine.text import tr
from tripoint.engine.uncertainty.plan import Plan

# The documents ask for annex II where the temperature "differs notably" from 20 °C, and give no number.
_NOTABLY_C = 5.0


@dataclass(frozen=True)
class Assessment:
    """`mixture` is the mean strength by mass and the mean temperature of the determinations that are complete."""

    outcome: Outcome
    determinations: tuple[Determination, ...]
    mixture: tuple[float, float] | None
    plan: Plan | None


def assess(job: Job) -> Assessment:
    entries = Entries(lambda key: job.text(key, form.DEFAULTS.get(key, "")), lambda key: form.label_of(job, key))
    bench, done = Bench(job, entries), []
    with suppress(Unusable):
        entries.choice("instrument", form.CHOICES["instrument"])
        entries.choice("count", form.CHOICES["count"])
        bench.prepare()
        for number in range(1, form.count_of(job) + 1):
            with suppress(Unusable):
                done.append(bench.determine(number))
    figures: list[Figure] = []
    mean, lot, plan = None, None, None
    if done and not entries.problems:
        mass_pct, t_c = fmean(each.mass_pct for each in done), fmean(each.t_c for each in done)
        with suppress(Unusable), entries.blaming("d1.t"):  # the mean of two mixtures on the freezing line may be frozen
            figures, mean = _strength(done, mass_pct, t_c), (mass_pct, t_c)
    if mean:
        with suppress(Unusable):
            lot = _pure_alcohol(bench, *mean)
        plan = budget.plan(bench, done, figures, lot)
        figures += [lot.figure] if lot else []
        if form.count_of(job) > 1:
            figures += _replicates(job, entries, done)
    outcome = Outcome(
        verdict="incomplete" if entries.next_step else "passed",
        summary=entries.next_step or tr("The measurement is complete."),
        figures=tuple(figures),
        working=tuple(entries.working) if figures else (),
        reasons=_cautions(job, done) if figures else (),
        problems=entries.problems,
    )
    return Assessment(plan.completed(outcome) if plan else outcome, tuple(done), mean, plan)


def _strength(done: list[Determination], mass_pct: float, t_c: float) -> list[Figure]:
    density = done[0].density_kg_m3 if len(done) == 1 else mixture.density_kg_m3(mass_pct, t_c)
    at_t = tr("Density at {t} °C (as measured)", t=fixed(t_c, 2))
    return [
        Figure(tr("Strength by volume"), fixed(mixture.vol_pct_from_mass(mass_pct), 2), "% vol", table("VII")),
        Figure(tr("Strength by mass"), fixed(mass_pct, 2), tr("% mass"), table("VI")),
        Figure(at_t, fixed(density, 2), "kg/m³", table("I")),
        Figure(tr("Density at 20 °C"), fixed(mixture.density20_kg_m3(mass_pct), 2), "kg/m³", table("IIIa")),
    ]


def _replicates(job: Job, entries: Entries, done: list[Determination]) -> list[Figure]:
    count = tr("{done} of {wanted}", done=len(done), wanted=form.count_of(job))
    figures = [Figure(tr("Determinations in the mean"), count)]
    strengths = [each.vol_pct for each in done]
    spread = max(strengths) - min(strengths)
    if len(done) > 1:
        figures.append(Figure(tr("Range of the determinations"), fixed(spread, 3), "% vol"))
    if len(done) > 2:
        figures.append(Figure(tr("Standard deviation"), fixed(stdev(strengths), 3), "% vol"))
    if job.text("largest_range"):
        with suppress(Unusable), entries.blaming("largest_range"):
            if not at_most(spread, limit := entries.number("largest_range")):
                text = tr("The determinations differ by {range} % vol, more than {limit} % vol. Repeat them.")
                raise InputError(text.format(range=fixed(spread, 4), limit=brief(limit)))
    return figures


def _pure_alcohol(bench: Bench, mass_pct: float, t_c: float) -> budget.Lot | None:
    entries = bench.entries
    how = entries.choice("quantity", form.CHOICES["quantity"])
    if how == "none":
        return None
    key, unit, clause = ("volume_dm3", "dm³", table("XI")) if how == "volume" else ("weighed_kg", "kg", table("XII"))
    amount = entries.number(key)
    with entries.blaming("bulk_t"):
        if entries.text("bulk_t"):
            t_c = bench.on_table_scale(entries.number("bulk_t"))
        density = mixture.density_kg_m3(mass_pct, t_c)
    entries.note(tr("Density of the lot at {t} °C", t=fixed(t_c, 2)), fixed(density, 4), "kg/m³", table("I"))
    vessel_per_c = _vessel_per_c(entries) if how == "volume" else None
    if vessel_per_c is not None:
        per_100 = content.pure_alcohol_from_volume_dm3(100.0, mass_pct, t_c, vessel_per_c)
    else:
        entries.note(tr("Buoyancy factor"), fixed(content.mass_per_weighing(density), 6), "", clause)
        per_100 = content.pure_alcohol_from_weighing_dm3(100.0, mass_pct, t_c)
    entries.note(tr("Pure alcohol in 100 {unit}", unit=unit), fixed(per_100, 4), "dm³", clause)
    with entries.blaming(key):
        checked(amount, 0.0, content.MOST, tr(form.LABELS[key]), unit)
    litres = fixed(per_100 * amount / 100, content.amount_decimals(amount))
    label = tr("Pure alcohol at 20 °C in {amount} {unit}", amount=brief(amount), unit=unit)
    own_c = t_c if entries.text("bulk_t") else None
    return budget.Lot(Figure(label, litres, "dm³", clause), amount, own_c, vessel_per_c)


def _vessel_per_c(entries: Entries) -> float:
    known = {"steel": STEEL_PER_C, **GLASS_PER_C}
    vessel = entries.choice("vessel", form.CHOICES["vessel"])
    with entries.blaming("vessel_expansion"):
        per_c = known.get(vessel) or content.checked_expansion(entries.number("vessel_expansion") * 1e-6)
    entries.note(tr("β of the vessel"), brief(per_c * 1e6), "× 10⁻⁶/°C", table("XI"))
    return per_c


def _cautions(job: Job, done: list[Determination]) -> tuple[str, ...]:
    instrument, found = form.instrument_of(job), []
    if not job.equipment(instrument.kind):
        found.append(tr("No registered instrument was named, so no certificate correction is applied."))
    found += [single[2] for record in form.equipment_corrected_for(job) if (single := record.single_point())]
    if instrument.scale and not job.text("tension") and any(abs(each.t_c - 20) > _NOTABLY_C for each in done):
        found.append(
            tr("Surface tension is not corrected for, although the mixture is more than 5 °C away from 20 °C.")
        )
    return tuple(found)

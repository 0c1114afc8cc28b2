"""The form for dilution and blending, from its entries to what to measure out."""

from collections.abc import Mapping
from contextlib import suppress

from tripoint.engine.alcohol import blending, content, mixture
from tripoint.engine.alcohol.blending import Portion
from tripoint.engine.alcohol.determination import table
from tripoint.engine.alcohol.entries import Entries, Unusable
from tripoint.engine.numbers import fixed
from tripoint.engine.outcome import Figure, Outcome
from tripoint.engine.text import mark, tr

CHOICES = {
    "task": {
        "adjust": mark("Bring a lot to a target strength"),
        "make": mark("Make an amount of a target strength"),
        "mix": mark("Mix two known amounts"),
    },
    "scale": {"vol": "% vol", "mass": mark("% mass")},
    "unit": {"dm3": mark("By volume"), "kg": mark("By weight in air")},
}
DEFAULTS = {"task": "adjust", "scale": "vol", "unit": "dm3", "first.t": "20", "second.strength": "0", "second.t": "20"}
LABELS = {
    "task": mark("Task"),
    "scale": mark("Strengths in"),
    "unit": mark("Amounts"),
    "first.strength": mark("Strength of the spirit"),
    "first.t": mark("Temperature of the spirit"),
    "first.amount": mark("Amount of the spirit"),
    "second.strength": mark("Strength of the addition"),
    "second.t": mark("Temperature of the addition"),
    "second.amount": mark("Amount of the addition"),
    "blend.strength": mark("Target strength"),
    "blend.amount": mark("Amount wanted, at 20 °C"),
}
UNUSED = {
    "adjust": ("second.amount", "blend.amount"),
    "make": ("first.amount", "second.amount"),
    "mix": ("blend.strength", "blend.amount"),
}


def evaluate(values: Mapping[str, str]) -> Outcome:
    entries = Entries(lambda key: values.get(key, ""), lambda key: tr(LABELS[key]))
    with suppress(Unusable):
        task, _, unit = (entries.choice(key, options) for key, options in CHOICES.items())
        entries.numbers(*(key for key in LABELS if key not in CHOICES and key not in UNUSED[task]))
        return _outcome(*_portions(entries, task, "kg" if unit == "kg" else "dm3"), task, unit == "kg")
    return Outcome(verdict="incomplete", summary=entries.next_step, problems=entries.problems)


def _liquid(entries: Entries, name: str) -> tuple[float, float]:
    with entries.blaming(f"{name}.t"):
        t_c = 20.0 if name == "blend" else float(mixture.checked_temperature(entries.number(f"{name}.t")))
    with entries.blaming(f"{name}.strength"):
        strength = entries.number(f"{name}.strength")
        mass_pct = mixture.mass_pct_from_vol(strength) if entries.text("scale") == "vol" else strength
        mixture.density_kg_m3(mass_pct, t_c)
    return mass_pct, t_c


def _portions(entries: Entries, task: str, unit: blending.Unit) -> tuple[Portion, Portion]:
    def measured(name: str) -> Portion:
        with entries.blaming(f"{name}.amount"):
            return Portion.measured(*_liquid(entries, name), entries.number(f"{name}.amount"), unit)

    if task == "mix":
        return measured("first"), measured("second")
    first, second, target = (_liquid(entries, name) for name in ("first", "second", "blend"))
    with entries.blaming("blend.strength"):
        share = blending.share_of_first(first[0], second[0], target[0])
    total_kg = measured("blend").mass_kg if task == "make" else measured("first").mass_kg / share
    return Portion(*first, share * total_kg), Portion(*second, (1 - share) * total_kg)


def _outcome(first: Portion, second: Portion, task: str, by_weight: bool) -> Outcome:
    blend, lost_dm3 = blending.mixed(first, second), blending.contraction_dm3(first, second)
    decimals = content.amount_decimals(blend.volume20_dm3)

    def amount(name: str, portion: Portion, weighed: bool) -> Figure:
        if weighed:
            return Figure(tr("{what}, weighed in air", what=name), fixed(portion.weighed_kg, decimals), "kg")
        label = tr("{what}, at {t} °C", what=name, t=fixed(portion.t_c, 1))
        return Figure(label, fixed(portion.volume_dm3, decimals), "dm³")

    named = [
        (tr("Water") if second.mass_pct == 0 else tr("Addition"), second),
        (tr("Spirit"), first),
        (tr("Blend"), blend),
    ]
    amounts = [amount(name, portion, weighed) for weighed in (by_weight, not by_weight) for name, portion in named]
    strengths = [
        Figure(tr("Strength by volume"), fixed(mixture.vol_pct_from_mass(blend.mass_pct), 2), "% vol"),
        Figure(tr("Strength by mass"), fixed(blend.mass_pct, 2), tr("% mass")),
    ]
    lost_pct = 100 * lost_dm3 / (first.volume20_dm3 + second.volume20_dm3)
    totals = [
        Figure(tr("Contraction at 20 °C"), fixed(lost_dm3, decimals), f"dm³ ({fixed(lost_pct, 2)} %)"),
        Figure(tr("Pure alcohol at 20 °C"), fixed(blend.alcohol_dm3, decimals), "dm³"),
    ]
    working = [
        Figure(f"{name}: {label.lower()}", fixed(value, 4), unit, clause)
        for name, portion in named
        for label, value, unit, clause in (
            (tr("Strength by mass"), portion.mass_pct, tr("% mass"), table("IVb")),
            (tr("True density"), mixture.density_kg_m3(portion.mass_pct, portion.t_c), "kg/m³", table("I")),
            (tr("True mass"), portion.mass_kg, "kg", ""),
            (tr("Volume"), portion.volume20_dm3, "dm³ (20 °C)", table("IIIa")),
        )
    ]
    summary = tr(
        "Add {addition} of water to {spirit} of the spirit."
        if second.mass_pct == 0
        else "Mix {addition} of the addition with {spirit} of the spirit.",
        addition=amounts[0].shown,
        spirit=amounts[1].shown,
    )
    figures = [*strengths, *amounts, *totals] if task == "mix" else [*amounts, *strengths, *totals]
    return Outcome(verdict="passed", summary=summary, figures=tuple(figures), working=tuple(working))

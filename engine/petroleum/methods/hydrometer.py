"""The hydrometer method of GOST 3900-85, section 1."""

from tripoint.engine.arrays import checked
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.petroleum import annex1
from tripoint.engine.petroleum.methods import budget, consignment, conversion, precision
from tripoint.engine.petroleum.methods.sheet import DETERMINATIONS, G_CM3, Input, Sheet, at_least, of_both, temperature
from tripoint.engine.text import mark, tr
from tripoint.engine.uncertainty.plan import Plan

HYDROMETER = "petroleum_hydrometer"
DRIFT_C = 0.2  # 1.4.2

# Table 1: the kind of product, the advice, and the highest test temperature. No test is above 90 °C.
_TABLE_1 = {
    "high": (
        mark("Highly volatile"),
        mark("Vapour pressure below 180 kPa: cool in a closed vessel to 2 °C or lower."),
        2,
    ),
    "moderate": (
        mark("Moderately volatile"),
        mark("Initial boiling point not above 120 °C: cool in a closed vessel to 20 °C or lower."),
        20,
    ),
    "viscous": (
        mark("Moderately volatile and viscous"),
        mark("Initial boiling point not above 120 °C, very viscous at 20 °C: warm just enough for it to flow."),
        90,
    ),
    "low": (
        mark("Non-volatile"),
        mark("Initial boiling point above 120 °C: test at any temperature not above 90 °C."),
        90,
    ),
    "other": (mark("Not in table 1"), mark("Let the sample reach the ambient temperature."), 90),
}
# Table 2, by scale division: what is added to the reading, and the top of the range.
_TABLE_2 = {"0.0005": (0.0007, 1.0), "0.001": (0.0014, 1.1)}
_MENISCUS = {
    "none": mark("Read as graduated: no correction"),
    "0.0005": mark("Graduated at the bottom, read at the top; division 0.0005"),
    "0.001": mark("Graduated at the bottom, read at the top; division 0.001"),
}
INPUTS = {
    "volatility": Input(mark("Volatility"), options={key: row[0] for key, row in _TABLE_1.items()}),
    "clarity": Input(mark("Appearance"), options={"clear": mark("Clear"), "dark": mark("Dark or opaque")}),
    "meniscus": Input(mark("Meniscus"), options=_MENISCUS),
    "correction_g_cm3": Input(mark("Hydrometer correction"), G_CM3, -0.01, 0.01),
    **of_both(
        {
            "before_c": temperature(mark("Temperature before")),
            "reading_g_cm3": Input(mark("Hydrometer reading"), G_CM3),
            "after_c": temperature(mark("Temperature after")),
        }
    ),
    **precision.INPUTS,
    **consignment.INPUTS,
    **consignment.COMMODITY,
}


def advice(volatility: str) -> str:
    """Table 1 on the test temperature."""
    return tr(_TABLE_1[volatility][1]) if volatility in _TABLE_1 else ""


def corrected_reading_g_cm3(reading_g_cm3: float, correction_g_cm3: float, meniscus_g_cm3: float) -> float:
    """What goes into annex 1. It has no glass term, since the table includes one."""
    return reading_g_cm3 + correction_g_cm3 + meniscus_g_cm3


def assess(job: Job) -> Sheet:
    sheet = Sheet(INPUTS, job.text, job.header.equipment)
    volatility, clarity, meniscus = (sheet.condition(key) for key in ("volatility", "clarity", "meniscus"))
    found = {n: point for n in DETERMINATIONS if (point := _determination(sheet, n, meniscus, volatility))}
    conversion.convert(sheet, found)
    limits, result, measured = precision.PRECISION.get(clarity), None, None
    if limits and (values := conversion.sums(sheet)) and precision.repeatable(sheet, values, limits):
        result = conversion.mean(sheet)
        conversion.state(sheet, tr("Density at 20 °C"), result, "1.4.5")
        plan = Plan(job, arrays=True)
        plan.certified(HYDROMETER)
        plan.estimated("reading", tr("Reading, meniscus and drift"), tr(G_CM3))
        points = list(found.values())
        measured = budget.by_annex1(sheet, plan, points, lambda errors: [errors[HYDROMETER] + errors["reading"]] * 2)
    precision.compare(sheet, result, limits)
    consignment.quantities(sheet, measured)
    return sheet


def _determination(sheet: Sheet, n: int, meniscus: str, volatility: str) -> tuple[float, float] | None:
    """The corrected reading and its temperature, if annex 1 covers them."""
    key, record = f"d{n}.reading_g_cm3", sheet.instrument(HYDROMETER)
    certified = record if record and record.corrections else None
    correction = 0.0 if certified else sheet.optional("correction_g_cm3")
    before = sheet.corrected(f"d{n}.before_c", "thermometer", n)
    reading = sheet.reading(key, n)
    after = sheet.corrected(f"d{n}.after_c", "thermometer", n)
    t_c = None if before is None or after is None else _temperature(sheet, n, before, after, volatility)
    if reading is None:
        return None
    with sheet.blaming(key):
        annex1.check_reading(reading)
        if correction is None or t_c is None or not meniscus or "equipment" in sheet.problems:
            return None
        if certified:
            correction = sheet.correction(certified, reading)
        added, top = _TABLE_2.get(meniscus, (0.0, 0.0))
        if added:
            checked(reading, 0.6, top, tr("Table 2: reading"), tr(G_CM3))
            sheet.step(tr("Meniscus correction"), fixed(added, 4, signed=True), G_CM3, "1.4.4", n, listed=n)
        if correction:
            source = tr("certificate") if certified else ""
            sheet.step(tr("Hydrometer correction"), at_least(correction, 4, 6), G_CM3, source, n, listed=n)
        reading = corrected_reading_g_cm3(reading, correction, added)
        if added or correction:
            sheet.step(tr("Corrected reading"), at_least(reading, 4, 6), G_CM3, "1.4.4", n, listed=n)
        annex1.look_up(reading, t_c)
        return reading, t_c
    return None


def _temperature(sheet: Sheet, n: int, before: float, after: float, volatility: str) -> float | None:
    with sheet.blaming(f"d{n}.after_c"):
        # The change is that of the indication: a sloping certificate must not turn 0.2 °C into 0.201 °C.
        first, last = (sheet.number(f"d{n}.{name}") or 0.0 for name in ("before_c", "after_c"))
        if not at_most(abs(last - first), DRIFT_C):
            raise InputError(
                tr(
                    "The temperature moved by {change} °C; it must hold within 0.2 °C. Let it settle and read again.",
                    change=brief(abs(last - first)),
                )
            )
        t_c = (before + after) / 2
        sheet.step(tr("Test temperature"), at_least(t_c, 1, 3), "°C", "1.4.2", n, listed=n)
        highest = _TABLE_1.get(volatility, _TABLE_1["other"])[2]
        if not at_most(t_c, highest):
            sheet.note(tr("The test temperature is above the {limit} °C that table 1 allows.", limit=highest))
        return t_c
    return None

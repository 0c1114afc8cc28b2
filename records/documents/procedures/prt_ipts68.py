"""The documents of a standard PRT: legalization in the forms of annexes 7 and 8, its extension, or a refusal (§42)."""

from datetime import date

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed, localised, rounded
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.ipts68 import OXYGEN_C, ZERO_K
from tripoint.engine.thermometry.points import POINTS
from tripoint.engine.thermometry.reduction import linear_at_oxygen
from tripoint.engine.thermometry.session import results
from tripoint.engine.thermometry.session.judging import far_from_oxygen
from tripoint.engine.thermometry.session.procedure import Assessment, assess
from tripoint.engine.thermometry.session.rules import RULES, resistance_decimals
from tripoint.engine.thermometry.session.scheme import GASES
from tripoint.engine.thermometry.session.setup import LIMIT_SET, Setup
from tripoint.engine.uncertainty.budget import two_digits
from tripoint.records.documents import calibration as iso17025
from tripoint.records.documents import parts
from tripoint.records.documents.model import Block, Bullets, Document, Equation, Heading, Paragraph, Procedure, Table

_SENSOR_KEYS = (
    *("order", "water", "current_ma", "range", "method", "middle", "gas", "cold_current_ma"),
    *("sensor.body", "sensor.nominal_ohm", "sensor.t_max_c", "sensor.w100"),
)
_LAST_KEYS = ("history", "last.number", "last.order", "last.r0_ohm", "last.range")
_METHOD = mark(
    "Instruction no. 5 of the President of PKNMiJ, 22 April 1986, on the verification of resistance "
    "thermometer sensors that are control standards of orders I, II and III"
)
_SCALE = mark("International Practical Temperature Scale of 1968 (IPTS-68)")


def forms(job: Job) -> dict[str, str]:
    assessment = assess(job)
    if assessment.outcome.verdict == "incomplete":
        return {}
    measured = iso17025.form(assessment.outcome) if assessment.calibration else {}
    if assessment.outcome.verdict == "refused":
        return {"refusal": tr("Refusal, with its reasons"), **measured}
    if assessment.extended:
        return {"extension": tr("Extension without calibration")}
    return {"coefficients": tr("Coefficients and equations (annex 8)"), "table": tr("Table of W (annex 7)"), **measured}


def compose(job: Job, form: str, number: str, day: date) -> Document:
    assessment = assess(job)
    carry = {key: job.text(key) for key in _SENSOR_KEYS if job.text(key)}
    if form == "refusal":
        return _refusal(job, assessment, carry)
    if form == iso17025.FORM:  # it legalizes nothing, so the last legalization stays the one to compare with
        return _calibration_certificate(job, assessment, carry | {k: job.text(k) for k in _LAST_KEYS if job.text(k)})
    setup, order, calibration = assessment.setup, assessment.order, assessment.calibration
    assert setup and order
    valid_until = parts.end_of_month(day, round(setup.limits.number("validity_months")))
    blocks = [_identification(job, setup)]
    annex: list[Block] = []
    if calibration is None:
        blocks += _extension(assessment, setup, order)
        carry |= {key: job.text(key) for key in _LAST_KEYS if job.text(key)}  # §6.1 compares with the last calibration
    else:
        blocks += _calibration(assessment, calibration, setup, order, form)
        annex = _w_table(calibration, order, job) if form == "table" else []
        carry |= {
            "order": order,
            "history": "certified",
            "last.number": number,
            "last.order": order,
            "last.range": setup.scheme.range,
            "last.r0_ohm": str(rounded(calibration.sensor.r0_ohm, resistance_decimals(setup.nominal_ohm, order) + 2)),
            "sensor.w100": str(rounded(calibration.w100, 6)),
        }
    blocks += [
        _uncertainty(assessment),
        *parts.equipment_used(job),
        Paragraph(tr("This certificate is valid until {day}.", day=valid_until.isoformat()), strong=True),
        Paragraph(
            tr(
                "It lapses earlier if an essential part of the sensor is damaged, or if the sensor fails a periodic "
                "check of its resistance at 0.01 °C or 0 °C."
            )
        ),
    ]
    return Document(
        title=tr("Extension of a legalization certificate") if assessment.extended else tr("Legalization certificate"),
        subtitle=tr("Platinum resistance thermometer, control standard of order {order}", order=order),
        blocks=blocks,
        annex=annex,
        valid_until=valid_until,
        carry=carry,
    )


def _identification(job: Job, setup: Setup | None) -> Block:
    item = job.header.item
    return parts.fields(
        *parts.request_rows(job),
        (tr("Maker and type"), " ".join(filter(None, [item.maker, item.model]))),
        (tr("Serial number"), item.serial),
        (tr("Measuring range"), _range(setup) if setup else ""),
        (tr("Date of the tests"), parts.measurement_dates(job)),
        (tr("Method"), tr(_METHOD)),
        (tr("Temperature scale"), tr(_SCALE)),
    )


def _range(setup: Setup) -> str:
    if setup.scheme.range == "above":
        return tr("0 °C to {top} °C", top=brief(setup.t_max_c))
    top_c = setup.t_max_c if setup.scheme.range == "both" else 0.0
    ends = {"low": brief(OXYGEN_C + ZERO_K), "high": brief(top_c + ZERO_K), "bottom": brief(OXYGEN_C)}
    return tr("{low} K to {high} K ({bottom} °C to {top} °C)", top=brief(top_c), **ends)


def _calibration(
    assessment: Assessment, calibration: results.Calibration, setup: Setup, order: str, form: str
) -> list[Block]:
    blocks: list[Block] = [Heading(tr("Results"))]
    if form == "table":
        blocks += [
            parts.figures(results.characteristic(calibration, order)[:2]),
            Paragraph(tr("The annex gives the temperature t₆₈ for each value of the resistance ratio W.")),
            Equation('W(t_68) = R(t_68) \\/ R(0 "°C")'),
        ]
    else:
        blocks += _coefficients(calibration, order)
    errors = []
    if setup.scheme.range != "below":
        errors.append(tr("±{error} °C from 0 °C up", error=brief(setup.limits.number(f"error_c_{order}"))))
    if setup.scheme.range != "above":
        errors.append(tr("±{error} K below 0 °C", error=brief(setup.limits.number(f"cold_error_k_{order}"))))
    limit = tr("The limit of error of a single measurement in this calibration is {errors}.", errors="; ".join(errors))
    blocks.append(Paragraph(f"{_course(assessment, calibration, setup)} {limit}"))
    if assessment.outcome.reasons:
        blocks += [Paragraph(tr("Order {order} was requested, but not reached:", order=setup.order))]
        blocks += [Bullets(list(assessment.outcome.reasons))]
    return blocks


def _coefficients(calibration: results.Calibration, order: str) -> list[Block]:
    stated, finer = (results.characteristic(calibration, order, extra_digits) for extra_digits in (0, 3))
    cells = [[a.label, a.shown, b.text] for a, b in zip(stated, finer, strict=True)]
    blocks: list[Block] = [
        Table([tr("Quantity"), tr("Value"), tr("For calculation")], cells, "lll", columns=2),
        Paragraph(
            tr("Calculate with the longer values: the rounded ones can move a temperature by many millikelvins."),
            small=True,
        ),
    ]
    if calibration.sensor.delta is not None:
        blocks += [
            Equation(
                "W = R / R(0 \"°C\") = 1 + A t' + B t'^2 wide "
                't\' = (W - 1) / alpha + delta t\' / (100 "°C") (t\' / (100 "°C") - 1)'
            ),
            Equation(
                f't_68 = t\' + "{localised("0.045")} °C" dot t\' / (100 "°C") (t\' / (100 "°C") - 1) '
                f'(t\' / "{localised("419.58")} °C" - 1) (t\' / "{localised("630.74")} °C" - 1)'
            ),
        ]
    if calibration.sensor.b4 is not None:
        ice, steam = (f'(T_68 - "{localised(kelvins)} K")' for kelvins in ("273.15", "373.15"))
        blocks += [
            Paragraph(tr("From 90.188 K to 273.15 K, with the reference function of IPTS-68:")),
            Equation(f'W = R / R(0 "°C") = W_"CCT" (T_68) + b_4 {ice} + e_4 {ice}^3 {steam}'),
        ]
    return blocks


def _course(assessment: Assessment, calibration: results.Calibration, setup: Setup) -> str:
    """Where, how often and at what current."""
    scheme, points = setup.scheme, [POINTS[setup.water].name.lower()]
    for point in scheme.points.values():
        name, how = POINTS[point].name.lower(), scheme.way(point)
        ways = {
            "bath": tr("by comparison in a bath"),
            "gas": tr("by comparison: {gas}", gas=tr(GASES[scheme.gas]).lower()),
            "steam": tr("by comparison"),
            "barometer": tr("by barometer"),
        }
        points.append(f"{name} ({ways[how]})" if how in ways else name)
    text = tr(
        "Calibrated at: {points}. Number of cycles: {cycles}. Measuring current: {current} mA.",
        points=", ".join(points),
        cycles=calibration.cycles,
        current=brief(setup.current_ma),
    )
    if scheme.range != "above" and scheme.cold_current_ma != setup.current_ma:
        text += " " + tr("Below 0 °C it was {current} mA.", current=brief(scheme.cold_current_ma))
    cold = [found.t_c for step in assessment.steps if (found := step.comparison) and found.way == "gas" and found.t_c]
    return text if all(map(linear_at_oxygen, cold)) else f"{text} {far_from_oxygen()}"


def _uncertainty(assessment: Assessment) -> Block:
    budgets = assessment.outcome.budgets[:2]
    if any(budget.expanded is None for budget in budgets):
        return Paragraph(tr("No uncertainty is stated, as components of its budget are missing."), small=True)
    stated = "; ".join(f"{budget.label} = {budget.stated}" for budget in budgets)
    return Paragraph(f"{stated}. {parts.coverage_statement()}", small=True)


def _calibration_certificate(job: Job, assessment: Assessment, carry: dict[str, str]) -> Document:
    setup, calibration, curve = assessment.setup, assessment.calibration, assessment.outcome.curve
    assert setup and calibration
    blocks: list[Block] = [
        parts.fields((tr("Measuring range"), _range(setup))),
        *_coefficients(calibration, setup.order),
        Paragraph(_course(assessment, calibration, setup)),
    ]
    annex: list[Block] = []
    if curve:
        rows = [
            [brief(t_c), two_digits(u) if u > 1e-3 else "0"] for t_c, u in zip(curve.x, curve.expanded, strict=True)
        ]
        annex = [
            Heading(tr("Uncertainty over the range")),
            Paragraph(tr("For a temperature found from W, with R(0 °C) measured by the user."), small=True),
            Table(["t₆₈, °C", "U, mK"], rows, "rr", columns=3),
        ]
    return iso17025.compose(
        job,
        assessment.outcome,
        subject=tr("Platinum resistance thermometer"),
        method=f"{tr(_METHOD)}. {tr(_SCALE)}",
        results=blocks,
        annex=annex,
        carry=carry,
    )


def _w_table(calibration: results.Calibration, order: str, job: Job) -> list[Block]:
    sensor, decimals = calibration.sensor, 4 - RULES[order].fewer_digits
    low_c, high_c = sensor.range_c

    def table(header: list[str], w: Array, end_c: float, zero: float) -> Table:
        t = sensor.temperature_c(w * sensor.r0_ohm) + zero
        steps = ["", *(fixed(step, decimals) for step in np.diff(t))]
        rows = [[fixed(ratio, 2), fixed(at, decimals), step] for ratio, at, step in zip(w, t, steps, strict=True)]
        # Without a row at the end of the range, its last degrees could not be interpolated.
        return Table(
            header, [*rows, [fixed(sensor.w(end_c), decimals + 3), fixed(end_c + zero, decimals), ""]], "rrr", 3
        )

    blocks: list[Block] = [
        Heading(tr("Annex: temperature by resistance ratio, sensor {serial}", serial=job.header.item.serial)),
        Paragraph(tr("Δt is the step from the row before. Linear interpolation adds at most 0.6 mK."), small=True),
    ]
    if low_c < 0:
        w = np.arange(100, int(100 * sensor.w(low_c)), -1) / 100
        blocks += [Heading(tr("Below 0 °C")), table(["W", "T₆₈, K", "ΔT, K"], w, low_c, ZERO_K)]
    if high_c > 0:
        w = np.arange(100, int(100 * sensor.w(high_c)) + 1) / 100
        blocks += [Heading(tr("Above 0 °C"))] if low_c < 0 else []
        blocks.append(table(["W", "t₆₈, °C", "Δt, °C"], w, high_c, 0.0))
    return blocks


def _extension(assessment: Assessment, setup: Setup, order: str) -> list[Block]:
    step = assessment.step("stability")
    assert setup.last and step and step.measurement
    decimals = resistance_decimals(setup.nominal_ohm, order)
    return [
        Heading(tr("Results")),
        parts.fields(
            (tr("R(0 °C) at the last calibration"), f"{fixed(setup.last.r0_ohm, decimals)} Ω"),
            (tr("R(0 °C) now"), f"{fixed(step.measurement.r0_ohm, decimals)} Ω"),
            *((figure.label, figure.shown) for figure in assessment.outcome.figures),
            (tr("Measuring current"), f"{brief(setup.current_ma)} mA"),
        ),
        Paragraph(
            tr(
                "The change is within the limit of table 3 for an extension without calibration. The characteristic "
                "stated in certificate {number} remains in force; keep that certificate with this one.",
                number=setup.last.number,
            )
        ),
    ]


def _refusal(job: Job, assessment: Assessment, carry: dict[str, str]) -> Document:
    blocks = [
        _identification(job, assessment.setup),
        Paragraph(tr("The sensor is not legalized as a control standard."), strong=True),
        Heading(tr("Reasons")),
        Bullets(list(assessment.outcome.reasons)),
        *parts.equipment_used(job),
    ]
    subtitle = tr("Platinum resistance thermometer")
    return Document(title=tr("Refusal of legalization"), subtitle=subtitle, blocks=blocks, carry=carry)


PROCEDURE = Procedure(mark("Standard PRT"), lambda job: assess(job).outcome, forms, compose, limit_set=LIMIT_SET)

"""The documents of a standard PRT: legalization in the forms of annexes 7 and 8, its extension, or a refusal (§42)."""

from datetime import date

import numpy as np

from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed, localised, rounded
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.points import POINTS
from tripoint.engine.thermometry.session import results
from tripoint.engine.thermometry.session.procedure import Assessment, assess
from tripoint.engine.thermometry.session.rules import RULES, resistance_decimals
from tripoint.engine.thermometry.session.setup import LIMIT_SET, Setup
from tripoint.records.documents import parts
from tripoint.records.documents.model import Block, Bullets, Document, Equation, Heading, Paragraph, Procedure, Table

_SENSOR_KEYS = ("order", "water", "current_ma", "sensor.body", "sensor.nominal_ohm", "sensor.t_max_c", "sensor.w100")
_LAST_KEYS = ("history", "last.number", "last.order", "last.r0_ohm")


def forms(job: Job) -> dict[str, str]:
    assessment = assess(job)
    if assessment.outcome.verdict == "incomplete":
        return {}
    if assessment.outcome.verdict == "refused":
        return {"refusal": tr("Refusal, with its reasons")}
    if assessment.extended:
        return {"extension": tr("Extension without calibration")}
    return {"coefficients": tr("Coefficients and equations (annex 8)"), "table": tr("Table of W (annex 7)")}


def compose(job: Job, form: str, number: str, day: date) -> Document:
    assessment = assess(job)
    carry = {key: job.text(key) for key in _SENSOR_KEYS if job.text(key)}
    if form == "refusal":
        return _refusal(job, assessment, carry)
    setup, order, calibration = assessment.setup, assessment.order, assessment.calibration
    assert setup and order
    valid_until = parts.end_of_month(day, round(setup.limits.number("validity_months")))
    blocks = [_identification(job, setup)]
    annex: list[Block] = []
    if calibration is None:
        blocks += _extension(assessment, setup, order)
        carry |= {key: job.text(key) for key in _LAST_KEYS}  # §6.1 compares with the last calibration
    else:
        blocks += _calibration(assessment, calibration, setup, order, form)
        annex = _w_table(calibration, order, job) if form == "table" else []
        carry |= {
            "order": order,
            "history": "certified",
            "last.number": number,
            "last.order": order,
            "last.r0_ohm": str(rounded(calibration.sensor.r0_ohm, resistance_decimals(setup.nominal_ohm, order) + 2)),
            "sensor.w100": str(rounded(calibration.w100, 6)),
        }
    blocks += [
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
        (tr("Measuring range"), tr("0 °C to {top} °C", top=brief(setup.t_max_c)) if setup else ""),
        (tr("Date of the tests"), parts.measurement_dates(job)),
        (
            tr("Method"),
            tr(
                "Instruction no. 5 of the President of PKNMiJ, 22 April 1986, on the verification of resistance "
                "thermometer sensors that are control standards of orders I, II and III"
            ),
        ),
        (tr("Temperature scale"), tr("International Practical Temperature Scale of 1968 (IPTS-68)")),
    )


def _calibration(
    assessment: Assessment, calibration: results.Calibration, setup: Setup, order: str, form: str
) -> list[Block]:
    stated = results.characteristic(calibration, order)
    blocks: list[Block] = [Heading(tr("Results"))]
    if form == "table":
        blocks += [
            parts.figures(stated[:2]),
            Paragraph(tr("The annex gives the temperature t₆₈ for each value of the resistance ratio W.")),
            Equation('W(t_68) = R(t_68) \\/ R(0 "°C")'),
        ]
    else:
        finer = results.characteristic(calibration, order, extra_digits=3)
        cells = [[a.label, a.shown, b.text] for a, b in zip(stated, finer, strict=True)]
        header = [tr("Quantity"), tr("Value"), tr("For calculation")]
        blocks += [
            Table(header, cells, "lll", columns=2),
            Paragraph(
                tr("Calculate with the longer values: the rounded ones can move a temperature by many millikelvins."),
                small=True,
            ),
            Equation(
                "W = R / R(0 \"°C\") = 1 + A t' + B t'^2 wide "
                't\' = (W - 1) / alpha + delta t\' / (100 "°C") (t\' / (100 "°C") - 1)'
            ),
            Equation(
                f't_68 = t\' + "{localised("0.045")} °C" dot t\' / (100 "°C") (t\' / (100 "°C") - 1) '
                f'(t\' / "{localised("419.58")} °C" - 1) (t\' / "{localised("630.74")} °C" - 1)'
            ),
        ]
    points = ", ".join(POINTS[point].name.lower() for point in (setup.water, "zn", "sn"))
    blocks.append(
        Paragraph(
            tr(
                "Calibrated at: {points}. Number of cycles: {cycles}. Measuring current: {current} mA. The limit of "
                "error of a single measurement in this calibration is ±{error} °C over the measuring range.",
                points=points,
                cycles=calibration.cycles,
                current=brief(setup.current_ma),
                error=brief(setup.limits.number(f"error_c_{order}")),
            )
        )
    )
    if assessment.outcome.reasons:
        blocks += [Paragraph(tr("Order {order} was requested, but not reached:", order=setup.order))]
        blocks += [Bullets(list(assessment.outcome.reasons))]
    return blocks


def _w_table(calibration: results.Calibration, order: str, job: Job) -> list[Block]:
    sensor, decimals = calibration.sensor, 4 - RULES[order].fewer_digits
    w = np.arange(100, int(100 * sensor.w(sensor.t_max_c)) + 1) / 100
    t_c = sensor.temperature_c(w * sensor.r0_ohm)
    steps = ["", *(fixed(step, decimals) for step in np.diff(t_c))]
    rows = [[fixed(ratio, 2), fixed(t, decimals), step] for ratio, t, step in zip(w, t_c, steps, strict=True)]
    # Without a row at the end of the range, its last degrees could not be interpolated.
    rows.append([fixed(sensor.w(sensor.t_max_c), decimals + 3), fixed(sensor.t_max_c, decimals), ""])
    return [
        Heading(tr("Annex: temperature by resistance ratio, sensor {serial}", serial=job.header.item.serial)),
        Paragraph(tr("Δt is the step from the row before. Linear interpolation adds at most 0.5 mK."), small=True),
        Table(["W", "t₆₈, °C", "Δt, °C"], rows, "rrr", columns=3),
    ]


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

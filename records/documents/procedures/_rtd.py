"""The documents of a batch of industrial sensors (§26): the protocol with its reading sheets, and then for each
sensor a certificate in the form of annex 4 or 5, or a rejection notice."""

from datetime import date

from msgspec import structs

from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.rtd.judging import Judgement, statements
from tripoint.engine.thermometry.rtd.procedure import AGEING_KEYS, Batch, assess
from tripoint.engine.thermometry.rtd.sensors import sensor_key
from tripoint.engine.thermometry.rtd.setup import Setup
from tripoint.engine.uncertainty.budget import as_text, matched
from tripoint.engine.uncertainty.conformity import chosen_rule, rule_name
from tripoint.records.documents import calibration, parts
from tripoint.records.documents.model import Block, Bullets, Digital, Document, Heading, Paragraph, Procedure, Table
from tripoint.records.documents.procedures._rtd_protocol import identification, method, protocol

_SUBJECTS = {
    "pt": mark("Platinum resistance thermometer sensor"),
    "cu": mark("Copper resistance thermometer sensor"),
    "ni": mark("Nickel resistance thermometer sensor"),
}
_CARRIED = ("curve", "r0_ohm", "low_c", "high_c", "wires", "family", "class", "multiple")


def procedure_for(limit_set: str, label: str) -> Procedure:
    return Procedure(label, lambda job: assess(job).outcome, _forms, _compose, limit_set=limit_set)


def _forms(job: Job) -> dict[str, str]:
    outcome = assess(job).outcome
    if outcome.verdict == "incomplete":
        return {}
    forms = {
        "results": tr("Certificates with results (annex 5)"),
        "plain": tr("Certificates without results (annex 4)"),
    }
    return (forms if outcome.verdict == "passed" else {"results": tr("Rejection notices")}) | calibration.form(outcome)


def _compose(job: Job, form: str, number: str, day: date) -> Document:
    batch = assess(job)
    setup = batch.setup
    assert setup
    valid_until = _months_on(day, round(setup.limits.number("validity_months")))
    numbers = [f"{number.replace('—', '…')}-{each.sensor.row}" for each in batch.judgements]
    pieces = []
    for judgement, own_number in zip(batch.judgements, numbers, strict=True):
        if form == calibration.FORM and judgement.points:
            piece = _calibration(job, batch, setup, judgement)
        elif judgement.grade:
            piece = _certificate(job, setup, judgement, valid_until, with_results=form == "results")
        else:
            piece = _rejection(job, setup, judgement)
        pieces.append(structs.replace(piece, number=own_number))
    legalized = form != calibration.FORM and batch.outcome.verdict == "passed"
    return structs.replace(
        protocol(job, batch, numbers),
        parts=pieces,
        valid_until=valid_until if legalized else None,
        carry=_carry(job, batch),
        digital=Digital(tr(_SUBJECTS[setup.curve.metal]), method(setup)) if form == calibration.FORM else None,
    )


def _months_on(day: date, months: int) -> date:
    end = parts.end_of_month(day, months)
    return end.replace(day=min(day.day, end.day))


def _carry(job: Job, batch: Batch) -> dict[str, str]:
    """The batch comes back for a periodic verification, without the sensors that were rejected."""
    carry = {"verification": "periodic"} | {key: job.text(key) for key in _CARRIED}
    for place, judgement in enumerate((each for each in batch.judgements if each.grade), 1):
        for column in ("serial", "lead_ohm", "lead_alpha"):
            carry[sensor_key(place, column)] = job.text(sensor_key(judgement.sensor.row, column))
    return {key: value for key, value in carry.items() if value}


def _results(job: Job, setup: Setup, judgement: Judgement) -> list[Block]:
    grade = judgement.grade or setup.acceptable[-1]
    header = [
        "t, °C",
        "R, Ω",
        tr("Nominal, Ω"),
        tr("Deviation, °C"),
        tr("Class {name}, °C", name=grade.name),
        "U, °C",
        "k",
    ]
    rows = []
    for result in judgement.points:
        expanded, budget = result.expanded_k, result.budget
        decimals = max(-int(matched(0.0, expanded)[1].as_tuple().exponent), 0) if expanded else 2
        rows.append(
            [
                brief(result.point.t_c),
                setup.certified_text(result.r_ohm),
                setup.certified_text(result.nominal_ohm),
                fixed(result.deviation_k, decimals, signed=True),
                f"±{fixed(grade.tolerance_k(result.point.t_c) or 0.0, 3)}",
                as_text(matched(0.0, expanded)[1]) if expanded else "—",
                fixed(budget.k, 2) if budget and expanded else "—",
            ]
        )
    missing = dict.fromkeys(label for result in judgement.points if result.budget for label in result.budget.missing)
    note = tr(
        "U is the expanded uncertainty of the deviation, with the coverage factor k for a coverage probability of "
        "about 95 %. The deviations are computed and judged before rounding."
    )
    if missing:
        note = tr("The uncertainty budget lacks: {components}.", components="; ".join(missing))
    return [
        Heading(tr("Results")),
        Table(header, rows, "rrrrrrr"),
        Paragraph(note, small=True),
        _facts(job, setup, judgement),
    ]


def _facts(job: Job, setup: Setup, judgement: Judgement) -> Block:
    change, sensor, ageing, leads = judgement.change_ohm, judgement.sensor, "", ""
    if change is not None:
        t_c = brief(job.number(AGEING_KEYS[0]) or 0.0)
        ageing = tr("{change} Ω, after holding at {t} °C", change=setup.certified_text(change), t=t_c)
    if sensor.lead_ohm:
        leads = tr("{ohms} Ω at 20 °C; subtracted from the results", ohms=brief(sensor.lead_ohm))
    return parts.fields(
        ("R100/R0", fixed(judgement.ratio, 4) if judgement.ratio else ""),
        ("ΔR0", ageing),
        (tr("Inner leads"), leads),
        (tr("Measuring current"), f"{brief(setup.current_ma)} mA"),
        (tr("Insulation resistance"), tr("passed")),
        (tr("Dielectric strength"), tr("passed") if setup.strength else ""),
    )


def _decision_rule(job: Job) -> Paragraph:
    return Paragraph(tr("Decision rule: {rule}.", rule=rule_name(chosen_rule(job))), small=True)


def _certificate(job: Job, setup: Setup, judgement: Judgement, valid_until: date, *, with_results: bool) -> Document:
    grade = judgement.grade
    assert grade
    low_c, high_c = max(setup.low_c, grade.low_c), min(setup.high_c, grade.high_c)
    verdict = [tr("Its characteristic meets class {name} of {standard}.", name=grade.name, standard=setup.family_name)]
    if (low_c, high_c) != (setup.low_c, setup.high_c):
        verdict.append(
            tr(
                "Class {name} holds only from {low} °C to {high} °C.",
                name=grade.name,
                low=brief(low_c),
                high=brief(high_c),
            )
        )
    if judgement.conditional:
        verdict.append(tr("This is a conditional pass: a deviation is within the tolerance by less than U."))
    blocks: list[Block] = [
        identification(job, setup, judgement.sensor.serial),
        Paragraph(
            tr("The sensor meets the requirements of the regulations on industrial resistance thermometer sensors.")
        ),
        Paragraph(" ".join(verdict), strong=True),
        _decision_rule(job),
        *(_results(job, setup, judgement) if with_results else ()),
        *parts.equipment_used(job),
        Paragraph(tr("This certificate is valid until {day}.", day=valid_until.isoformat()), strong=True),
        Paragraph(
            tr(
                "It holds provided that the sensor is used within its measuring range, and lapses if any part of the "
                "sensor is mechanically damaged."
            )
        ),
    ]
    return Document(title=tr("Verification certificate"), subtitle=tr(_SUBJECTS[setup.curve.metal]), blocks=blocks)


def _rejection(job: Job, setup: Setup, judgement: Judgement) -> Document:
    remark = job.text(sensor_key(judgement.sensor.row, "remark"))
    blocks: list[Block] = [
        identification(job, setup, judgement.sensor.serial),
        Paragraph(tr("The sensor was verified, and does not meet the requirements of the regulations."), strong=True),
        Heading(tr("Reasons")),
        Bullets(list(judgement.reasons)),
        *([parts.fields((tr("Remarks"), remark))] if remark else []),
        *([_decision_rule(job), *_results(job, setup, judgement)] if judgement.points else []),
        *parts.equipment_used(job),
    ]
    return Document(title=tr("Rejection notice"), subtitle=tr(_SUBJECTS[setup.curve.metal]), blocks=blocks)


def _calibration(job: Job, batch: Batch, setup: Setup, judgement: Judgement) -> Document:
    item = structs.replace(job.header.item, serial=judgement.sensor.serial)
    own = structs.replace(
        batch.outcome,
        budgets=tuple(result.budget for result in judgement.points if result.budget),
        conformity=tuple(statements(setup, judgement, chosen_rule(job))),
    )
    return calibration.compose(
        structs.replace(job, header=structs.replace(job.header, item=item)),
        own,
        subject=tr(_SUBJECTS[setup.curve.metal]),
        method=method(setup),
        results=_results(job, setup, judgement)[1:],
    )

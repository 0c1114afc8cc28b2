"""The test report of a sample's alcoholic strength."""

from datetime import date

from msgspec import structs

from tripoint.engine.alcohol import form
from tripoint.engine.alcohol.determination import Determination
from tripoint.engine.alcohol.procedure import assess
from tripoint.engine.job import Job
from tripoint.engine.numbers import fixed, localised, parse_number
from tripoint.engine.text import mark, tr
from tripoint.records.documents import parts, report
from tripoint.records.documents.model import Block, Bullets, Document, Heading, Paragraph, Procedure, Table


def compose(job: Job, form_key: str, number: str, day: date) -> Document:
    assessment = assess(job)
    outcome = assessment.outcome
    used = structs.replace(job, header=structs.replace(job.header, equipment=tuple(form.equipment_in_use(job))))
    blocks: list[Block] = [
        parts.fields(
            *report.sample_rows(job, tr("Producer")),
            (tr("Instrument"), tr(form.instrument_of(job).label)),
            (
                tr("Method"),
                tr(
                    "OIML R 22, International Alcoholometric Tables (formula of 1973, on IPTS-68); Polish regulation "
                    "of 5 February 2003 on reference data for mixtures of ethyl alcohol and water (Dz.U. item 331)"
                ),
            ),
            (tr("Remarks"), job.text("remarks")),
        ),
        Heading(tr("Results")),
        report.results(outcome.figures, outcome, clauses=True),
        *report.statements(outcome),
        Heading(tr("Readings")),
        _readings(job, assessment.determinations),
        Bullets([*_conditions(job), *outcome.reasons]),
        *parts.equipment_used(used),
        Paragraph(
            tr(
                "The results relate only to the sample as received. The tables hold for ethanol and water alone: if "
                "the sample contains sugar or other extract, the strength stated is the apparent one."
            ),
            small=True,
        ),
    ]
    return report.document(tr("Alcoholic strength of a mixture of ethanol and water"), blocks, outcome, form_key)


def _as_read(text: str) -> str:
    return localised(format(parse_number(text), "f"))


def _readings(job: Job, determinations: tuple[Determination, ...]) -> Table:
    names = form.instrument_of(job).readings
    header = [
        tr("No."),
        *(f"{tr(form.LABELS[name])}, {form.reading_unit(job)}" for name in names),
        tr("t read, °C"),
        tr("t used, °C"),
        "ρ, kg/m³",
        "% vol",
    ]
    rows = [
        [
            str(each.number),
            *(_as_read(job.text(f"d{each.number}.{name}") or job.text(f"d1.{name}")) for name in (*names, "t")),
            fixed(each.t_c, 3),
            fixed(each.density_kg_m3, 3),
            fixed(each.vol_pct, 3),
        ]
        for each in determinations
    ]
    return Table(header, rows, "l".ljust(len(header), "r"))


def _conditions(job: Job) -> list[str]:
    """Each correction that was applied, and how the lot was measured."""
    instrument, keys, found = form.instrument_of(job), form.keys_in_use(job), []
    if corrected := [record.title for record in form.equipment_corrected_for(job)]:
        found.append(tr("Certificate corrections applied: {names}.", names="; ".join(corrected)))
    if job.text("its90"):
        found.append(tr("Temperatures were read on ITS-90 and converted to IPTS-68, the scale of the tables."))
    else:
        found.append(tr("Temperatures entered the tables without a conversion of scale."))
    if instrument.scale or instrument.weighed:
        glass = form.GLASSES.get(form.registered(job, "glass")) or form.GLASSES[form.chosen(job, "glass")]
        found.append(tr("The expansion of the instrument is allowed for: {glass}.", glass=tr(glass).lower()))
    if "stem_mm" in keys:
        found.append(tr("Surface tension is corrected for by annex II of OIML R 22."))
    if "air_t" in keys:
        t, p, humidity = (_as_read(job.text(key)) for key in ("air_t", "air_p", "air_humidity"))
        text = tr(
            "Air buoyancy is corrected for by CIPM-2007, from readings of {t} °C, {p} hPa and {humidity} % humidity."
        )
        found.append(text.format(t=t, p=p, humidity=humidity))
    elif instrument.weighed:
        found.append(tr("Air buoyancy is corrected for with an air density of 1.2 kg/m³."))
    if "bulk_t" in keys and job.text("bulk_t"):
        found.append(tr("The lot was measured at {t} °C.", t=_as_read(job.text("bulk_t"))))
    if "vessel_expansion" in keys:
        beta = _as_read(job.text("vessel_expansion"))
        found.append(tr("The vessel was calibrated at 20 °C; β = {beta} × 10⁻⁶/°C.", beta=beta))
    elif "vessel" in keys:
        material = tr(form.CHOICES["vessel"][form.chosen(job, "vessel")]).lower()
        found.append(tr("The vessel was calibrated at 20 °C; its material is {material}.", material=material))
    return found


PROCEDURE = Procedure(
    mark("Alcoholic strength"), lambda job: assess(job).outcome, lambda job: report.forms(assess(job).outcome), compose
)

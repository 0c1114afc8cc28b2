"""The protocol of a batch (annex 3 of Instruction no. 6), with its reading sheets (annexes 1 and 2)."""

from collections.abc import Callable, Sequence
from statistics import fmean

from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed, localised
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.rtd import sensors
from tripoint.engine.thermometry.rtd.curves import SCALES
from tripoint.engine.thermometry.rtd.judging import Judgement
from tripoint.engine.thermometry.rtd.procedure import AGEING_KEYS, Batch
from tripoint.engine.thermometry.rtd.series import Series
from tripoint.engine.thermometry.rtd.setup import MEDIA, METHODS, VERIFICATIONS, Point, Setup
from tripoint.engine.thermometry.rtd.sheets import DETAILS, Row, column_title
from tripoint.records.documents import parts
from tripoint.records.documents.model import Block, Document, Heading, Paragraph, Table

_ACROSS = 6  # columns of values that fit a page
_METHOD = mark(
    "Instruction no. 6 of the President of PKNMiJ, 22 April 1986, on the verification of industrial metal resistance "
    "thermometer sensors; {meter}; temperatures on {scale}"
)


def method(setup: Setup) -> str:
    meter = tr(METHODS["compensator" if setup.meter.compensator else "bridge"]).lower()
    departure = [tr("0 °C by comparison in a bath (§23), not in ice")] if setup.zero.medium == "bath" else []
    return "; ".join([tr(_METHOD, meter=meter, scale=SCALES[setup.curve.scale]), *departure])


def identification(job: Job, setup: Setup, serials: str) -> Block:
    item = job.header.item
    return parts.fields(
        *parts.request_rows(job),
        (tr("Maker and type"), " ".join(filter(None, [item.maker, item.model]))),
        (tr("Serial number"), serials),
        (tr("Nominal curve"), f"{setup.curve.label}; R0 = {brief(setup.r0_ohm)} Ω"),
        (tr("Measuring range"), tr("{low} °C to {high} °C", low=brief(setup.low_c), high=brief(setup.high_c))),
        (tr("Inner wires"), str(setup.wires)),
        (tr("Verification"), tr(VERIFICATIONS["first" if setup.first else "periodic"])),
        (tr("Date of the tests"), parts.measurement_dates(job)),
        (tr("Method"), method(setup)),
    )


def protocol(job: Job, batch: Batch, numbers: Sequence[str]) -> Document:
    setup, judgements = batch.setup, batch.judgements
    assert setup
    ageing = ", ".join(f"{localised(job.text(key))} {unit}" for key, unit in zip(AGEING_KEYS, ("°C", "h"), strict=True))
    hours = localised(job.text("hot_insulation.hours"))
    verdicts = [
        [each.sensor.serial, each.verdict, number, " ".join([*each.reasons, _entry(job, each, "remark", "")]).strip()]
        for each, number in zip(judgements, numbers, strict=True)
    ]
    blocks: list[Block] = [
        identification(job, setup, ", ".join(each.sensor.serial for each in judgements)),
        parts.fields(
            (tr("Classes"), setup.family_name),
            (tr("Measuring current"), f"{brief(setup.current_ma)} mA"),
            (tr("Room temperature"), f"{localised(job.text('room_c'))} °C"),
            (tr("Depth of immersion"), f"{localised(job.text('depth_cm'))} cm"),
            (
                tr("Insulation, hot"),
                f"{brief(setup.high_c)} °C, {hours} h" if setup.hot_insulation else tr("not tested"),
            ),
            (tr("Ageing"), ageing if setup.ageing and batch.series else ""),
            *((point.title, _medium(point)) for point in setup.points),
        ),
        *parts.equipment_used(job),
        Heading(tr("Inspection and insulation")),
        _tests(job, judgements),
        *_summary(setup, [each for each in judgements if each.points or each.ageing_ohm]),
        Heading(tr("Verdicts")),
        Table([tr("Serial number"), tr("Verdict"), tr("Document"), tr("Remarks")], verdicts, "llll"),
        *(Paragraph(doubt, small=True) for doubt in batch.outcome.reasons),
    ]
    annex = [block for series in batch.series.values() for block in _reading_sheet(job, setup, series)]
    subtitle = tr("Batch {name}", name=job.header.item.serial)
    return Document(title=tr("Verification protocol"), subtitle=subtitle, blocks=blocks, annex=annex)


def _medium(point: Point) -> str:
    reference = point.reference
    return "; ".join(
        [tr(MEDIA[point.medium]), *([f"{reference.record.title} ({SCALES[reference.scale]})"] if reference else [])]
    )


def _entry(job: Job, judgement: Judgement, column: str, blank: str = "—") -> str:
    text = job.text(sensors.sensor_key(judgement.sensor.row, column), blank)
    if column in ("serial", "remark"):
        return text
    return tr(sensors.RESULTS[text]) if text in sensors.RESULTS else localised(text)


def _tests(job: Job, judgements: Sequence[Judgement]) -> Table:
    columns = [column for column in sensors.columns_of(job) if column not in ("channel", "remark")]
    rows = [[_entry(job, each, column) for column in columns] for each in judgements]
    return Table([tr(sensors.COLUMNS[column]) for column in columns], rows, "l" + "r" * (len(columns) - 1))


def _in_strips(corner: str, heads: Sequence[str], lines: Sequence[tuple[str, Sequence[str]]]) -> list[Block]:
    """A table with a column for each head, cut into strips of even width that fit the page."""
    width = -(-len(heads) // -(-len(heads) // _ACROSS))
    tables: list[Block] = []
    for start in range(0, len(heads), width):
        own = slice(start, start + width)
        rows = [[name, *cells[own]] for name, cells in lines if any(cells[own])]
        tables.append(Table([corner, *heads[own]], rows, "l" + "r" * len(heads[own])))
    return tables


def _summary(setup: Setup, judgements: Sequence[Judgement]) -> list[Block]:
    if not judgements:
        return []
    lines: list[tuple[str, Sequence[str]]] = []

    def add(name: str, values: Sequence[float | None], write: Callable[[float], str]) -> None:
        lines.append((name, ["" if value is None else write(value) for value in values]))

    for place, name in enumerate((tr("R0 before ageing, Ω"), tr("R0 after ageing, Ω"))):
        add(name, [each.ageing_ohm[place] if each.ageing_ohm else None for each in judgements], setup.series_text)
    add("ΔR0, Ω", [each.change_ohm for each in judgements], setup.series_text)
    for point in sorted(setup.points, key=lambda point: point.t_c):
        results = [each.at(point.key) for each in judgements]
        for cycle in range(1, setup.cycles + 1):
            name = tr("{point}, series {number}", point=point.title, number=cycle)
            add(f"{name}, Ω", [one.series_ohm[cycle] if one else None for one in results], setup.series_text)
        add(
            f"{tr('{point}, mean', point=point.title)}, Ω",
            [one.r_ohm if one else None for one in results],
            setup.mean_text,
        )
        deviations = [one.deviation_k if one else None for one in results]
        add(f"{tr('{point}, deviation', point=point.title)}, °C", deviations, lambda k: fixed(k, 3, signed=True))
    add("R100/R0", [each.ratio for each in judgements], lambda ratio: fixed(ratio, 4))
    heads = [each.sensor.serial for each in judgements]
    return [Heading(tr("Summary of the results")), *_in_strips(tr("Serial number"), heads, lines)]


def _reading_sheet(job: Job, setup: Setup, series: Series) -> list[Block]:
    """As the annexes have it: the readings downwards, and the sensors across."""
    sheet = series.sheet
    lines: list[tuple[str, Sequence[str]]] = [
        (column_title(column), [localised(job.text(sheet.cell(row.key, column))) for row in sheet.rows])
        for column in sheet.columns
    ]

    def add(name: str, write: Callable[[Row, Sequence[float]], str]) -> None:
        lines.append((name, [write(row, series.r_ohm[row.sensor.row]) if row.sensor else "" for row in sheet.rows]))

    def correction(row: Row, r_ohm: Sequence[float]) -> str:
        added = setup.meter.record.correction(series.indications[row.key])
        return fixed(added, 4, signed=True) if setup.meter.compensator else setup.series_text(added, signed=True)

    if standard_ohm := series.standard_ohm:
        add(f"{tr('Correction')}, mV", correction)
        for place in range(len(sheet.measurements)):
            add(f"U/Un, {place + 1}", lambda row, r_ohm, at=place: fixed(r_ohm[at] / standard_ohm, 5))  # type: ignore[misc]
        add(tr("U/Un, mean"), lambda row, r_ohm: fixed(fmean(r_ohm) / standard_ohm, 5))
    else:
        add(tr("Mean"), lambda row, r_ohm: setup.series_text(series.indications[row.key]))
        add(tr("Correction"), correction)
    add("R, Ω", lambda row, r_ohm: setup.series_text(fmean(r_ohm)))
    facts = [f"t = {fixed(fmean(series.t_c), 3)} °C ({SCALES[setup.curve.scale]})"]
    facts += [f"Rn = {fixed(standard_ohm, 4)} Ω"] if standard_ohm else []
    for name in (name for name in sheet.details if job.text(sheet.detail(name))):
        facts.append(f"{tr(DETAILS[name][0])}: {localised(job.text(sheet.detail(name)))} {DETAILS[name][1]}")
    facts += [f"{line.label}: {line.shown}" for line in series.working]
    return [
        Heading(tr("Reading sheet: {sheet}", sheet=sheet.title)),
        Paragraph("; ".join(facts) + ".", small=True),
        *_in_strips(tr("Reading"), [row.title for row in sheet.rows], lines),
    ]

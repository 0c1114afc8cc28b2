"""From the cells of one sheet to a temperature and a resistance for each measurement (§§15 to 19, 23 and 25)."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import fmean

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.engine.thermometry.boiling import NORMAL, boiling_slope
from tripoint.engine.thermometry.rtd import rules
from tripoint.engine.thermometry.rtd.entries import Entries
from tripoint.engine.thermometry.rtd.setup import Setup
from tripoint.engine.thermometry.rtd.sheets import Cell, Sheet

_CURRENT_SLACK = 0.05
_FAR_FROM_CURVE = 0.25  # of the nominal resistance: a slip of the decimal point, or a broken circuit


@dataclass
class Series:
    """A sheet as it stands. `t_c` has each measurement's temperature, and `r_ohm` each sensor's resistances by its
    row in the batch; they are there as soon as they can be computed. `indications` are each row's mean reading.

    `faults` are what keeps the whole series from counting, and `problems` what is wrong with single entries.
    For the budget, `reference_ohm` is a reference PRT's resistance and slope, and `k_per_reference_unit` turns the
    uncertainty of the reference's certificate into kelvins.
    """

    sheet: Sheet
    t_c: tuple[float, ...] = ()
    r_ohm: dict[int, tuple[float, ...]] = field(default_factory=dict)
    indications: dict[str, float] = field(default_factory=dict)
    standard_ohm: float | None = None
    drift_k_per_min: float | None = None
    reference_ohm: tuple[float, float] | None = None
    k_per_reference_unit: float = 1.0
    working: list[Figure] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    problems: dict[str, str] = field(default_factory=dict)
    sound: set[int] = field(default_factory=set)
    conditions_met: bool = False
    coarse: bool = False

    def counts_for(self, row: int) -> bool:
        return self.conditions_met and row in self.sound

    @property
    def done(self) -> bool:
        return self.conditions_met and all(sensor.row in self.sound for sensor in self.sheet.sensors.values())


class _Reduction:
    def __init__(self, job: Job, setup: Setup, sheet: Sheet) -> None:
        self.read, self.setup, self.sheet, self.series = Entries(job), setup, sheet, Series(sheet)
        self.values: dict[Cell, float] = {}
        self.by_row: dict[str, list[str]] = {row.key: [] for row in sheet.rows}
        for row, column in sheet.order:
            self.by_row[row].append(column)
            value = self.read.number(key := sheet.cell(row, column), *self._bounds(row))
            if self.read.sound(key):
                self.values[row, column] = value
        for row, columns in self.by_row.items():
            if self.whole(row):
                self.series.indications[row] = fmean(self.values[row, column] for column in columns)

    def _bounds(self, row: str) -> tuple[float, float]:
        if row in self.sheet.sensors:
            per_ohm = self.setup.current_ma if self.setup.meter.compensator else 1.0
            nominal = self.setup.nominal_ohm(self.sheet.point.t_c) * per_ohm
            return float(f"{nominal * (1 - _FAR_FROM_CURVE):.3g}"), float(f"{nominal * (1 + _FAR_FROM_CURVE):.3g}")
        if row == "un" and self.setup.meter.resistor:
            u_mv = self.setup.meter.resistor.number("r_ohm") * self.setup.current_ma
            return round(u_mv * (1 - _CURRENT_SLACK), 3), round(u_mv * (1 + _CURRENT_SLACK), 3)
        return {"tn": (10, 40), "tb": (0, 45), "tk": (-210, 870)}.get(row, (0.001, 1e5))

    def whole(self, *rows: str) -> bool:
        return all((row, column) in self.values for row in rows for column in self.by_row.get(row, ()))

    def mean(self, row: str, columns: Iterable[str]) -> float | None:
        found = [self.values[row, column] for column in columns if (row, column) in self.values]
        return fmean(found) if found else None

    def ohms(self, row: str, own: Iterable[str], group: tuple[str, ...]) -> float:
        """The mean of a row over the columns `own`, within the measurement `group`: §19.1, or eq. 1."""
        meter, indication = self.setup.meter, self.mean(row, own)
        assert indication is not None
        if not meter.compensator:
            return meter.corrected(indication)
        self.series.standard_ohm = meter.standard_ohm(self.mean("tn", group) or self.series.indications["tn"])
        u_standard = meter.corrected(self.mean("un", group) or 0.0)
        return rules.r_from_voltages(meter.corrected(indication), u_standard, self.series.standard_ohm)

    def temperatures(self) -> dict[str, float] | None:
        """Each reading of the reference as a temperature, by column; None while one is lacking."""
        reference, found = self.sheet.point.reference, {}
        assert reference
        rows = reference.rows(self.setup.meter)
        stem_k = self.read.optional(self.sheet.detail("stem_k"), -10, 10) or 0.0 if rows == ("tk",) else 0.0
        steam_mm = self.read.optional(self.sheet.detail("steam_mm"), 0, 100) or 0.0 if reference.barometer else 0.0
        if not self.whole(*rows, "un", "tn") or not self.read.sound(*map(self.sheet.detail, ("stem_k", "steam_mm"))):
            return None
        for column in self.by_row[row := rows[0]]:
            value = self.values[row, column]
            try:
                if reference.barometer:
                    pressure = reference.pressure(value, self.values.get(("tb", column), 0.0), steam_mm)
                    t_c = pressure.t_c
                    self.series.k_per_reference_unit = boiling_slope(pressure.p / NORMAL[pressure.unit] * NORMAL["hPa"])
                    self.series.working += [
                        Figure(line.label, line.text, line.unit, tr("Instr. 5, {clause}", clause=line.clause))
                        for line in pressure.working()
                    ]
                elif reference.platinum:
                    group = next(group for group in self.sheet.measurements if column in group)
                    t_c = reference.platinum.t_c(r_ohm := self.ohms(row, [column], group))
                    self.series.reference_ohm = r_ohm, reference.platinum.rough_slope(t_c)
                    self.series.k_per_reference_unit = 1e-3
                else:
                    t_c = value + reference.record.correction(value) + stem_k
                found[column] = reference.to_curve(t_c)
                if not at_most(abs(found[column] - self.sheet.point.t_c), rules.NEAR_K):
                    text = tr("This means {t} °C, more than 5 °C from {point} (§23.1).")
                    raise InputError(text.format(t=fixed(found[column], 2), point=self.sheet.point.title))
            except InputError as error:
                self.read.problems[self.sheet.cell(row, column)] = str(error)
                return None
        return found

    def temperature(self, own: Series | None) -> None:
        series, sheet, point = self.series, self.sheet, self.sheet.point
        if point.reference is None:
            series.t_c = (point.t_c,) * len(sheet.measurements)
            return
        if own:
            series.t_c = (fmean(own.t_c),) * len(sheet.measurements) if own.done else ()
            series.reference_ohm, series.k_per_reference_unit = own.reference_ohm, own.k_per_reference_unit
            return
        if (found := self.temperatures()) is None:
            return
        first, *_, last = found.values()
        if point.medium in ("bath", "freezing"):
            series.t_c = tuple(fmean(found[column] for column in group) for group in sheet.measurements)
        else:
            series.t_c = ((first + last) / 2,) * len(sheet.measurements)
        if point.medium == "bath":
            self.drift(last - first)
        else:
            limit = self.setup.limits.number("spread_k") if point.medium == "freezing" else 2 * rules.STEAM_ERROR_K
            if not at_most(change := max(found.values()) - min(found.values()), limit):
                text = tr("The readings of the temperature differ by {change} °C; the limit is {limit} °C.")
                series.faults.append(text.format(change=fixed(change, 3), limit=brief(limit)))

    def drift(self, change_k: float) -> None:
        key = self.sheet.detail("minutes")
        if not self.read.sound(key):
            return
        limit = rules.drift_limit_k_per_min(self.sheet.point.t_c, self.setup.limits.number("drift_below_zero"))
        drift = self.series.drift_k_per_min = change_k / (self.read.job.number(key) or 1.0)
        self.series.working.append(Figure(tr("Drift"), fixed(drift, 4, signed=True), "°C/min", "§23.1"))
        if not at_most(abs(drift), limit):
            text = tr("The temperature drifted by {drift} °C/min; §23.1 allows {limit} °C/min. Repeat the series.")
            self.series.faults.append(text.format(drift=fixed(drift, 4, signed=True), limit=brief(limit)))

    def times(self) -> None:
        sheet = self.sheet
        if "waited_min" in sheet.details:
            self.read.number(sheet.detail("waited_min"), rules.WAIT_MIN, 1440, "(§§15.2, 16.1)")
        elif sheet.point.medium == "freezing":
            self.read.number(sheet.detail("minutes"), rules.FREEZE_MIN, 1440, "(§25.2)")
        else:
            self.read.number(sheet.detail("minutes"), 0.01, 240)

    def resistances(self) -> None:
        series, setup = self.series, self.setup
        slope, limit_k = setup.slope(self.sheet.point.t_c), setup.limits.number("spread_k")
        for row, sensor in self.sheet.sensors.items():
            if not self.whole(row, "un", "tn"):
                continue
            try:
                r_ohm = series.r_ohm[sensor.row] = tuple(self.ohms(row, g, g) for g in self.sheet.measurements)
            except InputError as error:
                self.read.problems[self.sheet.cell(row, self.by_row[row][0])] = str(error)
                continue
            if not series.t_c:
                continue
            # Each single reading, in kelvins from its measurement's temperature, so that a slip is named by its cell.
            offsets = {
                column: r * self.values[row, column] / (self.mean(row, group) or 1.0) / slope - t_c
                for group, r, t_c in zip(self.sheet.measurements, r_ohm, series.t_c, strict=True)
                for column in group
                if (row, column) in self.values
            }
            swing_k = abs(series.drift_k_per_min or 0.0) * self._minutes_each()
            if at_most(spread := max(offsets.values()) - min(offsets.values()), limit_k + swing_k):
                series.sound.add(sensor.row)
            else:
                middle = fmean(offsets.values())
                column = max(offsets, key=lambda column: abs(offsets[column] - middle))
                text = tr("This sensor's readings spread over {spread} °C; the limit is {limit} °C. Check this one.")
                self.read.problems[self.sheet.cell(row, column)] = text.format(
                    spread=fixed(spread, 3), limit=brief(limit_k)
                )

    def _minutes_each(self) -> float:
        if self.series.drift_k_per_min is None:
            return 0.0
        return (self.read.job.number(self.sheet.detail("minutes")) or 0.0) / len(self.sheet.measurements)

    def too_few_digits(self) -> bool:
        """§15.3: six digits, or five under 100 Ω. A spreadsheet drops trailing zeros, so one full reading will do."""
        cells = [(cell, value) for cell, value in self.values.items() if cell[0] in self.sheet.sensors]
        if self.setup.meter.compensator or not cells:
            return False
        return not any(
            sum(map(str.isdigit, self.read.job.text(self.sheet.cell(*cell)))) >= (5 if value < 100 else 6)
            for cell, value in cells
        )


def reduce_sheet(job: Job, setup: Setup, sheet: Sheet, own: Series | None = None) -> Series:
    """`own` is the series in which the temperature of a secondary freezing point was found beforehand."""
    work = _Reduction(job, setup, sheet)
    work.times()
    work.temperature(own)
    work.resistances()
    series = work.series
    series.problems, series.coarse = work.read.problems, work.too_few_digits()
    series.conditions_met = (
        bool(series.t_c) and not series.faults and work.read.sound(*map(sheet.detail, sheet.details))
    )
    return series

"""The course of an ITS-90 calibration: a pure function from the job to its steps and its outcome.

Water comes first. The points follow from the hottest down, each with a water measurement after it. Each
further cycle repeats them.
"""

from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.outcome import Figure, Outcome, Verdict
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.reference import slope_at, w_at
from tripoint.engine.thermometry.its90.report import coefficient_figures, resistance_text
from tripoint.engine.thermometry.its90.session import purity, results
from tripoint.engine.thermometry.its90.session.budget import Propagation, propagation
from tripoint.engine.thermometry.its90.session.measurement import Its90Measurement, measure
from tripoint.engine.thermometry.its90.session.results import Calibration, Pass, Realized
from tripoint.engine.thermometry.its90.session.setup import Cell, Its90Setup, read_cells, read_setup
from tripoint.engine.thermometry.memory import Last, but_budget
from tripoint.engine.thermometry.session.measurement import Expectation
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.engine.uncertainty.conformity import chosen_rule

CELLS_CHECKED = "cells.checked"


@dataclass(frozen=True, kw_only=True)
class Its90Assessment(Assessment):
    result: Calibration | None = None


def assess(job: Job, *, budgets: bool = True) -> Its90Assessment:
    """Without `budgets`, the uncertainty is worked out only if the decision rule needs it."""
    course = _courses.get(but_budget(job), lambda: _Course(job))
    calibration = None
    try:
        calibration = course.calibration
        outcome = course.outcome(job, calibration, budgeted=budgets or chosen_rule(job) != "simple")
    except InputError as error:
        outcome = Outcome(verdict="incomplete", summary=str(error), problems={error.field: str(error)})
    return Its90Assessment(outcome, tuple(course.steps), course.setup, None, None, None, False, result=calibration)


class _Course:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.setup, self.problems = read_setup(job)
        self.steps: list[Step] = []
        self.working: list[Figure] = []
        self.r_tpw_ohm: float | None = None
        self.realized: dict[str, Realized] = {}
        self._finished = self._run()

    @cached_property
    def calibration(self) -> Calibration | None:
        return results.calibrate(self.realized, self.setup.subranges) if self.setup and self._finished else None

    @cached_property
    def _propagation(self) -> Propagation:
        assert self.calibration
        return propagation(self.job, self.calibration)

    def _run(self) -> bool:
        advice = tr("Choose the sub-ranges, describe the sensor and choose the reference equipment.")
        self.steps.append(Step("setup", "setup", tr("Registration"), advice, self.setup is not None))
        if self.setup is None:
            return False
        cells, self.problems = read_cells(self.job, self.setup)
        advice = tr("Say how each point is realized; what a cell's record gives is shown in grey.")
        done = not self.problems and bool(self.job.text(CELLS_CHECKED))
        self.steps.append(Step("cells", "decision", tr("Cells"), advice, done))
        if self.problems:
            return False
        before = self._measure(self.setup, "first.tpw", cells["tpw"], POINTS["tpw"].name)
        for cycle, point in product(range(1, self.setup.cycles + 1), self.setup.points):
            before = self._pass(self.setup, cycle, cells[point], before)
        return all(step.done for step in self.steps)

    def _pass(self, setup: Its90Setup, cycle: int, cell: Cell, before: Its90Measurement) -> Its90Measurement:
        """One point and the water after it, which is returned."""
        point, known = cell.point, POINTS[cell.point]
        key, titled = point if cycle == 1 else f"{point}.{cycle}", partial(results.in_cycle, cycle, setup.cycles)
        at = self._measure(setup, f"{key}.point", cell, titled(known.name))
        after = self._measure(setup, f"{key}.tpw", before.cell, titled(tr("Water after {point}", point=known.symbol)))
        if before.done and at.done and after.done:
            made, earlier = Pass(before, at, after), self.realized[point].passes if point in self.realized else ()
            self.realized[point] = Realized((*earlier, made))
            self.working.append(Figure(titled(f"W({known.symbol})"), fixed(made.ratio.w, 9), "", "§3.3"))
        return after

    def outcome(self, job: Job, calibration: Calibration | None, *, budgeted: bool) -> Outcome:
        if calibration is None or self.setup is None:
            step = next(step for step in self.steps if not step.done)
            summary, working = f"{step.title}. {step.advice}", tuple(self.working)
            return Outcome(verdict="incomplete", summary=summary, working=working, problems=self.problems)
        uncertainty = self._propagation.edited(job) if budgeted else None
        budgets = uncertainty.budgets() if uncertainty else ()
        figures = [Figure(tr("R(0.01 °C)"), resistance_text(calibration.sensor.r_tpw_ohm), "Ω", "§3.3")]
        figures += [
            Figure(f"W({POINTS[point].symbol})", fixed(each.ratio.w, 8), "", "§3.3")
            for point, each in calibration.realized.items()
        ]
        figures += coefficient_figures(calibration.sensor)
        figures += [
            Figure(tr("Spread: {point}", point=POINTS[point].name), fixed(each.spread_mk, 2), "mK")
            for point, each in calibration.realized.items()
            if self.setup.cycles > 1
        ]
        for off in calibration.residuals:
            label = tr(
                "Residual at {point}, sub-range {subrange}", point=POINTS[off.point].symbol, subrange=off.subrange
            )
            figures.append(Figure(label, fixed(off.mk, 2, signed=True), "mK"))
        limits, rule = self.setup.limits, chosen_rule(job)
        pure = purity.judge(
            calibration, limits, rule, lambda point: uncertainty.expanded_w(point, budgets) if uncertainty else None
        )
        failed = [each.stated for each in pure.criteria if pure.met is False and not purity.passes(each)]
        criteria = [Figure(tr("Purity"), each.label, "", "§3.3") for each in pure.criteria]
        verdicts: dict[bool | None, tuple[Verdict, str]] = {
            True: ("passed", tr("The thermometer is calibrated, and meets the purity criteria of ITS-90.")),
            False: ("refused", tr("The thermometer is calibrated, but misses the purity criteria of ITS-90.")),
            None: ("incomplete", tr("This decision rule needs U. Complete the budget, or choose simple acceptance.")),
        }
        verdict, summary = verdicts[pure.met]
        if pure.met and pure.either:
            summary += " " + tr("Of those for gallium and mercury, one is enough.")
        if self.setup.cycles > 1:
            summary += " " + tr("Each W is the mean of {count} cycles.", count=self.setup.cycles)
        return Outcome(
            verdict=verdict,
            summary=summary,
            figures=tuple(figures),
            working=(*self.working, *criteria),
            reasons=(*failed, *results.remarks(calibration, self.setup.limits)),
            budgets=budgets,
            curve=uncertainty.curve() if uncertainty else None,
            conformity=pure.criteria,
        )

    def _expected(self, setup: Its90Setup, cell: Cell) -> Expectation:
        """Impurities shrink W − 1 by nearly the same share everywhere, so one point tells where the others lie."""
        if self.r_tpw_ohm is None:
            return Expectation(setup.nominal_ohm, setup.nominal_ohm * w_at(cell.t_c), 25.0)
        share, doubt = 1.0, 2e-3
        if self.realized:
            ratio = max((each.ratio for each in self.realized.values()), key=lambda ratio: abs(ratio.w - 1))
            share, doubt = (ratio.w - 1) / (w_at(ratio.t_c) - 1), 5e-4
        elif setup.w_ga:
            share = (setup.w_ga - 1) / (w_at(POINTS["ga"].t_c) - 1)
        rise = w_at(cell.t_c) - 1
        window_k = 0.1 + (doubt + abs(1 - share) / 4) * abs(rise) / slope_at(cell.t_c)
        return Expectation(self.r_tpw_ohm, self.r_tpw_ohm * (1 + share * rise), window_k)

    def _measure(self, setup: Its90Setup, key: str, cell: Cell, title: str) -> Its90Measurement:
        measurement = measure(self.job, key, cell, setup, self._expected(setup, cell))
        done = measurement.done
        self.steps.append(Step(key, "measurement", title, _advice(measurement), done, measurement))
        if done:
            self.working += _working(title, measurement, ratio=setup.meter.kind == "ratio")
            if cell.point == "tpw":
                self.r_tpw_ohm = results.water_ohm(measurement)
        return measurement


_courses = Last[_Course]()


def _advice(measurement: Its90Measurement) -> str:
    if measurement.r_ohm is not None:
        return (
            tr("This measurement is finished.") if measurement.done else tr("Look at the readings, then accept them.")
        )
    template = {
        "steady": tr("Immerse the sensor, let it settle for {wait} minutes, then take ten readings at {current} mA."),
        "freeze": tr("Melt the cell's metal fully, start its freeze, and read at {current} mA along the plateau."),
        "melt": tr("Freeze the cell fully, warm it just above its point, and read at {current} mA along the plateau."),
    }[measurement.cell.way]
    advice = template.format(wait=brief(measurement.wait_s / 60), current=brief(measurement.first_ma))
    if measurement.second_ma:
        advice += " " + tr("Half-way, take five readings at {current} mA.", current=brief(measurement.second_ma))
    return advice


def _working(title: str, measurement: Its90Measurement, *, ratio: bool) -> list[Figure]:
    cell, heating_ohm = measurement.cell, measurement.heating_ohm or 0.0
    mean_ohm = measurement.result_ohm - measurement.correction_ohm + heating_ohm
    label = tr("{title}, mean of {count} readings", title=title, count=len(measurement.used))
    template = tr("{title}, bridge and standard resistor") if ratio else tr("{title}, bridge correction")
    corrections = [
        (tr("{title}, to zero power", title=title), -heating_ohm, "CCT/08-19 (8.13)"),
        (template.format(title=title), measurement.correction_ohm, ""),
        (tr("{title}, hydrostatic head", title=title), -cell.head_k * measurement.ohm_per_k, tr("table 2")),
        (tr("{title}, gas pressure", title=title), -cell.pressure_k * measurement.ohm_per_k, tr("table 2")),
    ]
    if cell.point == "tpw":
        off_ohm = (POINTS["tpw"].t_c - cell.t_c) * measurement.ohm_per_k
        corrections.append((tr("{title}, to 0.01 °C", title=title), off_ohm, ""))
    lines = [Figure(text, fixed(ohm, 8, signed=True), "Ω", clause) for text, ohm, clause in corrections if ohm]
    resistor = [Figure(f"{title}: {line.label}", line.text, line.unit) for line in measurement.working[-1:] if ratio]
    return [Figure(label, fixed(mean_ohm, 8), "Ω"), *resistor, *lines]

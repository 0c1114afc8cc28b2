"""The course of an ITS-90 calibration: a pure function from the job to its steps and its outcome.

Water comes first. The points follow from the hottest down, each with a water measurement after it.
"""

from dataclasses import dataclass

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.outcome import Figure, Outcome, Verdict
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.reference import reference_slope, reference_w
from tripoint.engine.thermometry.its90.report import coefficient_figures, resistance_text
from tripoint.engine.thermometry.its90.session import purity, results
from tripoint.engine.thermometry.its90.session.budget import propagation
from tripoint.engine.thermometry.its90.session.measurement import Its90Measurement, measure
from tripoint.engine.thermometry.its90.session.results import Calibration, Realized
from tripoint.engine.thermometry.its90.session.setup import Cell, Its90Setup, read_cells, read_setup
from tripoint.engine.thermometry.session.measurement import Expectation
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.engine.uncertainty.conformity import chosen_rule

CELLS_CHECKED = "cells.checked"


@dataclass(frozen=True, kw_only=True)
class Its90Assessment(Assessment):
    result: Calibration | None = None


def assess(job: Job) -> Its90Assessment:
    course = _Course(job)
    calibration = None
    try:
        calibration = course.run()
        outcome = course.outcome(calibration)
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

    def run(self) -> Calibration | None:
        advice = tr("Choose the sub-ranges, describe the sensor and choose the reference equipment.")
        self.steps.append(Step("setup", "setup", tr("Registration"), advice, self.setup is not None))
        if self.setup is None:
            return None
        cells, self.problems = read_cells(self.job, self.setup)
        advice = tr("Say how each point is realized; what a cell's record gives is shown in grey.")
        done = not self.problems and bool(self.job.text(CELLS_CHECKED))
        self.steps.append(Step("cells", "decision", tr("Cells"), advice, done))
        if self.problems:
            return None
        before = self._measure(self.setup, "first.tpw", cells["tpw"], POINTS["tpw"].name)
        for point in self.setup.points:
            at = self._measure(self.setup, f"{point}.point", cells[point], POINTS[point].name)
            title = tr("Water after {point}", point=POINTS[point].symbol)
            after = self._measure(self.setup, f"{point}.tpw", cells["tpw"], title)
            if before.done and at.done and after.done:
                self.realized[point] = Realized(before, at, after)
                self.working.append(
                    Figure(f"W({POINTS[point].symbol})", fixed(self.realized[point].ratio.w, 9), "", "§3.3")
                )
            before = after
        if not all(step.done for step in self.steps):
            return None
        return results.calibrate(self.realized, self.setup.subranges)

    def outcome(self, calibration: Calibration | None) -> Outcome:
        if calibration is None or self.setup is None:
            step = next(step for step in self.steps if not step.done)
            summary, working = f"{step.title}. {step.advice}", tuple(self.working)
            return Outcome(verdict="incomplete", summary=summary, working=working, problems=self.problems)
        uncertainty = propagation(self.job, calibration)
        budgets = uncertainty.budgets()
        figures = [Figure(tr("R(0.01 °C)"), resistance_text(calibration.sensor.r_tpw_ohm), "Ω", "§3.3")]
        figures += [Figure(budget.label, fixed(budget.value, 8), "", "§3.3") for budget in budgets[1:]]
        figures += coefficient_figures(calibration.sensor)
        for off in calibration.residuals:
            label = tr(
                "Residual at {point}, sub-range {subrange}", point=POINTS[off.point].symbol, subrange=off.subrange
            )
            figures.append(Figure(label, fixed(off.mk, 2, signed=True), "mK"))
        limits, rule = self.setup.limits, chosen_rule(self.job)
        pure = purity.judge(calibration, limits, rule, lambda point: uncertainty.expanded_w(point, budgets))
        failed = [each.stated for each in pure.criteria if pure.met is False and not purity.passes(each)]
        self.working += [Figure(tr("Purity"), each.label, "", "§3.3") for each in pure.criteria]
        verdicts: dict[bool | None, tuple[Verdict, str]] = {
            True: ("passed", tr("The thermometer is calibrated, and meets the purity criteria of ITS-90.")),
            False: ("refused", tr("The thermometer is calibrated, but misses the purity criteria of ITS-90.")),
            None: ("incomplete", tr("This decision rule needs U. Complete the budget, or choose simple acceptance.")),
        }
        verdict, summary = verdicts[pure.met]
        if pure.met and pure.either:
            summary += " " + tr("Of those for gallium and mercury, one is enough.")
        return Outcome(
            verdict=verdict,
            summary=summary,
            figures=tuple(figures),
            working=tuple(self.working),
            reasons=(*failed, *results.remarks(calibration, self.setup.limits)),
            budgets=budgets,
            curve=uncertainty.curve(),
            conformity=pure.criteria,
        )

    def _expected(self, setup: Its90Setup, cell: Cell) -> Expectation:
        """Impurities shrink W − 1 by nearly the same share everywhere, so one point tells where the others lie."""
        if self.r_tpw_ohm is None:
            return Expectation(setup.nominal_ohm, setup.nominal_ohm * reference_w(cell.t_c), 25.0)
        share, doubt = 1.0, 2e-3
        if self.realized:
            ratio = max((each.ratio for each in self.realized.values()), key=lambda ratio: abs(ratio.w - 1))
            share, doubt = (ratio.w - 1) / (reference_w(ratio.t_c) - 1), 5e-4
        elif setup.w_ga:
            share = (setup.w_ga - 1) / (reference_w(POINTS["ga"].t_c) - 1)
        rise = reference_w(cell.t_c) - 1
        window_k = 0.1 + (doubt + abs(1 - share) / 4) * abs(rise) / reference_slope(cell.t_c)
        return Expectation(self.r_tpw_ohm, self.r_tpw_ohm * (1 + share * rise), window_k)

    def _measure(self, setup: Its90Setup, key: str, cell: Cell, title: str) -> Its90Measurement:
        measurement = measure(self.job, key, cell, setup, self._expected(setup, cell))
        done = measurement.done
        self.steps.append(Step(key, "measurement", title, _advice(measurement), done, measurement))
        if done:
            self.working += _working(title, measurement)
            if cell.point == "tpw":
                self.r_tpw_ohm = results.water_ohm(measurement)
        return measurement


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


def _working(title: str, measurement: Its90Measurement) -> list[Figure]:
    cell, heating_ohm = measurement.cell, measurement.heating_ohm or 0.0
    mean_ohm = measurement.result_ohm - measurement.correction_ohm + heating_ohm
    label = tr("{title}, mean of {count} readings", title=title, count=len(measurement.used))
    corrections = [
        (tr("{title}, to zero power", title=title), -heating_ohm, "CCT/08-19 (8.13)"),
        (tr("{title}, bridge correction", title=title), measurement.correction_ohm, ""),
        (tr("{title}, hydrostatic head", title=title), -cell.head_k * measurement.ohm_per_k, tr("table 2")),
        (tr("{title}, gas pressure", title=title), -cell.pressure_k * measurement.ohm_per_k, tr("table 2")),
    ]
    if cell.point == "tpw":
        off_ohm = (POINTS["tpw"].t_c - cell.t_c) * measurement.ohm_per_k
        corrections.append((tr("{title}, to 0.01 °C", title=title), off_ohm, ""))
    lines = [Figure(text, fixed(ohm, 8, signed=True), "Ω", clause) for text, ohm, clause in corrections if ohm]
    return [Figure(label, fixed(mean_ohm, 8), "Ω"), *lines]

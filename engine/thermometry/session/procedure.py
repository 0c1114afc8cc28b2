"""The course of the session, §§3 to 11, 21 and 39: a pure function from the job to its steps and its outcome."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.outcome import Figure, Outcome, Verdict
from tripoint.engine.text import tr
from tripoint.engine.thermometry.memory import Last, but_budget
from tripoint.engine.thermometry.points import POINTS
from tripoint.engine.thermometry.session import budget, checks, results, working
from tripoint.engine.thermometry.session.annealing import Heat, heats
from tripoint.engine.thermometry.session.comparison import Comparison, gather
from tripoint.engine.thermometry.session.judging import judge
from tripoint.engine.thermometry.session.measurement import Measurement, expectation, measure
from tripoint.engine.thermometry.session.results import WATER, Observation
from tripoint.engine.thermometry.session.rules import (
    CHECKLIST,
    FIRST_CYCLES,
    LEAST_IMMERSION_MM,
    RULES,
    W_PER_MK,
    from_order,
    resistance_decimals,
)
from tripoint.engine.thermometry.session.scheme import GASES
from tripoint.engine.thermometry.session.setup import Setup, read_setup
from tripoint.engine.uncertainty.budget import Budget
from tripoint.engine.uncertainty.conformity import Conformity, chosen_rule, decide

StepKind = Literal["setup", "inspection", "measurement", "comparison", "annealing", "decision"]


@dataclass(frozen=True)
class Step:
    """`advice` says in one sentence what to do."""

    key: str
    kind: StepKind
    title: str
    advice: str
    done: bool
    measurement: Measurement | None = None
    comparison: Comparison | None = None
    heat: Heat | None = None


@dataclass(frozen=True)
class Assessment:
    """`steps` go as far as the course is known. `order` is the one awarded; `drift_mk` the change since last time."""

    outcome: Outcome
    steps: tuple[Step, ...]
    setup: Setup | None
    order: str | None
    calibration: results.Calibration | None
    drift_mk: float | None
    extended: bool
    uncertainty: budget.Inputs | None = None

    @property
    def due(self) -> Step | None:
        if self.outcome.verdict != "incomplete":
            return None
        return next((step for step in self.steps if not step.done), None)

    def step(self, key: str) -> Step | None:
        return next((step for step in self.steps if step.key == key), None)


def assess(job: Job, *, budgets: bool = True) -> Assessment:
    """Without `budgets`, which take most of the time, the outcome lacks its uncertainty and nothing else."""
    course = _courses.get(but_budget(job), lambda: _Course(job))
    verdict, summary = course.verdict
    inputs = course.inputs.edited(job) if budgets and course.inputs else None
    figures: list[Figure] = []
    if course.calibration:
        figures = results.characteristic(course.calibration, course.order) + results.spreads(course.calibration)
    found, curve = budget.budgets(inputs) if inputs else ((), None)
    outcome = Outcome(
        verdict=verdict,
        summary=summary,
        figures=(*figures, *course.stability),
        working=tuple(course.working),
        reasons=tuple(course.reasons),
        problems=course.problems,
        budgets=found,
        curve=curve,
        conformity=course.conformity(found, chosen_rule(job)),
    )
    order = course.order if verdict == "passed" else None
    return Assessment(
        outcome,
        tuple(course.steps),
        course.setup,
        order,
        course.calibration,
        course.drift_mk,
        course.extended,
        inputs,
    )


class _Course:
    """Walks the Instruction from the top, collecting steps and working, until a step is open or the verdict falls."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.setup, self.problems = read_setup(job)
        self.order = self.setup.order if self.setup else "I"
        self.steps: list[Step] = []
        self.working: list[Figure] = []
        self.stability: list[Figure] = []
        self.reasons: list[str] = []
        self.r0_ohm: float | None = None
        self.w_zinc: float | None = None
        self.drift_mk: float | None = None
        self.extended = False
        self.calibration: results.Calibration | None = None
        self.reference_r0: dict[int, float] = {}
        self.sodium_c = self.setup.scheme.sodium_c if self.setup else None
        self.made: dict[str, tuple[str, Measurement | Comparison]] = {}
        self._measured: budget.Cycles = ()
        self.verdict = self._run()
        if stated := job.text("refusal"):
            self.verdict = "refused", tr("Legalization is refused.")
            self.reasons.append(stated)

    @cached_property
    def inputs(self) -> budget.Inputs | None:
        """Before the job's own uncertainties are put in."""
        if not (self.setup and self._measured):
            return None
        return budget.inputs(self.job, self.setup, self._measured, self.made, self.calibration)

    def _run(self) -> tuple[Verdict, str]:
        refused: tuple[Verdict, str] = ("refused", tr("Legalization is refused."))
        advice = tr("Describe the sensor and choose the reference equipment.")
        self.steps.append(Step("setup", "setup", tr("Registration"), advice, self.setup is not None))
        self._inspect()
        if self.setup is None or self._open():
            return self._incomplete()
        if self.reasons:
            return refused
        if depth := self.setup.immersion_mm:
            label = tr("Immersion") if depth >= LEAST_IMMERSION_MM else tr("Immersion, less than the usual 300 mm")
            self.working.append(Figure(label, brief(depth), "mm", "§12"))

        cycles = self._cycles_by_drift(self.setup) if self.setup.last else None
        if self._open():
            return self._incomplete()
        if self.extended:
            self._measured = ((self._observed("stability"),),)
            return "passed", tr("The certificate is extended in order {order}, without calibration.", order=self.order)
        if cycles is None:
            stable = self._anneal(self.setup)
            if self._open():
                return self._incomplete()
            if not stable:
                return refused
            cycles = FIRST_CYCLES
        self.working.append(Figure(tr("Cycles required"), str(cycles), "", "§11"))

        self._check_equipment(self.setup)
        keys = [self._cycle(self.setup, number) for number in range(1, cycles + 1)]
        if self._open():
            return self._incomplete()
        measured = tuple(tuple(map(self._observed, cycle)) for cycle in keys)
        try:
            self.calibration = results.calibrate(measured, self.setup.t_max_c)
        except InputError as error:
            return "incomplete", str(error)
        self._measured = measured
        for point, values in self.calibration.w_by_cycle.items():
            for number, w in enumerate(values, 1):
                label = tr("Cycle {number}: {what}", number=number, what=results.RATIO_NAMES[point])
                self.working.append(Figure(label, fixed(w, 8), "", {"steam": "§35", "o2": "§37"}.get(point, "§30")))
        self.working += results.characteristic(self.calibration, "I", extra_digits=3)
        for order in from_order(self.order):
            missed = results.shortcomings(self.calibration, order, self.setup.limits)
            if not missed:
                self.order = order
                return "passed", tr("The sensor qualifies as a control standard of order {order}.", order=self.order)
            self.reasons += missed
        self.order = self.setup.order
        return refused

    def conformity(self, budgets: tuple[Budget, ...], rule: str) -> tuple[Conformity, ...]:
        """W(100 °C) against §39 by the job's decision rule. The legalization itself knows no guard band."""
        if not (self.setup and self.calibration and budgets):
            return ()
        w100, least = budgets[1], self.setup.limits.number(f"w100_min_{self.order}")
        return (Conformity(w100.label, "", least, None, rule, decide(w100.value, least, None, w100.expanded, rule)),)

    def _open(self) -> bool:
        return not all(step.done for step in self.steps)

    def _incomplete(self) -> tuple[Verdict, str]:
        step = next(step for step in self.steps if not step.done)
        return "incomplete", f"{step.title}. {step.advice}"

    def _inspect(self) -> None:
        answers = {key: self.job.text(key) for key in CHECKLIST}
        advice = tr("Examine the sensor in the applicant's presence and answer each line (§4).")
        done = all(answer in ("yes", "no") for answer in answers.values())
        self.steps.append(Step("inspection", "inspection", tr("External inspection"), advice, done))
        self.reasons += [
            tr("Not met at the external inspection (§4): {requirement}.", requirement=tr(CHECKLIST[key]))
            for key, answer in answers.items()
            if answer == "no"
        ]

    def _measure(self, setup: Setup, key: str, point: str, title: str) -> Measurement:
        expected = expectation(point, setup, self.r0_ohm, self.w_zinc if point != "zn" else None)
        measurement = self._list(setup, title, measure(self.job, key, point, setup, self.order, expected))
        if measurement.done:
            if not measurement.freezes:
                self.r0_ohm = measurement.r0_ohm
            elif point == "zn":
                self.w_zinc = measurement.result_ohm / expected.r0_ohm
        return measurement

    def _list(self, setup: Setup, title: str, measurement: Measurement) -> Measurement:
        measurement = working.with_preparation(measurement, POINTS[measurement.point].t_c)
        advice = working.measurement_advice(measurement, setup)
        self.steps.append(Step(measurement.key, "measurement", title, advice, measurement.done, measurement))
        self.made[measurement.key] = title, measurement
        if measurement.done:
            decimals = resistance_decimals(measurement.expected.r0_ohm, self.order)
            self.working += working.measurement_working(title, measurement, decimals)
        return measurement

    def _compare(self, setup: Setup, key: str, point: str, title: str) -> None:
        start = gather(self.job, key, point, setup, self.r0_ohm or setup.nominal_ohm, self.reference_r0)
        found = judge(self.job, start, setup.order)
        self.steps.append(
            Step(key, "comparison", title, working.comparison_advice(found), found.done, comparison=found)
        )
        self.made[key] = title, found
        if found.done:
            self.working += working.comparison_working(title, found, resistance_decimals(setup.nominal_ohm, self.order))

    def _observed(self, key: str) -> Observation:
        made = self.made[key][1]
        if isinstance(made, Comparison):
            assert made.t_c is not None
            return Observation(key, made.point, made.result_ohm, made.t_c, bool(made.references))
        if made.point == "na":
            assert self.setup and self.sodium_c
            return Observation(key, "na", made.result_ohm, self.sodium_c, self.setup.scheme.sodium_c is None)
        return Observation(key, made.point, made.result_ohm, POINTS[made.point].t_c)

    def _check_equipment(self, setup: Setup) -> None:
        """§§21 and 24.4: each reference thermometer at the water point, then the first of them in the cells."""
        references = setup.scheme.references
        for number, reference in enumerate(references, 1):
            title = tr("Check of reference {number}", number=number)
            found = self._list(setup, title, checks.check_reference(self.job, setup, self.order, reference))
            self.reference_r0[reference.id] = found.r0_ohm if found.done else reference.r0_ohm
        for point in setup.scheme.cells:
            found = checks.check_cell(self.job, setup, self.order, point, self.reference_r0[references[0].id])
            self._list(setup, tr("Check of the cell: {point}", point=POINTS[point].name), found)
            if point == "na":
                self.sodium_c = self.sodium_c or found.t_c

    def _cycles_by_drift(self, setup: Setup) -> int | None:
        """§6 and table 3. None where the sensor has to be annealed, or the answer is not known yet."""
        assert setup.last
        measurement = self._measure(setup, "stability", setup.water, tr("Stability check"))
        if not measurement.done:
            return None
        change = measurement.r0_ohm / setup.last.r0_ohm - 1
        self.drift_mk = change / W_PER_MK
        label = tr("Change of R(0 °C) since the last calibration")
        self.stability.append(Figure(label, fixed(self.drift_mk, 2, signed=True), "mK", "§6"))
        self.working.append(Figure(label, fixed(change * setup.last.r0_ohm, 6, signed=True), "Ω", "§6.1"))
        rules = RULES[self.order]
        if not at_most(abs(self.drift_mk), setup.limits.number(f"drift_mk_{self.order}")):
            return None
        if self.order not in from_order(setup.last.order):  # its past as a lower order counts for nothing here
            return FIRST_CYCLES
        if setup.last.range not in ("both", setup.scheme.range):  # nor does a range that it was not calibrated in
            return FIRST_CYCLES
        if at_most(abs(change), rules.extension):
            choice = self.job.text("decision")
            advice = tr(
                "R(0 °C) has changed by only {drift} mK, so table 3 allows an extension without calibration.",
                drift=fixed(self.drift_mk, 2, signed=True),
            )
            done = choice in ("extend", "calibrate")
            self.steps.append(Step("decision", "decision", tr("Extend or calibrate"), advice, done))
            self.extended = choice == "extend"
        if at_most(abs(change), rules.one_cycle):
            return 1
        return 2 if at_most(abs(change), rules.two_cycles) else FIRST_CYCLES

    def _anneal(self, setup: Setup) -> bool:
        """§§7 and 8. Lowers the order to the highest that the change allows; False if none does."""
        after = []
        for number, heat in enumerate(heats(self.job, setup.t_max_c), 1):
            advice = tr(
                "Heat the sensor at about 2.5 °C/min to {t} °C, hold for {minutes} minutes, then let it cool in the "
                "furnace at no more than 2 °C/min to 50 °C or less (§8).",
                t=brief(heat.t_c),
                minutes=brief(heat.hold_min),
            )
            title = tr("Annealing at {t} °C", t=brief(heat.t_c))
            self.steps.append(Step(heat.key, "annealing", title, advice, heat.done, heat=heat))
            self.working += working.titled(title, heat.working)
            title = tr("After annealing {number}", number=number)
            after.append(self._measure(setup, f"annealed{number}", setup.water, title))
        if self._open():
            return False
        change_mk = (after[1].r0_ohm / after[0].r0_ohm - 1) / W_PER_MK
        shown = fixed(change_mk, 2, signed=True)
        self.stability.append(Figure(tr("Change of R(0 °C) on annealing"), shown, "mK", "§§7, 8"))
        for self.order in from_order(setup.order):
            limit_mk = setup.limits.number(f"annealing_mk_{self.order}")
            if at_most(abs(change_mk), limit_mk):
                return True
            self.reasons.append(
                tr(
                    "Order {order}: R(0 °C) changed by {change} mK on annealing; the limit is {limit} mK (§7.2).",
                    order=self.order,
                    change=shown,
                    limit=brief(limit_mk),
                )
            )
        return False

    def _cycle(self, setup: Setup, number: int) -> list[str]:
        """§10. Returns the keys of its steps."""
        scheme, keys = setup.scheme, []
        for place in range(min(scheme.points) - 1, max(scheme.points) + 2):
            key, point = f"cycle{number}.{place}", scheme.points.get(place, setup.water)
            way, name = "freeze" if point in WATER else scheme.way(point), POINTS[point].name
            if way == "bath":
                name = tr("Bath near {t} °C", t=fixed(POINTS[point].t_c, 0))
            elif way == "gas":
                name = tr(GASES[scheme.gas])
            title = tr("Cycle {number}: {what}", number=number, what=name)
            (self._measure if way == "freeze" else self._compare)(setup, key, point, title)
            keys.append(key)
        return keys


_courses = Last[_Course]()

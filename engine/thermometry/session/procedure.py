"""The course of the session, §§3 to 11 and 39: a pure function from the job to its steps and its outcome."""

from dataclasses import dataclass
from typing import Literal

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.outcome import Figure, Outcome, Verdict
from tripoint.engine.text import tr
from tripoint.engine.thermometry.points import POINTS
from tripoint.engine.thermometry.session import results
from tripoint.engine.thermometry.session.measurement import Measurement, expectation, measure
from tripoint.engine.thermometry.session.rules import CHECKLIST, FIRST_CYCLES, RULES, W_PER_MK, from_order
from tripoint.engine.thermometry.session.setup import Setup, read_setup

StepKind = Literal["setup", "inspection", "measurement", "annealing", "decision"]


@dataclass(frozen=True)
class Step:
    """`advice` says in one sentence what to do."""

    key: str
    kind: StepKind
    title: str
    advice: str
    done: bool
    measurement: Measurement | None = None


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

    @property
    def due(self) -> Step | None:
        if self.outcome.verdict != "incomplete":
            return None
        return next((step for step in self.steps if not step.done), None)

    def step(self, key: str) -> Step | None:
        return next((step for step in self.steps if step.key == key), None)


def assess(job: Job) -> Assessment:
    course = _Course(job)
    verdict, summary = course.run()
    if stated := job.text("refusal"):
        verdict, summary = "refused", tr("Legalization is refused.")
        course.reasons.append(stated)
    figures: list[Figure] = []
    if course.calibration:
        figures = results.characteristic(course.calibration, course.order) + results.spreads(course.calibration)
    outcome = Outcome(
        verdict=verdict,
        summary=summary,
        figures=(*figures, *course.stability),
        working=tuple(course.working),
        reasons=tuple(course.reasons),
        problems=course.problems,
    )
    order = course.order if verdict == "passed" else None
    return Assessment(
        outcome, tuple(course.steps), course.setup, order, course.calibration, course.drift_mk, course.extended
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

    def run(self) -> tuple[Verdict, str]:
        refused: tuple[Verdict, str] = ("refused", tr("Legalization is refused."))
        advice = tr("Describe the sensor and choose the reference equipment.")
        self.steps.append(Step("setup", "setup", tr("Registration"), advice, self.setup is not None))
        self._inspect()
        if self.setup is None or self._open():
            return self._incomplete()
        if self.reasons:
            return refused

        cycles = self._cycles_by_drift(self.setup) if self.setup.last else None
        if self._open():
            return self._incomplete()
        if self.extended:
            return "passed", tr("The certificate is extended in order {order}, without calibration.", order=self.order)
        if cycles is None:
            stable = self._anneal(self.setup)
            if self._open():
                return self._incomplete()
            if not stable:
                return refused
            cycles = FIRST_CYCLES
        self.working.append(Figure(tr("Cycles required"), str(cycles), "", "§11"))

        measured = [self._cycle(self.setup, number) for number in range(1, cycles + 1)]
        if self._open():
            return self._incomplete()
        try:
            self.calibration = results.calibrate(measured, self.setup.t_max_c)
        except InputError as error:
            return "incomplete", str(error)
        for point, values in self.calibration.w_by_cycle.items():
            for number, w in enumerate(values, 1):
                label = tr("Cycle {number}: {what}", number=number, what=f"W({point.title()})")
                self.working.append(Figure(label, fixed(w, 8), "", "§30"))
        self.working += results.characteristic(self.calibration, "I", extra_digits=3)
        for order in from_order(self.order):
            missed = results.shortcomings(self.calibration, order, self.setup.limits)
            if not missed:
                self.order = order
                return "passed", tr("The sensor qualifies as a control standard of order {order}.", order=self.order)
            self.reasons += missed
        self.order = self.setup.order
        return refused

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
        expected = expectation(point, setup, self.r0_ohm, self.w_zinc if point == "sn" else None)
        measurement = measure(self.job, key, point, setup, self.order, expected)
        self.steps.append(Step(key, "measurement", title, _advice(measurement, setup), measurement.done, measurement))
        if measurement.done:
            if not measurement.freezes:
                self.r0_ohm = measurement.r0_ohm
            elif point == "zn":
                self.w_zinc = measurement.result_ohm / expected.r0_ohm
            self.working += _measurement_working(title, measurement)
        return measurement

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
        heats = (
            (650.0 if setup.t_max_c >= 630 else setup.t_max_c, 30),
            (min(450.0, setup.t_max_c), 60),
        )
        after = []
        for number, (t_c, minutes) in enumerate(heats, 1):
            key = f"annealing{number}"
            advice = tr(
                "Heat the sensor at about 2.5 °C/min to {t} °C, hold for {minutes} minutes, then let it cool in the "
                "furnace at no more than 2 °C/min to 50 °C or less (§8).",
                t=brief(t_c),
                minutes=minutes,
            )
            title = tr("Annealing at {t} °C", t=brief(t_c))
            self.steps.append(Step(key, "annealing", title, advice, bool(self.job.text(f"{key}.done"))))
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

    def _cycle(self, setup: Setup, number: int) -> list[Measurement]:
        """§10.1."""
        return [
            self._measure(
                setup,
                f"cycle{number}.{place}",
                point,
                tr("Cycle {number}: {what}", number=number, what=POINTS[point].name),
            )
            for place, point in enumerate((setup.water, "zn", setup.water, "sn", setup.water), 1)
        ]


def _advice(measurement: Measurement, setup: Setup) -> str:
    if measurement.r_ohm is not None:
        return (
            tr("This measurement is finished.") if measurement.done else tr("Look at the readings, then accept them.")
        )
    if not measurement.freezes:
        return tr(
            "Immerse the sensor, let it settle for {wait} minutes, then take five pairs of readings at {current} mA.",
            wait=brief(setup.wait_s / 60),
            current=brief(setup.current_ma),
        )
    return tr(
        "With the sensor in the crucible, melt the metal (never above {top} °C), hold it 10 °C above its freezing "
        "point for 15 minutes, cool it at no more than 1 °C/min, and read at {current} mA through the freeze (§19).",
        top={"zn": 450, "sn": 263}[measurement.point],
        current=brief(setup.current_ma),
    )


def _measurement_working(title: str, measurement: Measurement) -> list[Figure]:
    label = tr("{title}, mean of {count} readings", title=title, count=len(measurement.used))
    lines = [Figure(label, fixed(measurement.result_ohm - measurement.correction_ohm, 7), "Ω", "§31.1")]
    if measurement.correction_ohm:
        correction = fixed(measurement.correction_ohm, 7, signed=True)
        lines.append(Figure(tr("{title}, bridge correction", title=title), correction, "Ω", "§31.1"))
    if measurement.analysis and (stretch := measurement.analysis.plateau):
        label = tr(
            "{title}, marked plateau of {minutes} min" if measurement.marked_s else "{title}, plateau of {minutes} min",
            title=title,
            minutes=fixed(stretch.duration_s / 60, 1),
        )
        lines.append(Figure(label, fixed(stretch.range_mk, 2), "mK", "§20.1"))
    return lines

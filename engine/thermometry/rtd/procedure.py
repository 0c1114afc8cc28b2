"""Verifying a batch by Instruction no. 6: from a job's entries to each sensor's verdict, and what is due next."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import partial
from statistics import fmean

from msgspec import structs

from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.outcome import Figure, Outcome, Verdict
from tripoint.engine.text import tr
from tripoint.engine.thermometry.memory import Last, but_budget, of_step, remembering
from tripoint.engine.thermometry.rtd import judging, results, rules, sheets
from tripoint.engine.thermometry.rtd.entries import Entries
from tripoint.engine.thermometry.rtd.judging import Judgement
from tripoint.engine.thermometry.rtd.results import PointResult, Run
from tripoint.engine.thermometry.rtd.sensors import Sensor, read_sensors
from tripoint.engine.thermometry.rtd.series import Series, reduce_sheet
from tripoint.engine.thermometry.rtd.setup import Point, Setup, read_setup
from tripoint.engine.thermometry.rtd.working import working
from tripoint.engine.uncertainty.budget import Curve, Model
from tripoint.engine.uncertainty.conformity import chosen_rule
from tripoint.engine.uncertainty.sources import as_edited

AGEING_KEYS = ("ageing.t_c", "ageing.hours")


@dataclass(frozen=True)
class Batch:
    """`series` are all the sheets, in the order of the work. `due` is setup, sensors, ageing, budget, or a sheet's key;
    it is empty when the batch is finished. `aged` says whether the ageing, if one is needed, has been entered."""

    outcome: Outcome
    due: str = ""
    setup: Setup | None = None
    series: dict[str, Series] = field(default_factory=dict)
    judgements: tuple[Judgement, ...] = ()
    aged: bool = True

    def runs(self, sensor: Sensor, point: Point) -> list[Run]:
        assert self.setup
        return _runs(self.setup, self.series, sensor, point)


@dataclass(frozen=True, eq=False)
class _Measured:
    """A batch before its budgets. `models` are made when first needed, by the sensor's row and the point's key."""

    setup: Setup | None
    problems: dict[str, str]
    judged: tuple[Judgement, ...] = ()
    series: dict[str, Series] = field(default_factory=dict)
    aged: bool = True
    models: dict[tuple[int, str], Model] = field(default_factory=dict)


_measured, _sheets, _batches = Last[_Measured](), Last[Series](), Last[Batch]()
_working = Last[tuple[Figure, ...]]()


def assess(job: Job, *, budgets: bool = True) -> Batch:
    """Without `budgets`, the uncertainty is worked out only if the decision rule needs it; nor is there a working."""
    whole = budgets or chosen_rule(job) != "simple"
    return _batches.get((job, whole), lambda: _assess(job, whole))


def _assess(job: Job, whole: bool) -> Batch:
    found = _measured.get(but_budget(job), lambda: _reduce(job))
    if (setup := found.setup) is None:
        outcome = Outcome(verdict="incomplete", summary=tr("Complete the set-up."), problems=found.problems)
        return Batch(outcome, "setup")
    judgements = tuple(_judge(job, setup, judgement, found, whole) for judgement in found.judged)
    due, summary = _next_step(setup, judgements, found.series, found.aged)
    outcome = _outcome(setup, judgements, found.series, summary, found.problems)
    if whole:
        lines = _working.get(found, lambda: tuple(n for each in judgements for n in working(setup, each, found.series)))
        stated = tuple(one for each in judgements for one in judging.statements(setup, each, chosen_rule(job)))
        outcome = structs.replace(outcome, working=lines, conformity=stated)
    return Batch(outcome, due, setup, found.series, judgements, found.aged)


def _reduce(job: Job) -> _Measured:
    setup, problems = read_setup(job)
    if setup is None:
        return _Measured(None, problems)
    read, series = Entries(job), dict[str, Series]()
    judged = [
        Judgement(sensor, "rejected" if sensor.faults and sensor.ready else "open", reasons=sensor.faults)
        for sensor in read_sensors(read, setup)
    ]
    if setup.ageing and _in_test(judged):
        judged = _age(read, setup, judged, series)
    if tested := _in_test(judged):
        _measure(job, setup, tested, series)
    for one in series.values():
        read.problems |= one.problems
    with_points = tuple(_with_points(setup, judgement, series) for judgement in judged)
    return _Measured(setup, read.problems, with_points, series, read.sound(*AGEING_KEYS))


def _in_test(judged: list[Judgement]) -> list[Sensor]:
    return [each.sensor for each in judged if each.sensor.serial and not each.reasons]


def _age(read: Entries, setup: Setup, judged: list[Judgement], series: dict[str, Series]) -> list[Judgement]:
    t_c, tested = rules.AGEING_FACTOR * setup.high_c, _in_test(judged)
    why = tr("§10.1 asks for {t} °C.", t=brief(t_c))
    read.number(AGEING_KEYS[0], round(t_c * (1 - rules.AGEING_SLACK)), round(t_c * (1 + rules.AGEING_SLACK)), why)
    read.number(AGEING_KEYS[1], rules.AGEING_HOURS, 100, "(§10.1)")
    for key in (sheets.BEFORE, sheets.AFTER):
        series[key] = reduce_sheet(read.job, setup, sheets.ageing_sheet(setup, key, tested))

    def after_ageing(judgement: Judgement) -> Judgement:
        sensor = judgement.sensor
        if not all(one.counts_for(sensor.row) for one in series.values()) or not read.sound(*AGEING_KEYS):
            return judgement
        before, after = (fmean(results.at_point_ohm(setup, sensor, Run(one))) for one in series.values())
        reasons = judging.instability(setup, before, after)
        return Judgement(
            sensor, "rejected" if reasons and sensor.ready else "open", (), (before, after), reasons=reasons
        )

    return list(map(after_ageing, judged))


def _measure(job: Job, setup: Setup, tested: list[Sensor], series: dict[str, Series]) -> None:
    for point in (point for point in setup.points if point.medium == "freezing"):
        own = reduce_sheet(job, setup, sheets.determination_sheet(setup, point))
        series[own.sheet.key] = own
    for cycle in range(1, setup.cycles + 1):
        for point in setup.points:
            sheet = sheets.cycle_sheet(setup, point, cycle, tested)
            work = partial(reduce_sheet, job, setup, sheet, found := series.get(f"{point.key}.own"))
            series[sheet.key] = _sheets.get((of_step(job, sheet.key), setup, sheet, found), work, sheet.key)


def _runs(setup: Setup, series: dict[str, Series], sensor: Sensor, point: Point) -> list[Run]:
    runs = (
        Run(series[f"{point.key}.{cycle}"], series[f"zero.{cycle}"] if point.medium == "steam" else None)
        for cycle in range(1, setup.cycles + 1)
    )
    return [run for run in runs if all(one.counts_for(sensor.row) for one in (run.series, run.zero) if one)]


def _with_points(setup: Setup, judgement: Judgement, series: dict[str, Series]) -> Judgement:
    sensor = judgement.sensor
    if judgement.reasons or not sensor.serial or not sensor.ready:
        return judgement
    runs = (_runs(setup, series, sensor, point) for point in sorted(setup.points, key=lambda point: point.t_c))
    return replace(judgement, points=tuple(results.point_result(setup, sensor, found) for found in runs if found))


def _judge(job: Job, setup: Setup, judgement: Judgement, found: _Measured, budgeted: bool) -> Judgement:
    sensor, rule = judgement.sensor, chosen_rule(job)

    def with_budget(result: PointResult) -> PointResult:
        """It has one once all its series are there."""
        if len(result.series_ohm) < setup.cycles:
            return result
        if (place := (sensor.row, result.point.key)) not in found.models:
            runs = _runs(setup, found.series, sensor, result.point)
            found.models[place] = remembering(results.unedited_model(setup, sensor, runs), {})
        model = replace(model := found.models[place], sources=as_edited(job, model.sources))
        return replace(result, budget=model.budget(f"{sensor.serial}: R({result.point.title})", "Ω"))

    if budgeted and judgement.points:
        judgement = replace(judgement, points=tuple(map(with_budget, judgement.points)))
    measured = [len(result.series_ohm) for result in judgement.points] == [setup.cycles] * len(setup.points)
    aged = found.aged and (judgement.ageing_ohm or not setup.ageing)
    decidable = rule == "simple" or all(result.expanded_k for result in judgement.points)
    return judging.classified(setup, judgement, rule) if measured and aged and decidable else judgement


def _next_step(
    setup: Setup, judgements: tuple[Judgement, ...], series: dict[str, Series], aged: bool
) -> tuple[str, str]:
    if not judgements:
        return "sensors", tr("List the sensors of the batch, with their inspection and insulation.")
    if waiting := [each.sensor for each in judgements if not each.sensor.ready]:
        return "sensors", tr("Complete row {row} of the list of sensors.", row=waiting[0].row)
    for key, one in series.items():
        if key == sheets.AFTER and not aged:
            text = tr("Age the sensors for 4 h at {t} °C, and enter that (§10).")
            return "ageing", text.format(t=brief(rules.AGEING_FACTOR * setup.high_c))
        if not one.done:
            return key, " ".join([tr("Measure: {sheet}.", sheet=one.sheet.title), *one.faults])
    if any(each.state == "open" for each in judgements):
        return "budget", tr("The decision rule has a guard band, so complete the uncertainty budget.")
    return "", ""


def _outcome(
    setup: Setup, judgements: tuple[Judgement, ...], series: dict[str, Series], due: str, problems: dict[str, str]
) -> Outcome:
    passed = sum(each.state == "passed" for each in judgements)
    verdict: Verdict = "incomplete" if due else "passed" if passed else "refused"
    ranked = sorted(judgements, key=lambda each: (*setup.classes, None).index(each.grade))
    counts = Counter(each.verdict for each in ranked)
    done = tr("Passed: {passed} of {count}.", passed=passed, count=len(judgements))
    budgets = [result.budget for each in judgements for result in each.points if result.budget]
    return Outcome(
        verdict=verdict,
        summary=due or f"{done}   " + " · ".join(f"{name}: {count}" for name, count in counts.items()),
        figures=tuple(Figure(each.sensor.serial, each.verdict, "", "§22") for each in judgements),
        reasons=tuple(_doubts(setup, judgements, series)),
        problems=problems,
        budgets=tuple(budgets),
        curve=_largest_uncertainty(judgements),
    )


def _doubts(setup: Setup, judgements: tuple[Judgement, ...], series: dict[str, Series]) -> list[str]:
    """What the technician should look at, though it keeps no document from being issued."""
    doubts = []
    if coarse := [one.sheet.title for one in series.values() if one.coarse and one.done]:
        doubts.append(tr("§15.3 asks for six digits, or five under 100 Ω. See: {sheets}.", sheets="; ".join(coarse)))
    for judgement, result in ((each, result) for each in judgements for result in each.points):
        values = result.series_ohm.values()
        if (apart_k := (max(values) - min(values)) / result.slope_ohm_per_k) > setup.limits.number("spread_k"):
            facts = {"serial": judgement.sensor.serial, "point": result.point.title, "apart": fixed(apart_k, 3)}
            doubts.append(tr("{serial}: its series at {point} differ by {apart} °C.", **facts))
    steam = [each.at("hundred") for each in judgements if setup.points[0].medium == "steam"]
    if budget := next((result.budget for result in steam if result and result.budget), None):
        parts = [part.contribution or 0.0 for part in budget.components if part.source.key in results.OF_TEMPERATURE]
        if (error_k := 2 * sum(part**2 for part in parts) ** 0.5 / setup.slope(100.0)) > rules.STEAM_ERROR_K:
            text = tr("The steam's temperature is uncertain by {u} °C; §15.2 allows 0.05 °C.")
            doubts.append(text.format(u=fixed(error_k, 3)))
    return doubts


def _largest_uncertainty(judgements: tuple[Judgement, ...]) -> Curve | None:
    largest: dict[float, float] = {}
    for result in (result for each in judgements for result in each.points):
        if result.expanded_k is None:
            return None
        largest[result.point.t_c] = max(largest.get(result.point.t_c, 0.0), result.expanded_k)
    return Curve("t, °C", tr("Largest U, °C"), tuple(largest), tuple(largest.values())) if largest else None

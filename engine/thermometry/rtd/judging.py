"""A sensor's best class, or the reasons to reject it (§§10, 22 and 24.2)."""

from dataclasses import dataclass, replace
from typing import Literal

from tripoint.engine.numbers import at_most, fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.rtd.classes import ToleranceClass
from tripoint.engine.thermometry.rtd.results import PointResult
from tripoint.engine.thermometry.rtd.sensors import Sensor
from tripoint.engine.thermometry.rtd.setup import Setup
from tripoint.engine.uncertainty.conformity import Conformity, Decision, decide


@dataclass(frozen=True)
class Judgement:
    """`ageing_ohm` is R0 before and after ageing. `reasons` explain a rejection, or why the class is not better.

    A `conditional` class is met, but by less than U.
    """

    sensor: Sensor
    state: Literal["open", "passed", "rejected"] = "open"
    points: tuple[PointResult, ...] = ()
    ageing_ohm: tuple[float, float] | None = None
    grade: ToleranceClass | None = None
    conditional: bool = False
    reasons: tuple[str, ...] = ()

    def at(self, key: str) -> PointResult | None:
        return next((result for result in self.points if result.point.key == key), None)

    @property
    def ratio(self) -> float | None:
        r100, r0 = self.at("hundred"), self.at("zero")
        return r100.r_ohm / r0.r_ohm if r100 and r0 else None

    @property
    def change_ohm(self) -> float | None:
        """ΔR0, without its sign as in annex 3."""
        return abs(self.ageing_ohm[1] - self.ageing_ohm[0]) if self.ageing_ohm else None

    @property
    def verdict(self) -> str:
        if self.grade:
            return tr("Class {name}, conditionally" if self.conditional else "Class {name}", name=self.grade.name)
        return tr("Rejected") if self.state == "rejected" else tr("Not finished")


def instability(setup: Setup, before_ohm: float, after_ohm: float) -> tuple[str, ...]:
    """§10: the reason to reject a sensor after its ageing, if there is one."""
    change, limit = abs(after_ohm - before_ohm), setup.limits.number("ageing_pct") / 100 * setup.r0_ohm
    if at_most(change, limit):
        return ()
    text = tr("It is unstable: ageing changed R0 by {change} Ω, and the limit is {limit} Ω (§10).")
    change_text, limit_text = _apart(change, limit, 3)
    return (text.format(change=change_text, limit=limit_text),)


def _apart(value: float, limit: float, decimals: int) -> tuple[str, str]:
    """Both with as many decimals as it takes to tell them apart, so that a reason never reads “0.150 exceeds 0.150”."""
    enough = next((n for n in range(decimals, 8) if fixed(abs(value), n) != fixed(limit, n)), decimals)
    return fixed(value, enough), fixed(limit, enough)


def decision_at(result: PointResult, grade: ToleranceClass, rule: str) -> Decision | None:
    tolerance_k = grade.tolerance_k(result.point.t_c)
    assert tolerance_k is not None, "a class that does not cover every point is barred"
    return decide(round(result.deviation_k, 9), -tolerance_k, tolerance_k, result.expanded_k, rule)


def statements(setup: Setup, judgement: Judgement, rule: str) -> list[Conformity]:
    """Each point of a measured sensor against its class or, if it has none, against the last acceptable one."""
    grade, found = judgement.grade or setup.acceptable[-1], []
    for result in judgement.points if judgement.state != "open" else ():
        tolerance_k = round(grade.tolerance_k(result.point.t_c) or 0.0, 9)
        facts = {"serial": judgement.sensor.serial, "point": result.point.title, "name": grade.name}
        label = tr("{serial}: deviation at {point}, class {name}", **facts)
        found.append(Conformity(label, "°C", -tolerance_k, tolerance_k, rule, decision_at(result, grade, rule)))
    return found


def shortfalls(setup: Setup, judgement: Judgement, grade: ToleranceClass, rule: str) -> list[str]:
    """Why a sensor with all its results does not have the class; nothing if it has."""
    if barred := setup.barred(grade):
        return [barred]
    found = []
    for result in sorted(judgement.points, key=lambda result: result.point.t_c):
        if (decision := decision_at(result, grade, rule)) in ("pass", "conditional pass"):
            continue
        tolerance_k = grade.tolerance_k(result.point.t_c) or 0.0
        deviation, tolerance = _apart(result.deviation_k, tolerance_k, 3)
        text = tr("At {point} it deviates by {deviation} °C; class {name} allows ±{tolerance} °C.")
        found.append(text.format(point=result.point.title, deviation=deviation, name=grade.name, tolerance=tolerance))
        if abs(result.deviation_k) <= tolerance_k:
            found[-1] += " " + tr("The guard band takes {u} °C off that.", u=fixed(result.expanded_k or 0.0, 3))
        elif decision == "conditional fail":
            found[-1] += " " + tr("The excess is less than U: a conditional fail.")
    nominal, ratio = setup.nominal_ohm(100.0) / setup.r0_ohm, judgement.ratio
    assert ratio is not None
    if not at_most(abs(ratio - nominal), grade.ratio):
        deviation, tolerance = _apart(ratio - nominal, grade.ratio, 4)
        text = tr("R100/R0 deviates by {deviation}; class {name} allows ±{tolerance} (§22).")
        found.append(text.format(deviation=deviation, name=grade.name, tolerance=tolerance))
    return found


def classified(setup: Setup, judgement: Judgement, rule: str) -> Judgement:
    """The best class that is met. The reasons are those of the class above it, or of the last acceptable one."""
    reasons: list[str] = []
    for grade in setup.classes[: setup.classes.index(setup.acceptable[-1]) + 1]:
        if not (found := shortfalls(setup, judgement, grade, rule)):
            conditional = any(decision_at(result, grade, rule) != "pass" for result in judgement.points)
            return replace(judgement, state="passed", grade=grade, conditional=conditional, reasons=tuple(reasons))
        reasons = found
    return replace(judgement, state="rejected", reasons=tuple(reasons))

"""The purity criteria of ITS-90 (§3.3), judged by the job's decision rule."""

from collections.abc import Callable
from dataclasses import dataclass

from tripoint.engine.limits import LimitSet
from tripoint.engine.numbers import fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.reference import w_at
from tripoint.engine.thermometry.its90.session.results import Calibration
from tripoint.engine.uncertainty.conformity import Conformity, decide

_LIMITS = {"ga": "w_ga_min", "hg": "w_hg_max", "ag": "w_ag_min"}


@dataclass(frozen=True)
class Purity:
    """`met` is None where the rule needs a U that is missing. With `either`, gallium or mercury alone was enough."""

    criteria: tuple[Conformity, ...]
    met: bool | None
    either: bool


def passes(criterion: Conformity) -> bool:
    return criterion.decision in ("pass", "conditional pass")


def judge(calibration: Calibration, limits: LimitSet, rule: str, expanded: Callable[[str], float | None]) -> Purity:
    """Where neither gallium nor mercury was measured, W(Ga) comes from the coefficients. `expanded` gives U of W."""

    def criterion(point: str) -> Conformity:
        nominal_c, limit = POINTS[point].t_c, limits.number(_LIMITS[point])
        if realized := calibration.realized.get(point):
            ratio, note = realized.ratio, ""
            w = 1 + (ratio.w - 1) * (w_at(nominal_c) - 1) / (w_at(ratio.t_c) - 1)
        else:
            w, note = calibration.sensor.w(nominal_c), f" ({tr('from the coefficients')})"
        low, high = (None, limit) if point == "hg" else (limit, None)
        label = f"W({POINTS[point].symbol}) = {fixed(w, 7)}{note}"
        return Conformity(label, "", low, high, rule, decide(w, low, high, expanded(point), rule))

    pair = [criterion(point) for point in ("ga", "hg") if point in calibration.realized] or [criterion("ga")]
    silver = [criterion("ag")] if 6 in calibration.sensor.subranges else []
    needed = min(len(pair), round(limits.number("purity_criteria")))
    met = sum(map(passes, pair)) >= needed and all(map(passes, silver))
    decided = all(each.decision for each in (*pair, *silver))
    return Purity((*pair, *silver), met if decided else None, needed < len(pair))

"""What the set-up says about a batch: its sensors' type, the tests that are due, and the temperatures."""

from dataclasses import dataclass
from functools import lru_cache

from tripoint.engine.equipment import equipment_kinds
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.limits import LimitSet, default_limits
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.rtd import rules
from tripoint.engine.thermometry.rtd.classes import FAMILIES, LIMIT_SETS, ToleranceClass, classes_of, families_of
from tripoint.engine.thermometry.rtd.curves import CURVES, RtdCurve
from tripoint.engine.thermometry.rtd.entries import Entries
from tripoint.engine.thermometry.rtd.references import Meter, Reference, meter_of, reference_of, references_for

VERIFICATIONS = {"first": mark("First"), "periodic": mark("Periodic")}
METHODS = {"bridge": mark("Bridge or resistance meter"), "compensator": mark("Compensator")}
WIRES = ("2", "3", "4")
ANY_CLASS = "any"
MEDIA = {
    "ice": mark("Ice of distilled water"),
    "tap_ice": mark("Ice of tap water"),
    "steam": mark("Steam"),
    "bath": mark("Bath or furnace"),
    "freezing": mark("Secondary freezing point"),
    "boiling": mark("Secondary boiling point"),
}
OTHER_POINTS = tuple(f"p{number}" for number in range(1, 9))
MEDIA_OF = {"zero": ("ice", "tap_ice", "bath"), "hundred": ("steam", "bath")} | dict.fromkeys(
    OTHER_POINTS, ("bath", "freezing", "boiling")
)


@dataclass(frozen=True)
class Point:
    """A temperature of the test, on the curve's scale. Only ice of distilled water needs no `reference`."""

    key: str
    t_c: float
    medium: str
    reference: Reference | None

    @property
    def title(self) -> str:
        return f"{brief(self.t_c)} °C"


@dataclass(frozen=True)
class Setup:
    """`points` are in the order of §11.1: 100 °C, 0 °C, the others. `classes` are the family's, best first."""

    first: bool
    curve: RtdCurve
    r0_ohm: float
    low_c: float
    high_c: float
    wires: int
    family: str
    classes: tuple[ToleranceClass, ...]
    wanted: str
    strength: bool
    multiple: bool
    hot_insulation: bool
    meter: Meter
    current_ma: float
    cycles: int
    measurements: int
    points: tuple[Point, ...]
    limits: LimitSet

    @property
    def ageing(self) -> bool:
        return self.first and self.high_c > rules.AGEING_ABOVE_C

    @property
    def zero(self) -> Point:
        return self.points[1]

    @property
    def family_name(self) -> str:
        return tr(FAMILIES[self.family].label)

    def nominal_ohm(self, t_c: float) -> float:
        return _nominal(self.curve, self.r0_ohm, t_c)[0]

    def slope(self, t_c: float) -> float:
        return _nominal(self.curve, self.r0_ohm, t_c)[1]

    def series_text(self, r_ohm: float, *, signed: bool = False) -> str:
        return fixed(r_ohm, rules.series_decimals(self.r0_ohm), signed=signed)

    def mean_text(self, r_ohm: float, *, signed: bool = False) -> str:
        return fixed(r_ohm, rules.certificate_decimals(self.r0_ohm, self.curve.metal) + 1, signed=signed)

    def certified_text(self, r_ohm: float, *, signed: bool = False) -> str:
        return fixed(r_ohm, rules.certificate_decimals(self.r0_ohm, self.curve.metal), signed=signed)

    def barred(self, grade: ToleranceClass) -> str:
        """Why no sensor of this batch can have the class, whatever it reads; empty if one can."""
        if self.wires == 2 and grade.name in FAMILIES[self.family].not_for_two_wires:
            return tr("Class {name} is not open to two-wire sensors.", name=grade.name)
        if not all(grade.covers(point.t_c) for point in self.points):
            facts = {"name": grade.name, "low": brief(grade.low_c), "high": brief(grade.high_c)}
            return tr("Class {name} holds only from {low} °C to {high} °C.", **facts)
        return ""

    @property
    def acceptable(self) -> list[ToleranceClass]:
        """The classes that a sensor may be given, best first."""
        names = [grade.name for grade in self.classes]
        down_to = names.index(self.wanted) + 1 if self.wanted in names else len(names)
        return [grade for grade in self.classes[:down_to] if not self.barred(grade)]


def curves_of(procedure: str) -> dict[str, RtdCurve]:
    return {name: curve for name, curve in CURVES.items() if LIMIT_SETS[curve.metal] == procedure}


def read_setup(job: Job) -> tuple[Setup | None, dict[str, str]]:
    """The set-up or, while it is incomplete, the problem with each entry."""
    read, curves = Entries(job), curves_of(job.procedure)
    first, name = read.choice("verification", VERIFICATIONS) == "first", read.choice("curve", curves)
    curve = curves.get(name) or next(iter(curves.values()))
    r0_ohm = read.number("r0_ohm", 1, 10_000)
    low_c = read.number("low_c", curve.low_c, 0)
    high_c = read.number("high_c", 100, curve.high_c, tr("Every sensor is tested at 100 °C."))
    wires = read.choice("wires", WIRES)
    families = families_of(name)
    family = read.choice("family", families, next(iter(families), ""))
    wanted = read.choice("class", (ANY_CLASS, *(families[family].names if family in families else ())), ANY_CLASS)
    method = read.choice("method", METHODS)
    current_ma = read.number("current_ma", 0.001, rules.LARGEST_CURRENT_MA, "(§12)")
    cycles = read.count("cycles", rules.LEAST_SERIES, 6, "(§11.2)")
    span = (low_c, high_c) if read.sound("low_c", "high_c") else (curve.low_c, curve.high_c)
    points = _points(read, curve, span, first)
    in_bath = any(point.medium == "bath" for point in points)
    measurements = read.count("measurements", rules.LEAST_MEASUREMENTS, 6, "(§23.1)") if in_bath else 0
    _conditions(read, first and high_c > rules.AGEING_ABOVE_C)
    try:
        meter = meter_of(job, method if method in METHODS else "bridge")
    except InputError as error:
        read.problems["equipment"] = str(error)
    if read.problems:
        return None, read.problems
    limits = job.header.limits or default_limits(job.procedure)
    setup = Setup(
        first=first,
        curve=curve,
        r0_ohm=r0_ohm,
        low_c=low_c,
        high_c=high_c,
        wires=int(wires),
        family=family,
        classes=classes_of(family, limits),
        wanted=wanted,
        strength=bool(job.text("new")),
        multiple=bool(job.text("multiple")),
        hot_insulation=bool(job.text("hot_insulation")),
        meter=meter,
        current_ma=current_ma,
        cycles=cycles,
        measurements=measurements,
        points=points,
        limits=limits,
    )
    problems = _conflicts(setup)
    return (None if problems else setup), problems


def _points(read: Entries, curve: RtdCurve, span: tuple[float, float], first: bool) -> tuple[Point, ...]:
    temperatures = {"hundred": 100.0, "zero": 0.0}
    for key in (key for key in OTHER_POINTS if read.job.text(f"{key}.t_c")):
        t_c = read.number(f"{key}.t_c", *span, tr("That is the sensors' range."))
        if read.sound(f"{key}.t_c") and t_c in temperatures.values():
            read.problems[f"{key}.t_c"] = tr("This temperature is in the list already.")
        temperatures[key] = t_c
    if first and len(temperatures) < 3:
        read.problems["p1.t_c"] = tr("A first verification needs a third temperature (§2).")
    points = []
    for key, t_c in temperatures.items():
        medium, reference = read.choice(f"{key}.medium", MEDIA_OF[key], MEDIA_OF[key][0]), None
        if medium != "ice":
            offered = references_for(read.job, medium)
            chosen = read.choice(f"{key}.by", offered, next(iter(offered)) if len(offered) == 1 else "")
            if not offered:
                read.problems[f"{key}.by"] = tr("Tick what measures this temperature under “Reference equipment”.")
            elif chosen in offered:
                reference = reference_of(read, offered[chosen], curve.scale, f"{key}.by")
        points.append(Point(key, t_c, medium, reference))
    return tuple(points)


def _conditions(read: Entries, ageing: bool) -> None:
    job = read.job
    read.number("room_c", *rules.ROOM_C, "(§13.2)")
    read.number("depth_cm", rules.LEAST_DEPTH_CM, 200, "(§15.1)")
    if job.text("hot_insulation"):
        read.number("hot_insulation.hours", rules.HOT_INSULATION_HOURS, 100, "(§9)")
    if not job.text("equipment_fit"):
        read.problems["equipment_fit"] = tr("Confirm this before measuring.")
    needed = {"megohmmeter": True, "strength_tester": bool(job.text("new")), "furnace": ageing}
    if lacking := [
        tr(equipment_kinds()[kind].label) for kind, due in needed.items() if due and not job.equipment(kind)
    ]:
        read.problems["equipment"] = tr("Still to be ticked (§§3 to 5): {kinds}.", kinds="; ".join(lacking))


def _conflicts(setup: Setup) -> dict[str, str]:
    problems = {}
    hottest = max(setup.points, key=lambda point: point.t_c)
    power_mw = setup.current_ma**2 * setup.nominal_ohm(hottest.t_c) / 1000
    if not at_most(power_mw, rules.LARGEST_POWER_MW):
        text = tr("At {point} this gives {power} mW in a sensor; §12 allows 1 mW.")
        problems["current_ma"] = text.format(point=hottest.title, power=fixed(power_mw, 3))
    if not setup.acceptable:
        problems["class"] = setup.barred(next((c for c in setup.classes if c.name == setup.wanted), setup.classes[-1]))
    return problems


@lru_cache(maxsize=64)  # asked for each cell of each sheet
def _nominal(curve: RtdCurve, r0_ohm: float, t_c: float) -> tuple[float, float]:
    return curve.resistance_ohm(t_c, r0_ohm), curve.slope_ohm_per_k(t_c, r0_ohm)

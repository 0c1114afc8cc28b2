"""What the registration says about an ITS-90 calibration, and how each of its points is realized.

subrange.8      "yes" for each sub-range chosen
extra.ga        "yes" for each point measured beyond those that they need
cell.zn.way     freeze, melt or steady; then .depth_mm, .pressure_kpa and .t_c, which overrule the cell's record
"""

from dataclasses import dataclass

from msgspec import structs

from tripoint.engine.equipment import Equipment
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.limits import default_limits
from tripoint.engine.numbers import brief, parse_number
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.its90.points import POINTS, STANDARD_PA
from tripoint.engine.thermometry.its90.subranges import SUBRANGES, points_of
from tripoint.engine.thermometry.session.entries import Reader
from tripoint.engine.thermometry.session.meter import read_meter
from tripoint.engine.thermometry.session.setup import Setup, check_channels

LIMIT_SET = "its90"
CELL_KINDS = ("its90_cell", "cell")
WAYS = {"freeze": mark("Freeze"), "melt": mark("Melt"), "steady": mark("Steady readings")}
CONDITIONS = {"depth_mm": (0.0, 1000.0), "pressure_kpa": (10.0, 300.0), "t_c": (-273.15, 1000.0)}
METER_KINDS = ("bridge", "ratio")
_MOST_CYCLES = 5
_LEAST_POWER_RATIO = 1.5  # closer currents magnify the noise more than they remove self-heating


@dataclass(frozen=True, kw_only=True)
class Its90Setup(Setup):
    """`points` are measured in this order, each followed by water, in each of the `cycles`.

    `w_ga` only narrows the search for a plateau.
    """

    subranges: tuple[int, ...]
    points: tuple[str, ...]
    second_ma: float | None
    w_ga: float | None
    cycles: int = 1


@dataclass(frozen=True)
class Cell:
    """How one point is realized. `t_c` is its temperature at the liquid's surface and at 101.325 kPa."""

    point: str
    way: str
    t_c: float
    depth_mm: float
    pressure_kpa: float | None
    record: Equipment | None

    @property
    def head_k(self) -> float:
        return POINTS[self.point].offset_k(self.depth_mm / 1000)

    @property
    def pressure_k(self) -> float:
        return POINTS[self.point].offset_k(0.0, 1000 * self.pressure_kpa if self.pressure_kpa else STANDARD_PA)


def chosen_subranges(job: Job) -> tuple[int, ...]:
    return tuple(number for number in SUBRANGES if job.text(f"subrange.{number}"))


def spare_points(subranges: tuple[int, ...]) -> list[str]:
    """Points that may be added: those within the range, as a check, and gallium and mercury for the purity."""
    needed, forms = points_of(subranges), [SUBRANGES[number] for number in subranges]
    return [
        key
        for key, point in POINTS.items()
        if key not in (*needed, "tpw") and any(key in ("ga", "hg") or f.low_c <= point.t_c <= f.high_c for f in forms)
    ]


def read_setup(job: Job) -> tuple[Its90Setup | None, dict[str, str]]:
    """The set-up or, while it is incomplete, the problem with each entry."""
    reader = Reader(job)
    subranges, problems = chosen_subranges(job), reader.problems
    if not subranges:
        problems["subranges"] = tr("Choose at least one sub-range.")
    nominal_ohm, wait_min = reader.number("sensor.nominal_ohm", 0.1, 1000), reader.number("wait_min", 1, 600)
    current_ma, second_ma = reader.number("current_ma", 0.01, 20), reader.optional("second_ma", 0.01, 30)
    if current_ma and second_ma and 1 / _LEAST_POWER_RATIO < (second_ma / current_ma) ** 2 < _LEAST_POWER_RATIO:
        problems["second_ma"] = tr("The currents are too close. √2 times the first one is usual.")
    w_ga = reader.optional("sensor.w_ga", 1.113, 1.1183)
    cycles = reader.optional("cycles", 1, _MOST_CYCLES) or 1
    if cycles % 1:
        problems["cycles"] = tr("Enter a whole number.")
    check_channels(reader)
    meter = read_meter(reader, METER_KINDS)
    if not job.equipment("bridge"):
        problems["equipment"] = tr("Choose the bridge or resistance meter used.")
    if problems:
        return None, problems
    limits = job.header.limits or default_limits(LIMIT_SET)
    wanted = {*points_of(subranges), *(key for key in spare_points(subranges) if job.text(f"extra.{key}"))}
    points = tuple(key for key in reversed(POINTS) if key in wanted)
    setup = Its90Setup(
        order="I",
        water="tpw",
        nominal_ohm=nominal_ohm,
        t_max_c=max(POINTS[key].t_c for key in (*points, "tpw")),
        wait_s=60 * wait_min,
        current_ma=current_ma,
        w100=None,
        last=None,
        limits=structs.replace(limits, values=default_limits(LIMIT_SET).values | limits.values),
        subranges=subranges,
        points=points,
        second_ma=second_ma,
        w_ga=w_ga,
        meter=meter,
        cycles=int(cycles),
    )
    return setup, {}


def cell_records(job: Job, point: str) -> list[Equipment]:
    return [record for kind in CELL_KINDS for record in job.equipment(kind) if record.details.get("point") == point]


def ways(point: str) -> tuple[str, ...]:
    """The usual way first."""
    if point == "tpw" or POINTS[point].state == "vapour":
        return ("steady",)
    return ("freeze", "melt", "steady") if POINTS[point].state == "freezing" else ("melt", "freeze", "steady")


def conditions(point: str) -> tuple[str, ...]:
    """A triple point makes its own pressure, and a vapour point has only its measured temperature."""
    left_out = {"triple": ("pressure_kpa",), "vapour": ("pressure_kpa", "depth_mm")}.get(POINTS[point].state, ())
    return tuple(name for name in CONDITIONS if name not in left_out)


def read_cells(job: Job, setup: Its90Setup) -> tuple[dict[str, Cell], dict[str, str]]:
    """The cells that are fully described, and the problem with each entry of the others."""
    cells, problems = {}, {}
    for point in ("tpw", *setup.points):
        try:
            cells[point] = _cell(job, point)
        except InputError as error:
            problems[error.field] = f"{POINTS[point].name}: {error}"
    return cells, problems


def _cell(job: Job, point: str) -> Cell:
    prefix, records = f"cell.{point}.", cell_records(job, point)
    way = job.text(f"{prefix}way", ways(point)[0])
    if len(records) > 1 or way not in ways(point):
        raise InputError(tr("Choose one cell for it in the registration, and one way."), f"{prefix}way")
    values: dict[str, float] = {}
    for name in conditions(point):
        low, high = CONDITIONS[name]
        if text := job.text(prefix + name, records[0].details.get(name, "") if records else ""):
            values[name] = float(parse_number(text, prefix + name))
            if not low <= values[name] <= high:
                raise InputError(tr("Enter {low} to {high}.", low=brief(low), high=brief(high)), prefix + name)
        elif name != "t_c":
            raise InputError(tr("Enter a value."), prefix + name)
    try:
        t_c = POINTS[point].actual_c(values.get("t_c"))
    except InputError as error:
        raise InputError(str(error), f"{prefix}t_c") from None
    return Cell(point, way, t_c, values.get("depth_mm", 0.0), values.get("pressure_kpa"), next(iter(records), None))

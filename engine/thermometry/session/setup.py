"""What the registration says about the sensor and the job."""

from dataclasses import dataclass

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.limits import LimitSet, default_limits
from tripoint.engine.numbers import brief
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import TOP_C, ZINC_C
from tripoint.engine.thermometry.session.rules import LARGEST_CURRENT_MA, ORDERS, WAIT_MIN

LIMIT_SET = "prt"


@dataclass(frozen=True)
class LastCertificate:
    number: str
    order: str
    r0_ohm: float


@dataclass(frozen=True)
class Setup:
    """`w100` is what the sensor is expected to have; it only narrows the search for the plateau."""

    order: str
    water: str
    nominal_ohm: float
    t_max_c: float
    wait_s: float
    current_ma: float
    w100: float | None
    last: LastCertificate | None
    limits: LimitSet


def read_setup(job: Job) -> tuple[Setup | None, dict[str, str]]:
    """The set-up or, while it is incomplete, the problem with each entry."""
    problems: dict[str, str] = {}

    def choice(key: str, options: tuple[str, ...]) -> str:
        if job.text(key) not in options:
            problems[key] = tr("Choose one.")
        return job.text(key)

    def number(key: str, low: float, high: float, why: str = "") -> float:
        try:
            value = job.number(key)
        except InputError as error:
            problems[key] = str(error)
            return 0.0
        if value is None:
            problems[key] = tr("Enter a value.")
        elif not low <= value <= high:
            problems[key] = f"{tr('Enter {low} to {high}.', low=brief(low), high=brief(high))} {why}".strip()
        return value or 0.0

    order, water = choice("order", ORDERS), choice("water", ("tpw", "ice"))
    if water == "ice" and order != "III":
        problems["water"] = tr("The ice point is allowed for order III only (§10.1).")
    body = choice("sensor.body", tuple(WAIT_MIN))
    nominal_ohm = number("sensor.nominal_ohm", 5, 200)
    t_max_c = number("sensor.t_max_c", ZINC_C, TOP_C, tr("The sensor must stand the zinc point."))
    current_ma = number("current_ma", 0.01, LARGEST_CURRENT_MA, tr("§14.3 allows at most 1 mA above 0 °C."))
    w100 = number("sensor.w100", 1.37, 1.40) if job.text("sensor.w100") else None

    last = None
    if choice("history", ("first", "certified")) == "certified":
        low, high = (0.9 * nominal_ohm, 1.1 * nominal_ohm) if "sensor.nominal_ohm" not in problems else (4.5, 220)
        last = LastCertificate(job.text("last.number"), choice("last.order", ORDERS), number("last.r0_ohm", low, high))
        if not last.number:
            problems["last.number"] = tr("Enter a value.")
    if not job.equipment("bridge"):
        problems["equipment"] = tr("Choose the bridge or resistance meter used (§15).")
    elif len(job.equipment("bridge")) > 1:
        problems["equipment"] = tr("Choose one bridge only: its corrections apply to every reading.")
    if problems:
        return None, problems
    limits = job.header.limits or default_limits(LIMIT_SET)
    return Setup(order, water, nominal_ohm, t_max_c, 60.0 * WAIT_MIN[body], current_ma, w100, last, limits), {}

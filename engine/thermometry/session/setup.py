"""What the registration says about the sensor and the job."""

from dataclasses import dataclass, field

from msgspec import structs

from tripoint.engine.job import Job
from tripoint.engine.limits import LimitSet, default_limits
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import TOP_C, ZINC_C
from tripoint.engine.thermometry.session import rules
from tripoint.engine.thermometry.session.entries import Reader
from tripoint.engine.thermometry.session.meter import METERS, Meter, read_meter
from tripoint.engine.thermometry.session.rules import LARGEST_CURRENT_MA, ORDERS, WAIT_MIN
from tripoint.engine.thermometry.session.scheme import DEFAULTS, RANGES, Scheme, read_scheme

LIMIT_SET = "prt"
SCANNER_KEYS = ("scanner.x", "scanner.ref1", "scanner.ref2")


@dataclass(frozen=True)
class LastCertificate:
    number: str
    order: str
    r0_ohm: float
    range: str = "above"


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
    scheme: Scheme = field(default_factory=Scheme)
    meter: Meter = field(default_factory=Meter)
    immersion_mm: float | None = None


def read_setup(job: Job) -> tuple[Setup | None, dict[str, str]]:
    """The set-up or, while it is incomplete, the problem with each entry."""
    reader = Reader(job)
    choice, number, problems = reader.choice, reader.number, reader.problems
    order, water = choice("order", ORDERS), choice("water", ("tpw", "ice"))
    if water == "ice" and order != "III":
        problems["water"] = tr("The ice point is allowed for order III only (§10.1).")
    body = choice("sensor.body", tuple(WAIT_MIN))
    nominal_ohm = number("sensor.nominal_ohm", 5, 200)
    if job.text("range") == "below":
        t_max_c = number("sensor.t_max_c", 100, TOP_C, tr("The sensor must stand the steam point."))
    else:
        t_max_c = number("sensor.t_max_c", ZINC_C, TOP_C, tr("The sensor must stand the zinc point."))
    current_ma = number("current_ma", 0.01, LARGEST_CURRENT_MA, tr("§14.3 allows at most 1 mA above 0 °C."))
    w100 = reader.optional("sensor.w100", 1.37, 1.40)
    immersion_mm = reader.optional("immersion_mm", 50, 1000)
    if water == "tpw":
        reader.optional("mantle_h", rules.LEAST_MANTLE_H, 10_000, tr("A new ice mantle must rest for a day (§16.5)."))

    last = None
    if choice("history", ("first", "certified")) == "certified":
        low, high = (0.9 * nominal_ohm, 1.1 * nominal_ohm) if "sensor.nominal_ohm" not in problems else (4.5, 220)
        last = LastCertificate(
            job.text("last.number"),
            choice("last.order", ORDERS),
            number("last.r0_ohm", low, high),
            choice("last.range", RANGES, DEFAULTS["last.range"]),
        )
        if not last.number:
            problems["last.number"] = tr("Enter a value.")
    check_channels(reader)
    limits = job.header.limits or default_limits(LIMIT_SET)
    limits = structs.replace(limits, values=default_limits(LIMIT_SET).values | limits.values)
    scheme = read_scheme(reader, order, current_ma)
    decimals = rules.resistance_decimals(nominal_ohm, order) if job.text("rounding") and order in ORDERS else None
    meter = read_meter(reader, METERS, decimals, limits.number("current_ppm"))
    if problems:
        return None, problems
    wait_s = 60.0 * WAIT_MIN[body]
    return Setup(
        order, water, nominal_ohm, t_max_c, wait_s, current_ma, w100, last, limits, scheme, meter, immersion_mm
    ), {}


def check_channels(reader: Reader) -> None:
    for key in SCANNER_KEYS:
        if (reader.optional(key, 1, 999) or 0) % 1:
            reader.problems[key] = tr("Enter a whole number above zero.")

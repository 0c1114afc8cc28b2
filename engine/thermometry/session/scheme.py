"""How the sensor is to be calibrated: its range, its points, and what measures their temperatures (§§9, 10, 22)."""

from dataclasses import dataclass

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.boiling import NORMAL, Unit
from tripoint.engine.thermometry.ipts68 import OXYGEN_C
from tripoint.engine.thermometry.points import POINTS
from tripoint.engine.thermometry.reduction import NEAR_POINT_K, NITROGEN_C
from tripoint.engine.thermometry.session import reference
from tripoint.engine.thermometry.session.entries import Reader
from tripoint.engine.thermometry.session.reference import GRADES, Reference
from tripoint.engine.thermometry.session.rules import LARGEST_COLD_CURRENT_MA, ORDERS

RANGES = {"above": mark("From 0 °C up"), "both": mark("From 90.188 K up"), "below": mark("90.188 K to 273.15 K")}
METHODS = {"points": mark("Fixed points"), "baths": mark("Comparison in baths")}
MIDDLES = ("sn", "steam", "na")
STEAM_BY = {
    "digital": mark("Digital barometer"),
    "mercury": mark("Mercury barometer"),
    "reference": mark("Reference thermometers"),
}
GASES = {"o2": mark("Liquid oxygen"), "n2": mark("Liquid nitrogen")}
DEFAULTS = {
    "range": "above",
    "last.range": "above",
    "method": "points",
    "middle": "sn",
    "steam_by": "digital",
    "pressure_unit": "hPa",
    "gas": "o2",
    "meter": "bridge",
}


@dataclass(frozen=True)
class Barometer:
    """`site` is the latitude in degrees and the altitude in metres, which only a mercury barometer needs."""

    unit: Unit
    sensor_above_m: float
    site: tuple[float, float] | None


@dataclass(frozen=True)
class Scheme:
    """`sodium_c` is the sodium cell's temperature by its certificate; without it a reference thermometer finds it."""

    range: str = "above"
    baths: bool = False
    middle: str = "sn"
    barometer: Barometer | None = None
    gas: str = "o2"
    cold_current_ma: float = 1.0
    check_cells: bool = False
    sodium_c: float | None = None
    references: tuple[Reference, ...] = ()

    @property
    def points(self) -> dict[int, str]:
        """The points of a cycle by their place in it (§10); water comes before and after each."""
        places = {2: "zn", 4: self.middle, 6: "o2"}
        left_out = {"above": 6, "below": 2}.get(self.range)
        return {place: point for place, point in places.items() if place != left_out}

    @property
    def cells(self) -> list[str]:
        """The cells in which a reference thermometer measures a freeze first (§§21, 29.6)."""
        frozen = [point for point in self.points.values() if self.way(point) == "freeze"]
        return [point for point in frozen if self.check_cells or (point == "na" and self.sodium_c is None)]

    def way(self, point: str) -> str:
        """How a point is realised: freeze, bath, gas, steam (by reference thermometers) or barometer."""
        if point == "o2":
            return "gas"
        if self.baths:
            return "bath"
        return "freeze" if point != "steam" else "barometer" if self.barometer else "steam"

    def nominal_c(self, point: str) -> float:
        if point == "o2":
            return NITROGEN_C if self.gas == "n2" else OXYGEN_C
        return self.sodium_c if point == "na" and self.sodium_c else POINTS[point].t_c

    def references_at(self, point: str) -> tuple[Reference, ...]:
        return self.references[: {"gas": 2, "steam": 2, "barometer": 0}.get(self.way(point), 1)]


def read_scheme(reader: Reader, order: str, current_ma: float) -> Scheme:
    """Its problems go to the reader."""
    job, problems = reader.job, reader.problems

    def choice(key: str, options: dict[str, str] | tuple[str, ...]) -> str:
        return reader.choice(key, options, DEFAULTS[key])

    span, baths, middle = choice("range", RANGES), choice("method", METHODS) == "baths", choice("middle", MIDDLES)
    if span != "above" and order == "III":
        problems["range"] = tr("Table 2 has no order III below 0 °C.")
    if baths and order == "I":
        problems["method"] = tr("Baths are allowed for orders II and III only (§9.3).")
    if baths and middle == "na":
        problems["middle"] = tr("A bath is set near the steam point or the tin point (§9.3).")
    if span == "below" and middle == "sn":
        problems["middle"] = tr("Without the zinc point, R(100 °C) needs steam or sodium (§10.3).")
    barometer = None
    if middle == "steam" and not baths and (by := choice("steam_by", STEAM_BY)) != "reference":
        unit: Unit = "mmHg" if choice("pressure_unit", tuple(NORMAL)) == "mmHg" else "hPa"
        site = None
        if by == "mercury":
            site = reader.number("site.latitude_deg", -90, 90), reader.number("site.altitude_m", -450, 5000)
        barometer = Barometer(unit, reader.optional("sensor_above_m", -50, 50) or 0.0, site)
    cold_ma = None
    if span != "above":
        why = tr("§14.3 allows at most 2 mA below 0 °C.")
        cold_ma = reader.optional("cold_current_ma", 0.01, LARGEST_COLD_CURRENT_MA, why)
    chosen = (
        span,
        baths,
        middle,
        barometer,
        choice("gas", GASES),
        cold_ma or current_ma,
        bool(job.text("check_cells")),
    )
    if problems.keys() & {"order", *DEFAULTS}:
        return Scheme(*chosen)
    try:
        if barometer and len(job.equipment("barometer")) != 1:
            raise InputError(tr("Choose the one barometer used."))
        sodium_c = _sodium_c(job) if middle == "na" else None
        return Scheme(*chosen, sodium_c, _references(job, Scheme(*chosen, sodium_c), order))
    except InputError as error:
        problems["equipment"] = str(error)
        return Scheme(*chosen)


def _sodium_c(job: Job) -> float | None:
    for record in job.equipment("cell"):
        if record.details.get("sodium_c"):
            if abs(record.number("sodium_c") - 100) > NEAR_POINT_K:
                raise InputError(tr("{name}: sodium freezes near 97.8 °C.", name=record.title))
            return record.number("sodium_c")
    return None


def _references(job: Job, scheme: Scheme, order: str) -> tuple[Reference, ...]:
    """Table 1 and §§24.1, 26.1 and 29.2 say how many, and of which grade."""
    wanted = {"gas": 2, "steam": 2 if order == "I" else 1, "bath": 1}
    counts = {point: wanted.get(scheme.way(point), int(point in scheme.cells)) for point in scheme.points.values()}
    records, least = job.equipment(reference.KIND), max(counts.values())
    if not least:
        return ()
    if not least <= len(records) <= 2:
        raise InputError(
            tr("Choose two reference thermometers (§§24.1, 26.1).")
            if least == 2
            else tr("Choose one reference thermometer, or two.")
        )
    found = tuple(map(reference.read_reference, records))
    for record, each in zip(records, found, strict=True):
        if GRADES.index(each.grade) > ORDERS.index(order) or record.serial == job.header.item.serial:
            text = tr("{name} is not a standard of a higher order than this sensor (table 1).", name=each.title)
            raise InputError(text)
    used = 0
    for point, count in counts.items():
        count = len(found) if scheme.way(point) == "steam" else count
        for each in found[:count]:
            each.w(scheme.nominal_c(point))
        used = max(used, count)
    return found[:used]

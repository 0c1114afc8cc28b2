"""From the indications of a bridge or a compensator to a resistance (§§14, 31).

Beside `.r`, in ohms, a measurement may hold these entries. Those of one moment make one reading.

    .n .n+ .n-                          the ratio to the standard resistor
    .u+ .u- .uw+ .uw-                   millivolts across the sensor and across the standard resistor
    .resistor_start_c .resistor_end_c   the standard resistor's temperature
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean

from msgspec import structs

from tripoint.engine.errors import InputError
from tripoint.engine.job import Entry, Job
from tripoint.engine.numbers import at_most, brief, fixed, rounded
from tripoint.engine.outcome import Figure
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.session.entries import Reader, required
from tripoint.engine.thermometry.session.rules import resistance_decimals

METERS = {
    "bridge": mark("Bridge, in ohms"),
    "ratio": mark("Bridge against a standard resistor"),
    "compensator": mark("Compensator"),
}
INDICATIONS = ("r", "r+", "r-", "n", "n+", "n-", "u+", "u-", "uw+", "uw-")
RESISTOR_KEYS = ("resistor_start_c", "resistor_end_c")


@dataclass(frozen=True)
class Resistance:
    r_ohm: float
    working: tuple[Figure, ...]


@dataclass(frozen=True)
class Meter:
    """`standard_ohm` is the resistor's certified value. With `decimals`, results are rounded to them (§31.3).

    `by_hand` says that the technician reverses the current, and so types two indications for each reading.
    """

    kind: str = "bridge"
    standard_ohm: float = 1.0
    leads_ohm: float = 0.0
    decimals: int | None = None
    current_ppm: float = 10.0
    by_hand: bool = False

    @property
    def typed(self) -> tuple[str, ...]:
        """The indications that make one typed reading; none where that is simply a resistance."""
        if self.kind == "compensator":
            return "uw+", "u+", "u-", "uw-"
        if self.kind == "ratio":
            return ("n+", "n-") if self.by_hand else ("n",)
        return ("r+", "r-") if self.by_hand else ()

    @property
    def unit(self) -> str:
        return {"bridge": "Ω", "ratio": "", "compensator": "mV"}[self.kind]

    @property
    def suffix(self) -> str:
        """Of the entry that holds a reading with no direction."""
        return "n" if self.kind == "ratio" else "r"

    def on_reference(self, r0_ohm: float) -> "Meter":
        """§31.3 rounds each thermometer by its own R0 and order, and no reference is of order III."""
        return self if self.decimals is None else replace(self, decimals=resistance_decimals(r0_ohm, "I"))

    def rough_ohm(self, indication: float, uw_mv: float) -> float:
        """An indication as a resistance, before any correction."""
        return indication * self.standard_ohm / (uw_mv if self.kind == "compensator" else 1.0)

    def check_current(self, uw_mv: Sequence[float], current_ma: float) -> None:
        """§§14.1 and 14.3, from the successive voltages across the standard resistor."""
        for voltage in uw_mv:
            if not abs(voltage / self.standard_ohm / current_ma - 1) <= 0.05:
                text = tr(
                    "{u} mV across the standard resistor means {found} mA, but the registration says {current} mA.",
                    u=brief(voltage),
                    found=brief(round(voltage / self.standard_ohm, 3)),
                    current=brief(current_ma),
                )
                raise InputError(text, "uw+")
        change_ppm = 1e6 * max((abs(after / before - 1) for before, after in pairwise(uw_mv)), default=0.0)
        if not at_most(change_ppm, self.current_ppm):
            text = tr(
                "The current changed by {change} ppm from one reading to the next; the limit is {limit} ppm (§14.1).",
                change=fixed(change_ppm, 1),
                limit=brief(self.current_ppm),
            )
            raise InputError(text, "uw+")

    def resistance(self, job: Job, key: str, mean: float, uw_mv: float = 0.0) -> Resistance:
        """From the mean indication, in ohms or for a compensator in millivolts, by §31.1 or §31.2."""
        lines = []
        if self.kind == "compensator":
            record = job.equipment("compensator")[0]
            ux, uw = mean + record.correction(mean), uw_mv + record.correction(uw_mv)
            lines += [
                Figure(tr("Ux, corrected"), fixed(ux, 7), "mV", "§31.2"),
                Figure(tr("Uw, corrected"), fixed(uw, 7), "mV", "§31.2"),
            ]
            r_ohm = self.standard_ohm * ux / uw
        else:
            r_ohm = mean + (correction := job.equipment("bridge")[0].correction(mean))
            if correction:
                lines.append(Figure(tr("Bridge correction"), fixed(correction, 7, signed=True), "Ω", "§31.1"))
        if self.kind != "bridge":
            t_c = fmean(required(job, f"{key}.{suffix}", 10, 40) for suffix in RESISTOR_KEYS)
            if len(thermometers := job.equipment("thermometer")) == 1:
                t_c += thermometers[0].correction(t_c)
            factor = _resistor_factor(job, t_c)
            label = tr("Standard resistor at {t} °C", t=fixed(t_c, 2))
            lines.append(Figure(label, fixed(self.standard_ohm * factor, 7), "Ω", "§14.6"))
            r_ohm *= factor
        if self.leads_ohm:
            lines.append(Figure(tr("Leads"), fixed(-self.leads_ohm, 7, signed=True), "Ω", "§31.1"))
        r_ohm -= self.leads_ohm
        return Resistance(r_ohm if self.decimals is None else float(rounded(r_ohm, self.decimals)), tuple(lines))


def read_meter(reader: Reader, kinds: Collection[str], decimals: int | None = None, current_ppm: float = 10.0) -> Meter:
    """What the registration says of the meter, which must be one of `kinds`."""
    job, kind = reader.job, reader.choice("meter", kinds, "bridge")
    leads_ohm, standard_ohm = reader.optional("leads_ohm", 0, 2) or 0.0, 1.0
    try:
        if kind == "compensator" and len(job.equipment(kind)) != 1:
            raise InputError(tr("Choose the one compensator used (§15)."))
        if kind != "compensator" and not job.equipment("bridge"):
            raise InputError(tr("Choose the bridge or resistance meter used (§15)."))
        if len(job.equipment("bridge")) > 1:
            raise InputError(tr("Choose one bridge only: its corrections apply to every reading."))
        if kind != "bridge":
            if len(resistors := job.equipment("resistor")) != 1:
                raise InputError(tr("Choose the one standard resistor used."))
            standard_ohm, t_c, alpha_ppm = map(resistors[0].number, ("r_ohm", "t_c", "alpha_ppm"))
            if not (0.1 <= standard_ohm <= 1e4 and 10 <= t_c <= 40 and abs(alpha_ppm) <= 100):
                raise InputError(tr("The record of {name} does not fit a standard resistor.", name=resistors[0].title))
    except InputError as error:
        reader.problems["equipment"] = str(error)
    by_hand = kind == "compensator" or bool(job.text("by_hand"))
    return Meter(kind, standard_ohm, leads_ohm, decimals, current_ppm, by_hand)


def foreign_meter(job: Job, key: str, meter: Meter) -> str:
    """The kind of meter that some readings came from, if the registration names another."""
    marks = {"ratio": ("n", "n+", "n2"), "compensator": ("u+",), "bridge": ("r", "r+", "r2")}
    found = (kind for kind, suffixes in marks.items() if any(job.series(f"{key}.{suffix}") for suffix in suffixes))
    return next((kind for kind in found if kind != meter.kind), "")


def _resistor_factor(job: Job, t_c: float) -> float:
    record = job.equipment("resistor")[0]
    warmer = t_c - record.number("t_c")
    beta = record.number("beta_ppm") if record.details.get("beta_ppm") else 0.0
    return 1 + 1e-6 * warmer * (record.number("alpha_ppm") + beta * warmer)


def moments(job: Job, key: str, suffixes: Sequence[str]) -> dict[float, dict[str, Entry]]:
    """The entries with these suffixes by their time, in time order."""
    found: dict[float, dict[str, Entry]] = defaultdict(dict)
    for suffix in suffixes:
        for entry in job.series(f"{key}.{suffix}"):
            found[entry.elapsed_s or 0.0][suffix] = entry
    return dict(sorted(found.items()))


def voltages(job: Job, key: str) -> dict[float, tuple[float, float]]:
    """Ux and Uw by time, each the mean of both directions."""
    return {
        time_s: (_mean(row["u+"], row["u-"]), _mean(row["uw+"], row["uw-"]))
        for time_s, row in moments(job, key, ("u+", "u-", "uw+", "uw-")).items()
        if len(row) == 4
    }


def readings_in_ohms(job: Job, key: str, meter: Meter, *, merged: bool) -> list[Entry]:
    """Every reading as an entry `.r`, `.r+` or `.r-`, before corrections. `merged` makes one of both directions."""

    def ohms(entry: Entry, direction: str, r_ohm: float) -> Entry:
        return structs.replace(entry, key=f"{key}.r{direction}", value=f"{r_ohm:.12g}")

    readings = job.series(f"{key}.r")
    pairs = [entry for suffix in ("r+", "r-") for entry in job.series(f"{key}.{suffix}")]
    for row in moments(job, key, INDICATIONS[3:]).values():
        for direction in ("", "+", "-"):
            if entry := row.get(f"n{direction}"):
                (pairs if direction else readings).append(
                    ohms(entry, direction, meter.standard_ohm * float(entry.value))
                )
            if direction and row.keys() >= {"u+", "u-", "uw+", "uw-"}:
                ux, uw = row[f"u{direction}"], row[f"uw{direction}"]
                pairs.append(ohms(ux, direction, meter.rough_ohm(float(ux.value), float(uw.value))))
    if not merged:
        return readings + pairs
    by_time: dict[float | None, list[Entry]] = defaultdict(list)
    for entry in pairs:
        by_time[entry.elapsed_s].append(entry)
    return readings + [ohms(both[0], "", _mean(*both)) for both in by_time.values() if len(both) == 2]


def _mean(*entries: Entry) -> float:
    return fmean(float(entry.value) for entry in entries)

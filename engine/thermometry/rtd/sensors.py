"""The sensors of a batch, and the tests that come before any resistance is measured (§§7 to 9)."""

from dataclasses import dataclass

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import at_most, brief, parse_number
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.rtd import rules
from tripoint.engine.thermometry.rtd.entries import Entries
from tripoint.engine.thermometry.rtd.setup import Setup

MOST_SENSORS = 60
RESULTS = {"yes": mark("passed"), "no": mark("failed")}
COLUMNS = {
    "serial": mark("Serial number"),
    "inspection": mark("Inspection"),
    "strength": mark("500 V, 1 min"),
    "strength_between": mark("500 V between circuits"),
    "insulation": mark("Insulation, MΩ"),
    "insulation_between": mark("Between circuits, MΩ"),
    "insulation_hot": mark("Insulation hot, MΩ"),
    "lead_ohm": mark("Leads at 20 °C, Ω"),
    "lead_alpha": mark("Leads' α, 1/°C"),
    "channel": mark("Channel"),
    "remark": mark("Remarks"),
}
_FAILED = {
    "inspection": mark("It failed the external inspection (§7)."),
    "strength": mark("The insulation broke down at 500 V, 50 Hz (§8)."),
    "strength_between": mark("The insulation between its circuits broke down at 500 V, 50 Hz (§8)."),
}
TESTS = tuple(_FAILED)  # the columns that hold a result, not a number
_LEAKS = {
    "insulation": mark("The insulation resistance is {value} MΩ; at least {least} MΩ is required (§9)."),
    "insulation_between": mark(
        "The resistance between its circuits is {value} MΩ; at least {least} MΩ is required (§9)."
    ),
    "insulation_hot": mark(
        "The insulation resistance at the upper limit is {value} MΩ; at least {least} MΩ is required (§9)."
    ),
}


@dataclass(frozen=True)
class Sensor:
    """`row` is its place in the batch, from 1. It is `ready` once these tests are entered; `faults` reject it."""

    row: int
    serial: str
    ready: bool
    faults: tuple[str, ...]
    lead_ohm: float = 0.0
    lead_alpha: float = 0.0

    def leads_ohm(self, t_c: float, error_ohm: float = 0.0) -> float:
        return rules.leads_ohm(self.lead_ohm + error_ohm, self.lead_alpha, t_c)


def sensor_key(row: int, column: str) -> str:
    return f"sensor.{row}.{column}"


def columns_of(job: Job) -> list[str]:
    """The columns that this batch has. It needs no complete set-up, so that the sensors can be listed first."""
    new, multiple, two_wires = bool(job.text("new")), bool(job.text("multiple")), job.text("wires") == "2"
    wanted = {
        "strength": new,
        "strength_between": new and multiple,
        "insulation_between": multiple,
        "insulation_hot": bool(job.text("hot_insulation")),
        "lead_ohm": two_wires,
        "lead_alpha": two_wires,
        "channel": job.text("method") != "compensator",
    }
    return [column for column in COLUMNS if wanted.get(column, True)]


def rows_in_use(job: Job) -> list[int]:
    columns = columns_of(job)
    return [row for row in range(1, MOST_SENSORS + 1) if any(job.text(sensor_key(row, name)) for name in columns)]


def read_sensors(read: Entries, setup: Setup) -> list[Sensor]:
    sensors: list[Sensor] = []
    for row in rows_in_use(read.job):
        own, serial = Entries(read.job), read.job.text(sensor_key(row, "serial"))
        faults = _faults(own, setup, row)
        leads = (0.0, 0.0) if faults else _leads(own, setup, row)
        if faults:  # the tests that are still empty need not be made
            own.problems = {key: text for key, text in own.problems.items() if read.job.text(key)}
        if read.job.text(sensor_key(row, "inspection")) == "no" and not read.job.text(sensor_key(row, "remark")):
            own.problems[sensor_key(row, "remark")] = tr("Say what is wrong with the sensor.")
        if not serial:
            own.problems[sensor_key(row, "serial")] = tr("Enter a value.")
        elif any(other.serial.casefold() == serial.casefold() for other in sensors):
            own.problems[sensor_key(row, "serial")] = tr("This serial number is in the list already.")
        sensors.append(Sensor(row, serial, not own.problems, faults, *leads))
        read.problems |= own.problems
    return sensors


def _faults(read: Entries, setup: Setup, row: int) -> tuple[str, ...]:
    faults = []
    for column in columns_of(read.job):
        key = sensor_key(row, column)
        if column in _FAILED and read.choice(key, RESULTS) == "no":
            faults.append(tr(_FAILED[column]))
        elif column in _FAILED and not read.sound(key):
            read.problems[key] = tr("Type + for passed or − for failed.")
        elif column in _LEAKS:
            least = setup.limits.number("hot_insulation_mohm" if column == "insulation_hot" else "insulation_mohm")
            value = _insulation_mohm(read, key, least)
            if read.sound(key) and not at_most(least, value):
                faults.append(tr(_LEAKS[column], value=brief(value), least=brief(least)))
    return tuple(faults)


def _insulation_mohm(read: Entries, key: str, least: float) -> float:
    """A meter beyond the end of its scale is entered as “>500”, which can pass a sensor but never fail it."""
    if not (text := read.job.text(key)).startswith(">"):
        return read.number(key, 0, 1e9)
    try:
        if not at_most(least, float(parse_number(text[1:]))):
            raise InputError(tr("This does not show that it reaches {least} MΩ.", least=brief(least)))
    except InputError as error:
        read.problems[key] = str(error)
    return least


def _leads(read: Entries, setup: Setup, row: int) -> tuple[float, float]:
    if setup.wires != 2:
        return 0.0, 0.0
    lead_ohm = read.number(sensor_key(row, "lead_ohm"), 0, 0.2 * setup.r0_ohm, "(§21)")
    if not rules.leads_count(lead_ohm, setup.r0_ohm):
        return 0.0, 0.0
    return lead_ohm, read.number(sensor_key(row, "lead_alpha"), -1e-3, 8e-3, "(§21)")


def channel_of(job: Job, key: str) -> int | None:
    """The scanner's channel under this key, if one is entered."""
    read = Entries(job)
    number = read.count(key, 0, 999) if job.text(key) else None
    if read.problems:
        raise InputError(f"{tr('Channel')}: {read.problems[key]}", key)
    return number

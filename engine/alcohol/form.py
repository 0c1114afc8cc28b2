"""The entries of an alcohol job, and which of them its instrument and choices call for."""

from tripoint.engine.alcohol.instruments import INSTRUMENTS, Instrument
from tripoint.engine.equipment import Equipment
from tripoint.engine.job import TYPED, Job
from tripoint.engine.text import mark, tr

MOST_DETERMINATIONS = 5
ROOM_KINDS = ("air_thermometer", "barometer", "hygrometer")
EQUIPMENT_KINDS = (*(each.kind for each in INSTRUMENTS.values()), "thermometer", "balance", *ROOM_KINDS)
GLASSES = {"soda-lime": mark("Soda-lime glass"), "borosilicate": mark("Borosilicate glass")}
CHOICES = {
    "instrument": {name: each.label for name, each in INSTRUMENTS.items()},
    "count": {str(count): str(count) for count in range(1, MOST_DETERMINATIONS + 1)},
    "density_unit": {"kg_m3": "kg/m³", "g_cm3": "g/cm³"},
    "glass": GLASSES,
    "air": {"conventional": mark("Conventional, 1.2 kg/m³"), "room": mark("From the room's conditions")},
    "quantity": {
        "none": mark("Not wanted"),
        "volume": mark("From a volume (table XI)"),
        "weighing": mark("From a weighing (table XII)"),
    },
    "vessel": {"steel": mark("Steel"), **GLASSES, "other": mark("Another material")},
}
DEFAULTS = {
    "instrument": "alcoholometer_vol",
    "count": "1",
    "density_unit": "kg_m3",
    "glass": "soda-lime",
    "air": "conventional",
    "quantity": "none",
    "vessel": "steel",
}
# The keys of a determination are "d1.reading", "d2.t" and so on.
LABELS = {
    "instrument": mark("Instrument"),
    "count": mark("Determinations"),
    "density_unit": mark("Unit of the reading"),
    "reading": mark("Reading"),
    "empty": mark("Pycnometer empty"),
    "filled": mark("Pycnometer filled"),
    "in_air": mark("Sinker in air"),
    "immersed": mark("Sinker immersed"),
    "t": mark("Temperature"),
    "largest_range": mark("Largest range allowed"),
    "its90": mark("Convert ITS-90 temperatures to IPTS-68"),
    "glass": mark("Glass of the instrument"),
    "tension": mark("Correct for surface tension"),
    "stem_mm": mark("Stem diameter"),
    "mm_per_unit": mark("Scale length per unit"),
    "air": mark("Air density"),
    "air_t": mark("Air temperature"),
    "air_p": mark("Air pressure"),
    "air_humidity": mark("Relative humidity"),
    "quantity": mark("Pure alcohol"),
    "volume_dm3": mark("Volume"),
    "weighed_kg": mark("Net weight in air"),
    "bulk_t": mark("Temperature of the lot"),
    "vessel": mark("Vessel"),
    "vessel_expansion": mark("Cubical expansion"),
    "remarks": mark("Remarks"),
}


def chosen(job: Job, key: str) -> str:
    return job.text(key, DEFAULTS[key])


def instrument_of(job: Job) -> Instrument:
    return INSTRUMENTS.get(chosen(job, "instrument"), INSTRUMENTS[DEFAULTS["instrument"]])


def count_of(job: Job) -> int:
    return int(chosen(job, "count")) if chosen(job, "count") in CHOICES["count"] else 1


def label_of(job: Job, key: str) -> str:
    prefix, _, name = key.rpartition(".")
    if prefix and count_of(job) > 1:
        return tr("{what}, determination {number}", what=tr(LABELS[name]), number=prefix[1:])
    return tr(LABELS[name])


def reading_unit(job: Job) -> str:
    instrument = instrument_of(job)
    if instrument.shows_density:
        return CHOICES["density_unit"].get(chosen(job, "density_unit"), "")
    return {"vol": "% vol", "mass": tr("% mass")}.get(instrument.scale or "", "g")


def kinds_in_use(job: Job) -> list[str]:
    """A new job inherits the last one's equipment; what its method has no use for is left out of account."""
    instrument = instrument_of(job)
    kinds = [instrument.kind, "thermometer"]
    if instrument.weighed:
        kinds += ["balance", *ROOM_KINDS] if chosen(job, "air") == "room" else ["balance"]
    return kinds


def equipment_in_use(job: Job) -> list[Equipment]:
    return [record for kind in kinds_in_use(job) for record in job.equipment(kind)]


def equipment_corrected_for(job: Job) -> list[Equipment]:
    """The air's temperature and humidity are corrected as an instrument is read; a typed value stands as it is."""
    room = {"air_thermometer": "air_t", "hygrometer": "air_humidity"}
    typed = [kind for kind, key in room.items() if all(entry.source == TYPED for entry in job.series(key))]
    return [record for record in equipment_in_use(job) if record.corrections and record.kind not in typed]


def registered(job: Job, detail: str) -> str:
    """What the record of the job's instrument says, if anything."""
    return next((record.details.get(detail, "") for record in job.equipment(instrument_of(job).kind)), "")


def keys_in_use(job: Job) -> set[str]:
    instrument, count, quantity = instrument_of(job), count_of(job), chosen(job, "quantity")
    wanted = {
        ("instrument", "count", "its90", "quantity", "remarks"): True,
        ("density_unit",): instrument.shows_density,
        ("largest_range",): count > 1,
        ("glass",): instrument.scale and not registered(job, "glass"),
        ("tension",): instrument.scale,
        ("stem_mm", "mm_per_unit"): instrument.scale and job.text("tension"),
        ("air",): instrument.weighed,
        ("air_t", "air_p", "air_humidity"): instrument.weighed and chosen(job, "air") == "room",
        ("volume_dm3", "vessel"): quantity == "volume",
        ("vessel_expansion",): quantity == "volume" and chosen(job, "vessel") == "other",
        ("weighed_kg",): quantity == "weighing",
        ("bulk_t",): quantity in ("volume", "weighing"),
    }
    readings = {f"d{number}.{name}" for number in range(1, count + 1) for name in (*instrument.readings, "t")}
    return readings | {key for keys, used in wanted.items() if used for key in keys}

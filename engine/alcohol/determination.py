"""From the readings of one determination, through every correction, to a density and a strength."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial

from tripoint.engine import air
from tripoint.engine.alcohol import form, glass, instruments, mixture
from tripoint.engine.alcohol.constants import GLASS_PER_C
from tripoint.engine.alcohol.entries import Entries, Unusable
from tripoint.engine.arrays import checked
from tripoint.engine.equipment import Equipment, equipment_kinds
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.scales import t68_from_t90

Model = Callable[..., float]


@dataclass(frozen=True)
class Determination:
    """`model(**inputs)` is `density_kg_m3`, at the corrected IPTS-68 temperature `t_c`.

    `tension_doubt` is what K of annex II would gain, in the scale's unit, with γ(20 °C) at the indicated strength.
    """

    number: int
    model: Model
    inputs: dict[str, float]
    t_c: float
    density_kg_m3: float
    mass_pct: float
    vol_pct: float
    tension_doubt: float = 0.0


def annex(number: str) -> str:
    return tr("R 22, annex {number}", number=number)


def table(number: str) -> str:
    return tr("R 22, table {number}", number=number)


class Bench:
    """A job's instrument and what its determinations share. A step that cannot be done raises `Unusable`."""

    def __init__(self, job: Job, entries: Entries) -> None:
        self.job, self.entries, self.instrument = job, entries, form.instrument_of(job)
        self.room: tuple[float, float, float] | None = None  # °C, hPa and %, once the air density rests on them
        self.water_t_c = 20.0  # where the volume of a pycnometer or sinker was found

    def prepare(self) -> None:
        """Work out the shared values first, so that they head the working and their faults show at once."""
        with suppress(Unusable):
            if self.instrument.weighed:
                _ = self.volume20_cm3, self.glass_per_c, self.air_kg_m3
            elif self.instrument.scale:
                _ = self.glass_per_c

    def record(self, kind: str) -> Equipment | None:
        with self.entries.blaming("equipment"):
            if len(records := self.job.equipment(kind)) > 1:
                label = tr(equipment_kinds()[kind].label)
                raise InputError(tr("Tick only one of this kind of equipment: {kind}.", kind=label))
        return records[0] if records else None

    def on_table_scale(self, t_c: float) -> float:
        converted = t68_from_t90(t_c) if self.job.text("its90") and abs(t_c) < 100 else t_c
        return float(mixture.checked_temperature(round(converted, 10)))

    @cached_property
    def glass_per_c(self) -> float:
        name = form.registered(self.job, "glass")
        if name not in GLASS_PER_C:
            name = self.entries.choice("glass", GLASS_PER_C)
        text = brief(GLASS_PER_C[name] * 1e6)
        self.entries.note(f"α, {tr(form.GLASSES[name]).lower()}", text, "× 10⁻⁶/°C", annex("I"))
        return GLASS_PER_C[name]

    @cached_property
    def air_kg_m3(self) -> float:
        entries = self.entries
        if entries.choice("air", form.CHOICES["air"]) == "conventional":
            entries.note(tr("Air density"), brief(air.CONVENTIONAL_AIR_KG_M3), "kg/m³", annex("I"))
            return air.CONVENTIONAL_AIR_KG_M3
        t_c, p_hpa, humidity = entries.numbers("air_t", "air_p", "air_humidity")
        p_hpa += self._correction("barometer", "air_p", p_hpa, tr("Barometer correction"), 2)
        for key, value, limits, unit in (
            ("air_t", t_c, air.T_RANGE_C, "°C"),
            ("air_p", p_hpa, air.P_RANGE_HPA, "hPa"),
            ("air_humidity", humidity, air.HUMIDITY_RANGE_PCT, "%"),
        ):
            with entries.blaming(key):
                checked(value, *limits, tr(form.LABELS[key]), unit)
        self.room = t_c, p_hpa, humidity
        density = air.air_density_kg_m3(*self.room)
        entries.note(tr("Air density"), fixed(density, 4), "kg/m³", "CIPM-2007")
        return density

    @cached_property
    def volume20_cm3(self) -> float:
        """Of the pycnometer or the sinker: as certified, or else from its water calibration."""
        record = self.record(self.instrument.kind)
        with self.entries.blaming("equipment"):
            if record is None:
                label = tr(equipment_kinds()[self.instrument.kind].label)
                raise InputError(tr("Tick or add under “Reference equipment”: {kind}.", kind=label))
            if record.details.get("glass") not in GLASS_PER_C:
                raise InputError(tr("The record of {name} lacks: {detail}.", name=record.title, detail=tr("Glass")))
            certified = bool(record.details.get("volume20_cm3"))
            volume = record.number("volume20_cm3") if certified else self._water_calibration(record)
            checked(volume, 0.1, 5000.0, tr("Volume of {name} at 20 °C", name=record.title), "cm³")
        source = record.certificate if certified else tr("Water calibration")
        self.entries.note(tr("Volume at 20 °C"), fixed(volume, 5), "cm³", source)
        return volume

    def _water_calibration(self, record: Equipment) -> float:
        lighter, heavier = ("empty_g", "water_g") if "empty" in self.instrument.readings else ("water_g", "in_air_g")
        water_g = record.number(heavier) - record.number(lighter)
        t_c = checked(record.number("water_t_c"), 0.0, 40.0, f"{record.title}: {tr('Water temperature')}", "°C")
        air_kg_m3 = record.number("air_kg_m3") if record.details.get("air_kg_m3") else air.CONVENTIONAL_AIR_KG_M3
        checked(air_kg_m3, 0.6, 1.4, f"{record.title}: {tr('Air density')}", "kg/m³")
        self.water_t_c = self.on_table_scale(float(t_c))
        return instruments.calibrated_volume20_cm3(
            water_g=water_g,
            t_c=self.water_t_c,
            glass_per_c=GLASS_PER_C[record.details["glass"]],
            air_kg_m3=air_kg_m3,
        )

    def determine(self, number: int) -> Determination:
        entries = self.entries
        keys = [f"d{number}.{name}" for name in self.instrument.readings]
        if self.instrument.weighed and not entries.text(keys[0]):
            keys[0] = f"d1.{self.instrument.readings[0]}"  # the empty weighing may serve every replicate
        t_key = f"d{number}.t"
        *readings, indicated_c = entries.numbers(*keys, t_key)
        if form.count_of(self.job) > 1:
            entries.note(tr("Determination {number}", number=number), "")
        t_c = self._temperature(t_key, indicated_c)
        if self.instrument.weighed:
            (model, inputs), doubt = self._weighed(keys, readings, t_c), 0.0
        else:
            model, inputs, doubt = self._read(keys[0], readings[0], t_c)
        with entries.blaming(keys[-1]):
            density = model(**inputs)
            mass_pct = mixture.mass_pct_from_density(density, t_c)
        vol_pct = mixture.vol_pct_from_mass(mass_pct)
        entries.note(tr("True density"), fixed(density, 4), "kg/m³", annex("I") if self.instrument.scale else "")
        entries.note(tr("Strength by mass"), fixed(mass_pct, 4), tr("% mass"), table("VI"))
        entries.note(tr("Strength by volume"), fixed(vol_pct, 4), "% vol", table("VII"))
        return Determination(number, model, inputs, t_c, density, mass_pct, vol_pct, doubt)

    def _correction(self, kind: str, key: str, indication: float, label: str, decimals: int) -> float:
        record = self.record(kind)
        if record is None or not record.corrections:
            return 0.0
        with self.entries.blaming(key):
            correction = record.correction(indication)
        unit = tr(equipment_kinds()[kind].correction_unit or "")
        if (single := record.single_point()) and all(line.label != single[0] for line in self.entries.working):
            self.entries.note(*single[:2], clause=record.certificate)
        self.entries.note(label, fixed(correction, decimals, signed=True), unit, record.certificate)
        return correction

    def _temperature(self, key: str, indicated_c: float) -> float:
        corrected_c = indicated_c + self._correction("thermometer", key, indicated_c, tr("Thermometer correction"), 3)
        with self.entries.blaming(key):
            t_c = self.on_table_scale(corrected_c)
        if self.job.text("its90"):
            self.entries.note("t₆₈ − t₉₀", fixed(t_c - corrected_c, 4, signed=True), "°C", "ITS-90")
        self.entries.note(tr("Temperature"), fixed(t_c, 4), "°C", "R 22, 6.2")
        return t_c

    def _weighed(self, keys: list[str], weighings: list[float], t_c: float) -> tuple[Model, dict[str, float]]:
        inputs = {"volume20_cm3": self.volume20_cm3, "air_kg_m3": self.air_kg_m3, "t_c": t_c}
        inputs["glass_per_c"] = self.glass_per_c
        for name, key, grams in zip(self.instrument.readings, keys, weighings, strict=True):
            label = f"{tr('Balance correction')}: {tr(form.LABELS[name]).lower()}"
            inputs[f"{name}_g"] = grams + self._correction("balance", key, grams, label, 5)
        first, second = (inputs[f"{name}_g"] for name in self.instrument.readings)
        self.entries.note(tr("Difference of the weighings"), fixed(abs(second - first), 5), "g")
        growth = 1 + inputs["glass_per_c"] * (t_c - 20.0)
        self.entries.note(tr("Volume at that temperature"), fixed(self.volume20_cm3 * growth, 5), "cm³", annex("I"))
        return instruments.pycnometer if "empty_g" in inputs else instruments.hydrostatic_balance, inputs

    def _read(self, key: str, reading: float, t_c: float) -> tuple[Model, dict[str, float], float]:
        entries, scale = self.entries, self.instrument.scale
        if self.instrument.shows_density and entries.choice("density_unit", form.CHOICES["density_unit"]) == "g_cm3":
            reading = round(1000 * reading, 10)
        correction = self._correction(self.instrument.kind, key, reading, tr("Instrument correction"), 4)
        if scale is None:
            return instruments.density_meter, {"reading_kg_m3": reading, "correction_kg_m3": correction}, 0.0
        model = partial(instruments.floating, scale)
        inputs = {"reading": reading, "correction": correction, "t_c": t_c, "glass_per_c": self.glass_per_c}
        unit = "kg/m³" if scale == "density" else form.reading_unit(self.job)
        tension = other = 0.0
        with entries.blaming(key):
            if self.job.text("tension"):
                tension, other = self._tension(
                    scale, reading + correction, model(**inputs, tension_correction=0.0), t_c
                )
                entries.note(tr("Surface tension correction K"), fixed(tension, 4, signed=True), unit, annex("II"))
                entries.note(tr("K for the indicated strength (not applied)"), fixed(other, 4, signed=True), unit)
            corrected = reading + correction + tension
            entries.note(tr("Corrected reading"), fixed(corrected, 4), unit)
            if scale != "density":
                marked = fixed(glass.marked_density_kg_m3(corrected, scale), 4)
                entries.note(
                    tr("Density of that mark, ρ′₂₀"), marked, "kg/m³", table("IVa" if scale == "vol" else "IIIa")
                )
        return model, inputs | {"tension_correction": tension}, other - tension

    def _tension(self, scale: glass.Scale, reading: float, density_kg_m3: float, t_c: float) -> tuple[float, float]:
        """K with γ(20 °C) at the measured strength, and at the indicated one, for which the mark was adjusted.

        K is so small that the strength found without it serves to look up γ.
        """
        mass_pct = mixture.mass_pct_from_density(density_kg_m3, t_c)
        strengths, gamma = (
            (mass_pct, glass.indicated_mass_pct(reading, scale)),
            glass.surface_tension_mn_m(mass_pct, t_c),
        )
        change, at_mark = (gamma - glass.surface_tension_mn_m(strength, 20.0) for strength in strengths)
        self.entries.note("γ − γ(20 °C)", fixed(change, 3, signed=True), "mN/m", annex("II"))
        correction = partial(
            glass.surface_tension_correction,
            scale=scale,
            density_kg_m3=density_kg_m3,
            stem_mm=self._dimension("stem_mm", glass.STEM_RANGE_MM),
            mm_per_unit=self._dimension("mm_per_unit", glass.SCALE_RANGE_MM),
        )
        return correction(gamma_change_mn_m=change), correction(gamma_change_mn_m=at_mark)

    def _dimension(self, key: str, limits: tuple[float, float]) -> float:
        """As typed, or else as registered: a scale's divisions are not all of one length."""
        record = self.record(self.instrument.kind)
        with self.entries.blaming(key):
            from_record = record and record.details.get(key) and not self.job.text(key)
            value = record.number(key) if record and from_record else self.entries.number(key)
            checked(value, *limits, tr(form.LABELS[key]), "mm")
        self.entries.note(tr(form.LABELS[key]), brief(value), "mm")
        return value

"""What measures the resistances, and what measures the temperatures (§§6, 15, 17, 19 and 23)."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from tripoint.engine.equipment import Equipment
from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.text import tr
from tripoint.engine.thermometry import boiling, scales
from tripoint.engine.thermometry.its90 import certificate as its90_certificate
from tripoint.engine.thermometry.rtd.curves import CURVES, SCALES
from tripoint.engine.thermometry.rtd.entries import Entries
from tripoint.engine.thermometry.session import reference as ipts68_reference
from tripoint.engine.thermometry.steam import Mercury, SteamPressure, steam_pressure

_USUAL = CURVES["pt391"]
_UNDER_ZERO_K = 0.1  # §16.4 gives no figure. Over this much the curve departs from a line by 0.003 mK
BAROMETER_KEYS = ("barometer.mercury", "pressure_unit", "sensor_above_m")
SITE_KEYS = ("site.latitude_deg", "site.altitude_m")


@dataclass(frozen=True)
class Meter:
    """A bridge or, with its standard `resistor`, a compensator."""

    record: Equipment
    resistor: Equipment | None = None

    @property
    def compensator(self) -> bool:
        return self.resistor is not None

    def corrected(self, indication: float) -> float:
        return indication + self.record.correction(indication)

    def standard_ohm(self, t_c: float) -> float:
        """The resistor at its own temperature; as certified, where its record gives no coefficient."""
        assert self.resistor
        given = {
            key: self.resistor.number(key) for key in ("t_c", "alpha_ppm", "beta_ppm") if self.resistor.details.get(key)
        }
        rise = t_c - given.get("t_c", 20.0)
        ppm = rise * (given.get("alpha_ppm", 0.0) + rise * given.get("beta_ppm", 0.0))
        return self.resistor.number("r_ohm") * (1 + 1e-6 * ppm)


@dataclass(frozen=True)
class Barometer:
    """`site` is the latitude and altitude of a mercury barometer."""

    unit: boiling.Unit
    sensor_above_m: float
    site: tuple[float, float] | None


@dataclass(frozen=True)
class Platinum:
    """A reference PRT's characteristic, both ways, on its own scale."""

    r0_ohm: float
    t_c: Callable[[float], float]
    r_ohm: Callable[[float], float]

    def rough_c(self, r_ohm: float) -> float:
        """The temperature or, where the certificate does not reach, a guess at it: for watching a bath settle."""
        try:
            return self.t_c(r_ohm)
        except InputError:
            return _USUAL.temperature_c(min(max(r_ohm / self.r0_ohm, 0.18), 3.9), 1.0)

    def rough_slope(self, t_c: float) -> float:
        return _USUAL.slope_ohm_per_k(min(max(t_c, _USUAL.low_c), _USUAL.high_c), self.r0_ohm)


@dataclass(frozen=True)
class Reference:
    """A thermometer that shows °C, a `platinum` one that is read in ohms, or a `barometer`.

    `to_curve` takes a temperature from the reference's scale to that of the sensors' curve.
    """

    record: Equipment
    scale: str
    to_curve: Callable[[float], float]
    platinum: Platinum | None = None
    barometer: Barometer | None = None

    @property
    def unit(self) -> str:
        return self.barometer.unit if self.barometer else "Ω" if self.platinum else "°C"

    def rows(self, meter: Meter) -> tuple[str, ...]:
        if self.barometer:
            return ("p", "tb") if self.barometer.site else ("p",)
        return ("tk",) if self.platinum is None else ("uk",) if meter.compensator else ("rk",)

    def pressure(self, reading: float, t_barometer_c: float, steam_mm: float) -> SteamPressure:
        """By §33 of Instruction no. 5. The record's corrections are in hPa."""
        assert self.barometer
        hpa = boiling.NORMAL["hPa"] / boiling.NORMAL[self.barometer.unit]
        return steam_pressure(
            reading,
            self.barometer.unit,
            certificate=self.record.correction(reading * hpa) / hpa,
            mercury=Mercury(t_barometer_c, *self.barometer.site) if self.barometer.site else None,
            sensor_above_m=self.barometer.sensor_above_m,
            overpressure_mm_water=steam_mm,
        )


def _continued(platinum: Platinum) -> Platinum:
    """Ice of tap water (§16.4) melts a little under 0 °C, where the certificate of a reference may begin."""

    def t_c(r_ohm: float) -> float:
        try:
            return platinum.t_c(r_ohm)
        except InputError:
            with suppress(InputError):
                zero_ohm = platinum.r_ohm(0.0)
                share = (zero_ohm - r_ohm) / (platinum.r_ohm(_UNDER_ZERO_K) - zero_ohm)
                if 0 <= share <= 1:
                    return -share * _UNDER_ZERO_K
            raise

    return replace(platinum, t_c=t_c)


def _ipts68(record: Equipment) -> Platinum:
    reference = ipts68_reference.read_reference(record)
    r0_ohm = reference.r0_ohm
    return Platinum(
        r0_ohm, lambda r_ohm: reference.temperature_c(r_ohm / r0_ohm)[0], lambda t_c: r0_ohm * reference.w(t_c)
    )


def _its90(record: Equipment) -> Platinum:
    try:
        certified = its90_certificate.read_certificate(record.details)
        if certified.flags:
            raise InputError(certified.flags[0])
    except InputError as error:
        raise InputError(": ".join(filter(None, [record.title, error.field, str(error)]))) from None
    return Platinum(certified.sensor.r_tpw_ohm, certified.sensor.temperature_c, certified.sensor.resistance_ohm)


_PLATINUM = {ipts68_reference.KIND: ("ipts68", _ipts68), its90_certificate.KIND: ("its90", _its90)}
THERMOMETER_KINDS = ("thermometer", *_PLATINUM)


def meter_of(job: Job, method: str) -> Meter:
    meters, resistors = job.equipment(method), job.equipment("resistor")
    if method == "bridge":
        if len(meters) != 1:
            raise InputError(tr("Tick the one bridge or resistance meter used (§6)."))
        return Meter(meters[0])
    if len(meters) != 1 or len(resistors) != 1:
        raise InputError(tr("Tick the one compensator used, and its one standard resistor (§6)."))
    if not Meter(meters[0], resistors[0]).standard_ohm(20.0) > 0:
        raise InputError(tr("{name}: a resistance is above zero.", name=resistors[0].title))
    return Meter(meters[0], resistors[0])


def references_for(job: Job, medium: str) -> dict[str, Equipment]:
    """The job's equipment that can give the temperature of this medium, by its number in the register."""
    kinds = (*THERMOMETER_KINDS, *(("barometer",) if medium == "steam" else ()))
    return {str(record.id): record for record in job.header.equipment if record.kind in kinds}


def reference_of(read: Entries, record: Equipment, curve_scale: str, key: str) -> Reference | None:
    """None, with the problem under `key`, if the record cannot be used."""
    if record.kind == "barometer":
        unit: boiling.Unit = "mmHg" if read.choice("pressure_unit", boiling.NORMAL, "hPa") == "mmHg" else "hPa"
        site = None
        if read.job.text("barometer.mercury"):
            site = read.number(SITE_KEYS[0], -90, 90), read.number(SITE_KEYS[1], -450, 5000)
        barometer = Barometer(unit, read.optional("sensor_above_m", -50, 50) or 0.0, site)
        return Reference(record, "ipts68", converter("ipts68", curve_scale), barometer=barometer)
    if record.kind == "thermometer":
        scale = read.choice("thermometer_scale", SCALES)
        return Reference(record, scale, converter(scale, curve_scale))
    scale, characteristic = _PLATINUM[record.kind]
    try:
        return Reference(record, scale, converter(scale, curve_scale), _continued(characteristic(record)))
    except InputError as error:
        read.problems[key] = str(error)
        return None


def converter(scale: str, wanted: str) -> Callable[[float], float]:
    """From one temperature scale to another, or to the same."""
    return float if scale == wanted else scales.t90_from_t68 if wanted == "its90" else scales.t68_from_t90

"""The pressure of the steam from a barometer's reading, with its working: Instruction no. 5, §33.2."""

from dataclasses import dataclass

from tripoint.engine.arrays import checked
from tripoint.engine.numbers import at_most, fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.boiling import (
    HPA_PER_MM_WATER,
    NORMAL,
    RANGE,
    Unit,
    altitude_correction,
    boiling_c,
    latitude_correction,
    temperature_correction,
)

_LEVEL_IGNORED_M = 0.3
_CORRECTIONS = (
    mark("Δp₁, from the barometer's certificate"),
    mark("Δp₂, for the barometer's temperature"),
    mark("Δp₃, for the latitude"),
    mark("Δp₄, for the altitude"),
    mark("Δp₅, for the difference of levels"),
    mark("Δp₆, for the overpressure of the steam"),
)


@dataclass(frozen=True)
class Mercury:
    """What the reading of a mercury barometer depends on: its temperature, and the gravity where it hangs."""

    t_c: float
    latitude_deg: float
    altitude_m: float


@dataclass(frozen=True)
class SteamPressure:
    """`corrections` are Δp1 to Δp6, in `unit` like the reading."""

    reading: float
    unit: Unit
    corrections: tuple[float, ...]
    mercury: bool

    @property
    def p(self) -> float:
        return self.reading + sum(self.corrections)

    @property
    def t_c(self) -> float:
        return boiling_c(self.p, self.unit)

    def working(self) -> list[Figure]:
        lines = [Figure(tr("Barometer reading"), fixed(self.reading, 3), self.unit, "§33.2")]
        lines += [
            Figure(tr(label), fixed(value, 3, signed=True), self.unit, "§33.2")
            for number, (label, value) in enumerate(zip(_CORRECTIONS, self.corrections, strict=True), 1)
            if self.mercury or number not in (2, 3, 4)
        ]
        return [
            *lines,
            Figure(tr("Pressure of the steam"), fixed(self.p, 3), self.unit, "§33.2"),
            Figure(tr("Boiling temperature"), fixed(self.t_c, 4), "°C", "§33.3 (3)"),
        ]


def steam_pressure(
    reading: float,
    unit: Unit = "hPa",
    *,
    certificate: float = 0.0,
    mercury: Mercury | None = None,
    sensor_above_m: float = 0.0,
    overpressure_mm_water: float = 0.0,
) -> SteamPressure:
    """A barometer's reading with the corrections of §33.2, each applied to the sum before it.

    `certificate` is Δp1, in `unit`. Without `mercury` the barometer shows true pressure, and Δp2 to Δp4 are zero.
    §33 gives Δp5 no sign: the pressure is taken to be lower where the sensor stands above the barometer.

    >>> round(steam_pressure(752.25, "mmHg", certificate=-0.1, mercury=Mercury(21.5, 52.25, 130)).t_c, 3)
    99.627
    """
    checked(reading, *RANGE[unit], tr("Barometer reading"), unit)
    checked(certificate, -20.0, 20.0, "Δp₁", unit)
    checked(sensor_above_m, -50.0, 50.0, tr("Difference of levels"), "m")
    checked(overpressure_mm_water, 0.0, 100.0, tr("Overpressure"), "mmH₂O")
    terms = [certificate, 0.0, 0.0, 0.0]
    if mercury:
        terms[1] = temperature_correction(reading + sum(terms), mercury.t_c)
        terms[2] = latitude_correction(reading + sum(terms), mercury.latitude_deg)
        terms[3] = altitude_correction(reading + sum(terms), mercury.altitude_m)
    terms.append(0.0 if at_most(abs(sensor_above_m), _LEVEL_IGNORED_M) else -0.1 * sensor_above_m)
    terms.append(overpressure_mm_water * HPA_PER_MM_WATER * NORMAL[unit] / NORMAL["hPa"])
    pressure = SteamPressure(reading, unit, tuple(terms), mercury is not None)
    checked(pressure.p, *RANGE[unit], "p", unit)
    return pressure

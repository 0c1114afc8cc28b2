"""The instruments of §4 of the regulation. Each model gives the true density, in kg/m³, at the mixture's temperature.

A model is a plain function of named floats. Temperatures are corrected and on IPTS-68; weighings are corrected
indications of a balance that was adjusted with conventional weights.
"""

from dataclasses import dataclass

from tripoint.engine.air import CONVENTIONAL_WEIGHTS_KG_M3
from tripoint.engine.alcohol import glass, mixture
from tripoint.engine.text import mark


@dataclass(frozen=True)
class Instrument:
    """`kind` is its kind of equipment. One that floats has a `scale`; one that is weighed has two `readings`."""

    label: str
    kind: str
    readings: tuple[str, ...] = ("reading",)
    scale: glass.Scale | None = None

    @property
    def weighed(self) -> bool:
        return len(self.readings) == 2

    @property
    def shows_density(self) -> bool:
        return not self.weighed and self.scale in (None, "density")


INSTRUMENTS = {
    "alcoholometer_vol": Instrument(mark("Alcoholometer, % vol"), "alcoholometer_vol", scale="vol"),
    "alcoholometer_mass": Instrument(mark("Alcoholometer, % mass"), "alcoholometer_mass", scale="mass"),
    "hydrometer": Instrument(mark("Hydrometer for alcohol"), "alcohol_hydrometer", scale="density"),
    "pycnometer": Instrument(mark("Pycnometer"), "alcohol_pycnometer", ("empty", "filled")),
    "density_meter": Instrument(mark("Oscillating density meter"), "alcohol_density_meter"),
    "hydrostatic_balance": Instrument(mark("Hydrostatic balance"), "alcohol_sinker", ("in_air", "immersed")),
}


def floating(
    scale: glass.Scale, *, reading: float, correction: float, tension_correction: float, t_c: float, glass_per_c: float
) -> float:
    """An alcoholometer or a hydrometer. The corrections, by certificate and by annex II, are in the scale's unit."""
    marked_kg_m3 = glass.marked_density_kg_m3(reading + correction + tension_correction, scale)
    return glass.true_density_kg_m3(marked_kg_m3, t_c, glass_per_c)


def density_meter(*, reading_kg_m3: float, correction_kg_m3: float) -> float:
    """It is adjusted with air and water at the temperature of its cell, so it shows true density."""
    return reading_kg_m3 + correction_kg_m3


def pycnometer(
    *, empty_g: float, filled_g: float, volume20_cm3: float, t_c: float, glass_per_c: float, air_kg_m3: float
) -> float:
    """The liquid takes the place of air, so the two weighings differ by V (ρ - ρₐ) / (1 - ρₐ/8000)."""
    volume_cm3 = volume20_cm3 * (1 + glass_per_c * (t_c - 20.0))
    return _above_air_mg(filled_g - empty_g, air_kg_m3) / volume_cm3 + air_kg_m3


def hydrostatic_balance(
    *, in_air_g: float, immersed_g: float, volume20_cm3: float, t_c: float, glass_per_c: float, air_kg_m3: float
) -> float:
    """A sinker loses what a pycnometer of its volume would gain."""
    return pycnometer(
        empty_g=immersed_g,
        filled_g=in_air_g,
        volume20_cm3=volume20_cm3,
        t_c=t_c,
        glass_per_c=glass_per_c,
        air_kg_m3=air_kg_m3,
    )


def calibrated_volume20_cm3(*, water_g: float, t_c: float, glass_per_c: float, air_kg_m3: float) -> float:
    """From the difference of two weighings with water. Water is that of table I, so that it measures as 0 %."""
    volume_cm3 = _above_air_mg(water_g, air_kg_m3) / (mixture.density_kg_m3(0.0, t_c) - air_kg_m3)
    return volume_cm3 / (1 + glass_per_c * (t_c - 20.0))


def _above_air_mg(weighed_g: float, air_kg_m3: float) -> float:
    return 1000 * weighed_g * (1 - air_kg_m3 / CONVENTIONAL_WEIGHTS_KG_M3)

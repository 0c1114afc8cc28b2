"""The fixed points of ITS-90 (its tables 1 and 2), and what moves a cell's temperature away from them."""

from dataclasses import dataclass
from typing import Literal

from tripoint.engine.arrays import checked
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import brief
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.its90.reference import reference_w

STANDARD_PA = 101325.0


@dataclass(frozen=True)
class Point:
    """A `vapour` point has no fixed temperature: `t_c` is where it is usually realized.

    An actual temperature may lie up to `near_k` from `t_c`.
    """

    symbol: str
    label: str
    t_c: float
    state: Literal["triple", "melting", "freezing", "vapour"]
    k_per_pa: float = 0.0
    k_per_m: float = 0.0
    near_k: float = 2.5

    @property
    def name(self) -> str:
        return tr(self.label)

    def offset_k(self, depth_m: float = 0.0, pressure_pa: float = STANDARD_PA) -> float:
        """How much warmer than the point a sensor is, with its middle `depth_m` below the surface of the liquid.

        A triple point makes its own pressure, so only the depth counts there.
        """
        gas = self.k_per_pa * (pressure_pa - STANDARD_PA) if self.state in ("melting", "freezing") else 0.0
        return self.k_per_m * depth_m + gas

    def actual_c(self, t_c: float | None) -> float:
        """`t_c` if it is near enough to stand for this point; without it, the nominal temperature."""
        if t_c is None:
            if self.state == "vapour":
                raise InputError(tr("{point} has no fixed temperature: give the actual one.", point=self.name))
            return self.t_c
        return float(checked(t_c, self.t_c - self.near_k, self.t_c + self.near_k, f"t₉₀ ({self.symbol})", "°C", 1e-9))


POINTS = {
    "h2": Point("e-H₂", mark("Hydrogen triple point"), -259.3467, "triple", 34e-8, 0.25e-3, 0.3),
    "h2_17": Point("17 K", mark("Hydrogen near 17 K"), -256.115, "vapour", near_k=0.3),
    "h2_20": Point("20 K", mark("Hydrogen near 20.3 K"), -252.88, "vapour", near_k=0.3),
    "ne": Point("Ne", mark("Neon triple point"), -248.5939, "triple", 16e-8, 1.9e-3, 1.0),
    "o2": Point("O₂", mark("Oxygen triple point"), -218.7916, "triple", 12e-8, 1.5e-3),
    "ar": Point("Ar", mark("Argon triple point"), -189.3442, "triple", 25e-8, 3.3e-3, 7.0),  # or boiling nitrogen
    "hg": Point("Hg", mark("Mercury triple point"), -38.8344, "triple", 5.4e-8, 7.1e-3),
    "tpw": Point("H₂O", mark("Water triple point"), 0.01, "triple", -7.5e-8, -0.73e-3, 0.1),
    "ga": Point("Ga", mark("Gallium point"), 29.7646, "melting", -2.0e-8, -1.2e-3),
    "in": Point("In", mark("Indium point"), 156.5985, "freezing", 4.9e-8, 3.3e-3),
    "sn": Point("Sn", mark("Tin point"), 231.928, "freezing", 3.3e-8, 2.2e-3),
    "zn": Point("Zn", mark("Zinc point"), 419.527, "freezing", 4.3e-8, 2.7e-3),
    "al": Point("Al", mark("Aluminium point"), 660.323, "freezing", 7.0e-8, 1.6e-3),
    "ag": Point("Ag", mark("Silver point"), 961.78, "freezing", 6.0e-8, 5.4e-3),
}
_SPELLINGS = {"eh2": "h2", "e-h2": "h2", "h2o": "tpw"}


def point_key(name: str, t_c: float | None = None) -> str:
    """The key of a point as a file names it. Hydrogen's three points may share a name if `t_c` tells them apart."""
    key = _SPELLINGS.get(name, name)
    if key not in POINTS:
        raise InputError(tr("“{name}” is not known; choose from: {known}.", name=name, known=", ".join(POINTS)), name)
    if key == "h2" and t_c is not None:
        return min(("h2", "h2_17", "h2_20"), key=lambda each: abs(POINTS[each].t_c - t_c))
    return key


def resembling(w: float) -> str | None:
    """The point above hydrogen's at which platinum has about this W."""
    near = (key for key, point in POINTS.items() if abs(w / reference_w(point.t_c) - 1) < 0.01)
    return next((key for key in near if not key.startswith("h2")), None)


def zero_power_ohm(first_ohm: float, first_ma: float, second_ohm: float, second_ma: float) -> float:
    """The resistance without self-heating, from readings at two currents (CCT/08-19, eq. 8.13).

    >>> zero_power_ohm(25.25, 1.0, 26.0, 2.0)
    25.0
    """
    if not (first_ma > 0 and second_ma > 0 and first_ma != second_ma):
        currents = f"{brief(first_ma)} mA, {brief(second_ma)} mA"
        raise InputError(tr("Zero power needs two different currents above zero, not {currents}.", currents=currents))
    return first_ohm - (second_ohm - first_ohm) * first_ma**2 / (second_ma**2 - first_ma**2)

"""Strength and density of mixtures of ethanol and water, from true values or the readings of glass instruments."""

from collections.abc import Collection, Mapping

from tripoint.engine.alcohol import glass, mixture
from tripoint.engine.alcohol.constants import GLASS_PER_C
from tripoint.engine.alcohol.form import GLASSES
from tripoint.engine.arrays import Array
from tripoint.engine.errors import InputError
from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.scales import t68_from_t90
from tripoint.records.batch.kind import Kind, Option, Plan, one_of

_TRUE = ("mass_pct", "vol_pct", "density_kg_m3")
_READINGS: dict[str, glass.Scale] = {"reading_vol_pct": "vol", "reading_mass_pct": "mass", "reading_kg_m3": "density"}


def _plan(options: Mapping[str, str], present: Collection[str]) -> Plan:
    if "t_c" not in present:
        raise InputError(tr("The file needs the column t_c, the temperature of the mixture."))
    given = one_of(present, *_TRUE, *_READINGS)
    outputs = (*(name for name in _TRUE if name != given), "density20_kg_m3")
    glass_per_c = GLASS_PER_C[options.get("glass", "soda-lime")]

    def compute(t_c: Array, values: Array) -> list[Array]:
        if options.get("scale") == "its90":
            t_c = t68_from_t90(t_c)
        if given in ("mass_pct", "vol_pct"):
            mass = values if given == "mass_pct" else mixture.mass_pct_from_vol(values)
            density = mixture.density_kg_m3(mass, t_c)
        else:
            density = values
            if given in _READINGS:
                marked = glass.marked_density_kg_m3(values, _READINGS[given])
                density = glass.true_density_kg_m3(marked, mixture.checked_temperature(t_c), glass_per_c)
            mass = mixture.mass_pct_from_density(density, t_c)
        found = dict(zip(_TRUE, (mass, mixture.vol_pct_from_mass(mass), density), strict=True))
        return [*(found[name] for name in outputs[:-1]), mixture.density20_kg_m3(mass)]

    return Plan(("t_c", given), outputs, compute)


KIND = Kind(
    mark("Alcoholic strength and density of ethanol and water (OIML R 22)"),
    ("t_c", *_TRUE, *_READINGS),
    (
        Option(
            "glass",
            mark("Glass of the instrument"),
            "choice",
            tuple(GLASSES),
            "soda-lime",
            choice_labels=tuple(GLASSES.values()),
        ),
        Option(
            "scale",
            mark("Temperature scale"),
            "choice",
            ("ipts68", "its90"),
            "ipts68",
            choice_labels=("IPTS-68", "ITS-90"),
        ),
    ),
    _plan,
)

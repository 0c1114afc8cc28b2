"""The pycnometer formulas of GOST 3900-85, section 2. Weighings are in air.

Our copy of the standard has lost most of these formulas: they are reconstructed from its fragments, its lists of
symbols and first principles. `water_g` is the water number, found at `tc_c`, where water has `water_kg_m3`; the test
is at `tt_c`; `alpha_per_c` is the cubical expansion of the glass. An error's `field` names the argument at fault.
"""

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import brief
from tripoint.engine.petroleum.annexes import AIR_KG_M3, buoyancy_kg_m3
from tripoint.engine.text import tr


def contents_g(empty_g: float, filled_g: float) -> float:
    """Formula (1), if the contents are water."""
    if not filled_g > empty_g:
        message = tr("The filled pycnometer must weigh more than the empty one, {empty} g.", empty=brief(empty_g))
        raise InputError(message, "filled_g")
    return filled_g - empty_g


def liquid_ratio(empty_g: float, filled_g: float, water_g: float) -> float:
    """The mass ratio R of formulas (2) and (3), which is formula (6)."""
    return contents_g(empty_g, filled_g) / water_g


def solid_ratio(empty_g: float, filled_g: float, topped_g: float, water_g: float) -> float:
    """The mass ratio R of formulas (4) and (5): part-filled with the sample, then topped up with water."""
    sample_g, added_g = contents_g(empty_g, filled_g), topped_g - filled_g
    if not added_g > 0:
        message = tr("Topped up with water, it must weigh more than part-filled, {filled} g.", filled=brief(filled_g))
        raise InputError(message, "topped_g")
    if not added_g < water_g:
        raise InputError(
            tr(
                "The added water, {added} g, leaves no room for the sample: the pycnometer holds {water} g.",
                added=brief(added_g),
                water=brief(round(water_g, 4)),
            ),
            "topped_g",
        )
    return sample_g / (water_g - added_g)


def density_kg_m3(
    ratio: float, water_kg_m3: float, alpha_per_c: float = 0.0, tc_c: float = 20.0, tt_c: float = 20.0
) -> float:
    """Formulas (3) and (5); without their glass term, (2), (4) and (7)."""
    return (ratio * water_kg_m3 + buoyancy_kg_m3(ratio)) / (1 - alpha_per_c * (tc_c - tt_c))


def exact_solid_density_kg_m3(
    empty_g: float,
    filled_g: float,
    topped_g: float,
    water_g: float,
    water_kg_m3: float,
    test_water_kg_m3: float,
    alpha_per_c: float,
    tc_c: float,
    tt_c: float,
) -> float:
    """What formula (5) would give if it allowed for the density of the top-up water at `tt_c`."""
    capacity = water_g * (1 + alpha_per_c * (tt_c - tc_c)) / (water_kg_m3 - AIR_KG_M3)
    room = capacity - (topped_g - filled_g) / (test_water_kg_m3 - AIR_KG_M3)
    if not room > 0:
        raise InputError(tr("At this temperature the added water leaves no room for the sample."), "topped_g")
    return AIR_KG_M3 + contents_g(empty_g, filled_g) / room

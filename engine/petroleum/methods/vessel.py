"""What the two pycnometer methods share."""

from tripoint.engine.arrays import checked
from tripoint.engine.equipment import Equipment
from tripoint.engine.numbers import fixed
from tripoint.engine.petroleum import pycnometer
from tripoint.engine.petroleum.annexes import WATER_TABLE_END_C, buoyancy_kg_m3, water_density_kg_m3
from tripoint.engine.petroleum.methods.sheet import KG_M3, Sheet, at_least
from tripoint.engine.text import tr

PROBLEM = "pycnometer"  # the key of a problem with the pycnometer itself


def chosen(sheet: Sheet, kind: str) -> Equipment | None:
    record = sheet.instrument(kind)
    if record is None and "equipment" not in sheet.problems:
        sheet.problems[PROBLEM] = tr("Choose the pycnometer.")
    return record


def water(sheet: Sheet, t_c: float) -> float:
    """The density of water, entered in the working."""
    density, beyond = water_density_kg_m3(t_c), t_c > WATER_TABLE_END_C
    source = "Kell (1975)" if beyond else tr("annex {n}", n=3)
    sheet.step(tr("Density of water at {t} °C", t=at_least(t_c, 0, 2)), fixed(density, 4), KG_M3, source)
    if beyond:
        sheet.note(tr("Annex 3 ends at 40 °C. The density of water above it is from the equation of Kell (1975)."))
    return density


def density(sheet: Sheet, n: int, ratio: float, formula: str, water_kg_m3: float, *glass: float) -> float:
    """The density from the mass ratio, entered in the working. `glass` is the expansion with both temperatures."""
    found = pycnometer.density_kg_m3(ratio, water_kg_m3, *glass)
    checked(round(found, 1), 400, 2000, tr("Check the weighings: the density"), tr(KG_M3))
    sheet.step(tr("Mass ratio R"), fixed(ratio, 6), "", "(6)" if formula == "(7)" else formula, n, listed=n)
    sheet.step(tr("Buoyancy correction C"), fixed(buoyancy_kg_m3(ratio), 3), KG_M3, tr("annex {n}", n=4), n, listed=n)
    sheet.step(tr("Density by formula {formula}", formula=formula), fixed(found, 2), KG_M3, formula, n, listed=n)
    return found

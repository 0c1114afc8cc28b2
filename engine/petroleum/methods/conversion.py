"""Annex 1 on a job's sheet, for the two methods that use it."""

from collections.abc import Mapping
from decimal import Decimal

from tripoint.engine.numbers import fixed, rounded
from tripoint.engine.outcome import Figure
from tripoint.engine.petroleum import annex1
from tripoint.engine.petroleum.methods.sheet import DETERMINATIONS, G_CM3, KG_M3, Sheet, at_least, digits
from tripoint.engine.petroleum.smooth import smooth_density20_g_cm3
from tripoint.engine.text import tr


def convert(sheet: Sheet, points: Mapping[int, tuple[float, float]]) -> None:
    """Look the determinations up, each a reading in g/cm³ and its temperature. The table must cover them."""
    if points:
        sheet.look_ups = dict(zip(points, annex1.look_up_together(list(points.values())), strict=True))
    for n, found in sheet.look_ups.items():
        _enter(sheet, n, found)


def _enter(sheet: Sheet, n: int, found: annex1.LookUp) -> None:
    clause, place = tr("annex {n}", n=1), f"{digits(found.row_t_c)} °C; {digits(found.column_g_cm3)}"
    sheet.step(tr("Row and column of annex 1"), place, "", "1.4.5", n, listed=n)
    sheet.step(tr("Cell of annex 1"), digits(found.cell_g_cm3) + "*" * found.repaired, G_CM3, clause, n, listed=n)
    over = float(found.unrounded_g_cm3 - found.cell_g_cm3)
    sheet.step(tr("Reading less column"), "+" * (over >= 0) + at_least(over, 4, 6), G_CM3, clause, n)
    shown = digits(found.density20_g_cm3)
    if found.density20_g_cm3 != found.sum_g_cm3:
        # 0.64045 is 0.640, which 0.6405 beside it would seem to deny.
        misleads = rounded(found.sum_g_cm3, 3) != found.density20_g_cm3
        shown += f" ({at_least(float(found.unrounded_g_cm3), 4, 6) if misleads else digits(found.sum_g_cm3)})"
    sheet.step(tr("Density at 20 °C"), shown, G_CM3, clause, n, listed=n)
    sheet.details.append(Figure(tr("Determination {n}", n=n), shown, tr(G_CM3)))
    if found.repaired:
        estimate = smooth_density20_g_cm3(float(found.column_g_cm3), float(found.row_t_c))
        sheet.step(tr("The cell by a smooth formula, as a check"), fixed(estimate, 5), G_CM3, "", n)
        sheet.note(
            tr(
                "* A repaired cell of annex 1 was used ({place}). It is damaged in the copy of the standard behind "
                "this program, and was restored from its neighbours; its last digit may differ from the printed one.",
                place=place,
            )
        )


def sums(sheet: Sheet) -> list[Decimal]:
    """Both determinations to four decimals, or nothing. Three would turn a difference of 0.0001 into 0.001."""
    found = [look_up.sum_g_cm3 for look_up in sheet.look_ups.values()]
    return found if len(found) == len(DETERMINATIONS) else []


def mean(sheet: Sheet) -> Decimal:
    """The mean of the unrounded determinations, rounded once, to the digits of the shorter cell."""
    decimals = min(len(str(look_up.cell_g_cm3)) - 2 for look_up in sheet.look_ups.values())
    return rounded(sum((one.unrounded_g_cm3 for one in sheet.look_ups.values()), Decimal()) / 2, decimals)


def state(sheet: Sheet, label: str, result_g_cm3: Decimal, clause: str) -> None:
    """The result of the test, in both units."""
    sheet.step(tr("Mean of the determinations"), digits(result_g_cm3), G_CM3, clause)
    sheet.results += [
        Figure(label, digits(result_g_cm3), tr(G_CM3), clause),
        Figure(tr("The same in kg/m³"), digits(result_g_cm3.scaleb(3)), tr(KG_M3)),
    ]

"""The input of `tripoint fit`: rows of `point`, `r_ohm` and, optionally, `t_c`."""

from statistics import fmean

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import parse_number
from tripoint.engine.text import tr
from tripoint.records.batch.reader import read_sheet

_REPEATS_AGREE = 4e-4  # table 2 of Instruction no. 5: order III at the water point


def read_fixed_points(path: str) -> tuple[dict[str, float], dict[str, float]]:
    """Resistances by point, and the actual temperatures where given. Repeats of a point are averaged."""
    sheet = read_sheet(path)
    point_at, r_at, t_at = (sheet.column(name) for name in ("point", "r_ohm", "t_c"))
    if point_at is None or r_at is None:
        raise InputError(tr("The file needs these columns: {names}.", names="point, r_ohm"))
    found: dict[str, list[tuple[float, float | None]]] = {}
    for row in sheet.rows:
        point = row[point_at].strip().lower()
        if not point:
            raise InputError(tr("This row names no point: {row}", row=", ".join(row)[:80]))
        try:
            t_c = float(parse_number(row[t_at])) if t_at is not None and row[t_at].strip() else None
            found.setdefault(point, []).append((float(parse_number(row[r_at])), t_c))
        except InputError as error:
            raise InputError(f"{point}: {error}") from None
    r_ohm, actual_c = {}, {}
    for point, repeats in found.items():
        resistances, temperatures = [r for r, _ in repeats], [t for _, t in repeats if t is not None]
        r_ohm[point] = fmean(resistances)
        if max(resistances) - min(resistances) > _REPEATS_AGREE * abs(r_ohm[point]):
            raise InputError(tr("The rows of the point {point} disagree with each other.", point=point))
        if 0 < len(temperatures) < len(repeats):
            raise InputError(tr("Give t_c in all rows of the point {point}, or in none.", point=point))
        if temperatures:
            actual_c[point] = fmean(temperatures)
    return r_ohm, actual_c

"""The input of `tripoint fit`: rows of `point`, `r_ohm` and, optionally, `t_c`."""

from statistics import fmean

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.records.batch.reader import read_records

_REPEATS_AGREE = 4e-4  # table 2 of Instruction no. 5: order III at the water point


def read_point_rows(path: str) -> list[tuple[str, float, float | None]]:
    """Point, resistance and actual temperature, in the file's order."""
    rows = []
    for row, cells in read_records(path, ["point"], ["r_ohm"], ["t_c"]):
        if not cells["point"]:
            raise InputError(tr("Row {row} names no point.", row=row))
        rows.append(
            (cells["point"].strip().lower(), float(cells["r_ohm"]), float(cells["t_c"]) if cells["t_c"] else None)
        )
    return rows


def read_fixed_points(path: str) -> tuple[dict[str, float], dict[str, float]]:
    """Resistances by point, and the actual temperatures where given. Repeats of a point are averaged."""
    found: dict[str, list[tuple[float, float | None]]] = {}
    for point, r, t_c in read_point_rows(path):
        found.setdefault(point, []).append((r, t_c))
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

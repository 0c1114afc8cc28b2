"""A reference thermometer as its certificate gives it, and the temperature that it shows (§§34, 36, 38)."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from tripoint.engine.arrays import checked
from tripoint.engine.equipment import Equipment
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import brief, fixed, parse_number
from tripoint.engine.text import tr
from tripoint.engine.thermometry import ipts68, reduction
from tripoint.engine.thermometry.ipts68 import OXYGEN_C, ZERO_K, ZINC_C, Ipts68Sensor

KIND = "sprt68"
GRADES = ("reference", "I", "II")  # from the best down
_MISFIT_K = 0.02  # more than the rounding of table 4 explains
_WIDEST_STEP = 0.0201  # §41.2 tabulates W by 0.01 or 0.02


@dataclass(frozen=True)
class Reference:
    """`warm` is its curve above 0 °C, `cold` its b4 and e4, and `table` its rows of W and t68 in °C (annex 7)."""

    id: int
    title: str
    grade: str
    r0_ohm: float
    warm: Ipts68Sensor | None
    cold: tuple[float, float] | None
    w_oxygen: float | None
    table: tuple[tuple[float, float], ...]

    def w(self, t_c: float) -> float:
        """W at t68; InputError where the certificate does not reach."""
        if (w := _interpolated(self.table, t_c, by=1)) is not None:
            return w
        if t_c >= 0 and self.warm:
            return self.warm.w(t_c)
        if self.w_oxygen and reduction.linear_at_oxygen(t_c):
            return self.w_oxygen + reduction.OXYGEN_SLOPE_PER_K * (t_c - OXYGEN_C)
        if t_c < 0 and self.cold:
            return reduction.cold_w(t_c, *self.cold)
        raise self._lacking(f"{brief(t_c)} °C")

    def temperature_c(self, w: float) -> tuple[float, str]:
        """t68, and the clause by which it was found."""
        if (t_c := _interpolated(self.table, w, by=0)) is not None:
            return t_c, "§34.1" if w > 1 else "§36.1"
        if w >= 1 and self.warm:
            return self.warm.temperature_c(w), "§34.3"
        if self.w_oxygen:
            t_c = OXYGEN_C - reduction.below_oxygen_k(w, self.w_oxygen, 1.0)
            if reduction.linear_at_oxygen(t_c):
                return t_c, "§36.2 (9)"
        if w < 1 and self.cold:
            return reduction.cold_temperature_c(w, *self.cold), "§41 (18)"
        raise self._lacking(f"W = {fixed(w, 5)}")

    def _lacking(self, where: str) -> InputError:
        text = tr("The record of {name} gives no characteristic at {where}.", name=self.title, where=where)
        return InputError(text, "equipment")


def read_reference(record: Equipment) -> Reference:
    record.number("r0_ohm")
    try:
        return _read(record.id, record.title, tuple(sorted(record.details.items())))
    except InputError as error:
        raise InputError(f"{record.title}: {error}", "equipment") from None


@lru_cache(maxsize=16)
def _read(record_id: int, title: str, details: tuple[tuple[str, str], ...]) -> Reference:
    texts = {key: text for key, text in details if text}
    if texts.get("grade") not in GRADES:
        raise InputError(tr("Its record must say which standard it is."))
    names = ("r0_ohm", "alpha", "delta", "b4", "e4", "w100", "w_zn", "w_o2")
    given = {key: float(parse_number(texts[key])) for key in names if key in texts}
    checked(given["r0_ohm"], 5, 200, "R(0 °C)", "Ω")
    w_oxygen = given.get("w_o2")
    if w_oxygen is not None:
        checked(w_oxygen, 0.24, 0.25, "W(O₂)")
    w100 = 1 + 100 * given["alpha"] if "alpha" in given else given.get("w100")
    warm = cold = None
    if w100 is not None:
        alpha = float(checked(ipts68.alpha_of(w100), 3.9e-3, 3.94e-3, "α"))
        delta = given.get("delta") or (ipts68.delta_of(w100, given["w_zn"]) if "w_zn" in given else None)
        warm = Ipts68Sensor(1.0, alpha, delta) if delta else None
        if "e4" in given or w_oxygen:
            e4 = given["e4"] if "e4" in given else ipts68.e4_of(w100, given["w_o2"])
            cold = given.get("b4", ipts68.b4_of(w100)), e4
            Ipts68Sensor(1.0, alpha, b4=cold[0], e4=cold[1])  # catches a wrong exponent
    computed = {
        "w100": (100.0, w100),
        "w_zn": (ZINC_C, warm and warm.w(ZINC_C)),
        "w_o2": (OXYGEN_C, cold and reduction.cold_w(OXYGEN_C, *cold)),
    }
    for key, (t_c, w) in computed.items():
        if key in given and w and abs(misfit := (given[key] - w) / reduction.usual_slope_per_k(t_c)) > _MISFIT_K:
            text = tr("Its coefficients and its W at {t} °C disagree by {k} K.", t=brief(t_c), k=fixed(misfit, 3))
            raise InputError(text)
    table = _table(texts.get("table", ""))
    w_oxygen = w_oxygen or computed["w_o2"][1] or None
    return Reference(record_id, title, texts["grade"], given["r0_ohm"], warm, cold, w_oxygen, table)


def _table(text: str) -> tuple[tuple[float, float], ...]:
    """Pairs of W and temperature. Annex 7 gives kelvins where W is below 1."""
    numbers = [float(parse_number(cell)) for cell in text.replace(";", " ").split()]
    if len(numbers) % 2:
        raise InputError(tr("Its table needs pairs of numbers: W, then the temperature."))
    pairs = zip(numbers[::2], numbers[1::2], strict=True)
    rows = sorted({w: t - ZERO_K if w <= 1 and t > 1 else t for w, t in pairs}.items())
    for w, t_c in rows:
        if not reduction.COLDEST_C <= t_c <= ipts68.TOP_C or abs(w - reduction.usual_w(t_c)) > 0.004:
            raise InputError(tr("The row of its table at W = {w} does not fit platinum.", w=brief(w)))
    return tuple(rows)


def _interpolated(table: tuple[tuple[float, float], ...], value: float, by: int) -> float | None:
    """Linearly between neighbouring rows (§34.1). The record may hold only the pieces of the table that are needed."""
    for low, high in pairwise(table):
        if low[by] <= value <= high[by] and high[0] - low[0] <= _WIDEST_STEP:
            return float(np.interp(value, (low[by], high[by]), (low[1 - by], high[1 - by])))
    return None

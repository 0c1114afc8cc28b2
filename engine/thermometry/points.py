"""The fixed points of Instruction no. 5, with their IPTS-68 temperatures."""

from dataclasses import dataclass

from tripoint.engine.text import mark, tr
from tripoint.engine.thermometry.ipts68 import OXYGEN_C, REFERENCE, TIN_C, TRIPLE_C, ZINC_C


@dataclass(frozen=True)
class FixedPoint:
    """`supercool_k` is set for a freezing metal: a curve that comes up from further below than this is a melt."""

    label: str
    t_c: float
    supercool_k: float | None = None

    @property
    def name(self) -> str:
        return tr(self.label)


POINTS = {
    "o2": FixedPoint(mark("Oxygen point"), OXYGEN_C),
    "ice": FixedPoint(mark("Ice point"), 0.0),
    "tpw": FixedPoint(mark("Water triple point"), TRIPLE_C),
    "steam": FixedPoint(mark("Steam point"), 100.0),
    "na": FixedPoint(mark("Sodium point"), 97.82, supercool_k=3.0),  # secondary: each cell's own t68 is measured
    "sn": FixedPoint(mark("Tin point"), TIN_C, supercool_k=12.0),
    "zn": FixedPoint(mark("Zinc point"), ZINC_C, supercool_k=1.5),
}


def resembling(w: float) -> str | None:
    """The point at which platinum has about this W, within 5 K or so. Ice counts as the triple point."""
    near = (key for key, point in POINTS.items() if key != "ice" and abs(w - REFERENCE.w(point.t_c)) < 0.02)
    return next(near, None)

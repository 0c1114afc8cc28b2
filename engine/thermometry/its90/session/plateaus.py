"""Freezing and melting plateaus. A melt is a freeze upside down, without the supercool, so one search finds both."""

import math
from dataclasses import replace

from tripoint.engine.numbers import brief, fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry import plateau
from tripoint.engine.thermometry.its90.session.setup import Cell
from tripoint.engine.thermometry.plateau import Analysis, Criteria, Curve, Phase, Stretch

# A curve that comes up from further below than this is taken for a melt.
_DEEPEST_SUPERCOOL_K = {"sn": 25.0, "ga": 70.0, "hg": 12.0, "zn": 1.5}
_MIRRORED: dict[Phase, Phase] = {
    "heating": "cooling",
    "cooling": "heating",
    "supercool": "heating",
    "recovery": "cooling",
}


def analyse(curve: Curve, criteria: Criteria, cell: Cell, marked_s: tuple[float, float] | None) -> Analysis:
    if cell.way == "freeze":
        return plateau.analyse(
            curve, replace(criteria, supercool_k=_DEEPEST_SUPERCOOL_K.get(cell.point, 4.0)), marked_s
        )
    mirrored = replace(curve, r_ohm=tuple(-r_ohm for r_ohm in curve.r_ohm))
    found = plateau.analyse(
        mirrored, replace(criteria, expected_ohm=-criteria.expected_ohm, supercool_k=math.inf), marked_s
    )
    stretch = found.stretch and replace(
        found.stretch,
        r_ohm=-found.stretch.r_ohm,
        offset_k=-found.stretch.offset_k,
        slope_mk_per_min=-found.stretch.slope_mk_per_min,
        supercool_k=None,
        supercool_s=None,
    )
    slope = found.slope_mk_per_min and -found.slope_mk_per_min
    return Analysis(_MIRRORED.get(found.phase, found.phase), stretch, slope, found.scatter_mk)


def explain(stretch: Stretch | None, limit_mk: float, cell: Cell) -> str:
    """The verdict on a stretch, in words."""
    if stretch is None or stretch.fault == "ramp":
        return plateau.explain(stretch, Criteria(0.0, 1.0, 0.0, limit_mk, 0.0))
    other_way = (
        tr("This flat stretch looks like a melt. If the sensor went cold into a freezing cell, mark the plateau.")
        if cell.way == "freeze"
        else tr("This flat stretch looks like a freeze, but the cell was to be melted.")
    )
    templates = {
        "temperature": tr(
            "The flat stretch lies {offset} K from the point expected for this sensor, so it is not the plateau. "
            "Check the cell, the furnace and the expected W(Ga) in the registration."
        ),
        "melt": other_way,
        "frozen": tr("This flat stretch follows the run-off, so it is not the plateau."),
        "early": tr("The marked stretch begins before the waiting time is over."),
        "range": tr("The marked stretch spans {span} mK; the limit is {limit} mK."),
        "short": tr("The plateau has {minutes} of its 20 minutes."),
        None: tr("Plateau: {minutes} minutes within {span} mK (limit {limit} mK)."),
    }
    return templates[stretch.fault].format(
        offset=fixed(stretch.offset_k, 2, signed=True),
        minutes=fixed(stretch.duration_s // 6 / 10, 1),
        span=fixed(stretch.range_mk, 2),
        limit=brief(limit_mk),
    )

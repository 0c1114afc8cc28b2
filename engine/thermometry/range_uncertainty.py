"""U over a thermometer's range, for all temperatures at once: `Model.curve` without a budget for each of them."""

from collections.abc import Sequence

import numpy as np

from tripoint.engine.uncertainty.budget import COVERAGE_PERCENT, Curve, Model


def range_curve(model: Model, x_title: str, y_title: str, x: Sequence[float]) -> Curve | None:
    """By Welch-Satterthwaite. None while a component is missing."""
    from GTC import reporting

    shifts = model._propagate()[1]
    if any(shift is None for shift in shifts):
        return None
    squares = np.array(shifts) ** 2
    variance = squares.sum(axis=0)
    doubt = np.array([1 / source.dof if source.dof else 0.0 for source in model.sources]) @ squares**2
    dof = np.divide(variance**2, doubt, out=np.full_like(doubt, np.inf), where=doubt > 0)
    k = [2.0 if each > 1e4 else round(reporting.k_factor(max(each, 1.0), COVERAGE_PERCENT), 2) for each in dof.tolist()]
    return Curve(x_title, y_title, tuple(map(float, x)), tuple((k * np.sqrt(variance)).tolist()))

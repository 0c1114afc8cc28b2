"""What lets a formula take a float or an array, and refuse what lies outside its range."""

from typing import TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tripoint.engine.errors import OutOfRange
from tripoint.engine.numbers import brief
from tripoint.engine.text import tr

Array = NDArray[np.float64]
Values = TypeVar("Values", float, Array)


def first_outside(values: Array, low: float, high: float) -> float | None:
    """The first value that is NaN or outside the limits, if any."""
    if values.size == 0 or (low <= values.min() and values.max() <= high):
        return None
    return float(values[~((values >= low) & (values <= high))].flat[0])


def checked(values: ArrayLike, low: float, high: float, name: str, unit: str = "", margin: float = 0.0) -> Array:
    """`values` as an array, or OutOfRange with the value and the limits. `margin` widens the limits unseen."""
    array = np.asarray(values, dtype=np.float64)
    bad = first_outside(array, low - margin, high + margin)
    if bad is not None:
        value, start, end = (f"{brief(number)} {unit}".strip() for number in (bad, low, high))
        raise OutOfRange(
            tr("{name} = {value} is outside the range {low} to {high}.", name=name, value=value, low=start, high=end)
        )
    return array


def like(given: Values, result: ArrayLike) -> Values:
    """`result` as a float if `given` was one number, otherwise as an array."""
    array = np.asarray(result, dtype=np.float64)
    return cast(Values, float(array) if np.ndim(given) == 0 else array)  # type: ignore[redundant-cast, unused-ignore]

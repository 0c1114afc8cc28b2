"""A curve of millions of points that can be drawn in constant time."""

from array import array

import numpy as np
from numpy.typing import NDArray

from tripoint.engine.arrays import Array

_FAN = 8


class Trace:
    """Points in time order, at 16 bytes each. Above them stand levels that hold the least and the greatest value of
    every 8, 64, 512… points, so that an outline needs only a few thousand of those and still misses no spike."""

    def __init__(self) -> None:
        self.x, self.y = array("d"), array("d")
        self._levels = [(self.y, self.y)]
        self._gaps = array("q")  # the index of the first point after each

    def add(self, x: float, y: float | None) -> None:
        """None breaks the line."""
        if y is not None:
            self.x.append(x)
            self.y.append(y)
        elif self.x and (not self._gaps or self._gaps[-1] < len(self.x)):
            self._gaps.append(len(self.x))

    def outline(self, start: float, end: float, bins: int) -> tuple[Array, Array, NDArray[np.bool_]]:
        """At most about twice `bins` points that look as those from `start` to `end` do: x, y, and whether each is
        joined to the next."""
        self.summarise()
        x, y = np.frombuffer(self.x), np.frombuffer(self.y)
        first, stop = max(int(x.searchsorted(start)) - 1, 0), min(int(x.searchsorted(end)) + 1, len(x))
        if stop - first <= 2 * bins:
            places = np.arange(first, stop)
            values = y[places]
        else:
            places, values = self._extremes(first, stop, bins)
        joined = np.ones(len(places), np.bool_)
        gaps = np.frombuffer(self._gaps, np.int64)
        if len(places) and len(gaps := gaps[(gaps > places[0]) & (gaps <= places[-1])]):
            before = places.searchsorted(gaps) - 1  # a gap shows once it is half as long as the stroke across it
            joined[before[2 * (x[gaps] - x[gaps - 1]) >= x[places[before + 1]] - x[places[before]]]] = False
        return x[places], values, joined

    def summarise(self) -> None:
        """Bring the levels up to date."""
        depth = 0
        while whole := len(self._levels[depth][0]) // _FAN:
            if depth + 1 == len(self._levels):
                self._levels.append((array("d"), array("d")))
            for below, above, pick in zip(*self._levels[depth : depth + 2], (np.min, np.max), strict=True):
                if len(above) < whole:
                    blocks = np.frombuffer(below)[len(above) * _FAN : whole * _FAN].reshape(-1, _FAN)
                    above.frombytes(pick(blocks, axis=1).tobytes())
            depth += 1

    def _extremes(self, first: int, stop: int, bins: int) -> tuple[NDArray[np.int64], Array]:
        depth = 0
        while (stop - first) // _FAN ** (depth + 1) >= bins:
            depth += 1
        size, y = _FAN**depth, np.frombuffer(self.y)
        lows, highs = (np.frombuffer(level)[first // size : stop // size] for level in self._levels[depth])
        edges = np.arange(bins) * len(lows) // bins
        low, high = np.minimum.reduceat(lows, edges), np.maximum.reduceat(highs, edges)
        if len(rest := y[stop // size * size : stop]):
            low[-1], high[-1] = min(low[-1], rest.min()), max(high[-1], rest.max())
        starts = (first // size + edges) * size
        ends = np.append(starts[1:], stop) - 1
        rising = y[starts] <= y[ends]
        values = np.column_stack([np.where(rising, low, high), np.where(rising, high, low)])
        return np.column_stack([starts, ends]).ravel(), values.ravel()

"""Density and its inverse on a million mixtures, against numpy's general polynomial with the same coefficients."""

import sys
import time

import numpy as np
from numpy.polynomial.polynomial import polyval2d

from tripoint.engine.alcohol import density_kg_m3, mass_pct_from_density
from tripoint.engine.alcohol.constants import A, B, C
from tripoint.engine.alcohol.mixture import is_liquid

COUNT, ROUNDS = 1_000_000, 7


def meets_targets(coldest_c):
    print(f"From {coldest_c} °C to 40 °C")
    random = np.random.default_rng(22)
    p, t = random.uniform(0, 100, 2 * COUNT), random.uniform(coldest_c, 40, 2 * COUNT)
    liquid = is_liquid(p, t)
    p, t = p[liquid][:COUNT], t[liquid][:COUNT]
    matrix = np.zeros((12, 7))
    matrix[:, 0], matrix[0, 1:] = A, B
    for power, row in enumerate(C, 1):
        matrix[1 : len(row) + 1, power] = row
    x, offset, rho = p / 100, t - 20, density_kg_m3(p, t)
    runs = {
        "polyval2d": lambda: polyval2d(x, offset, matrix),
        "density": lambda: density_kg_m3(p, t),
        "strength": lambda: mass_pct_from_density(rho, t),
    }
    best, results = dict.fromkeys(runs, np.inf), {}
    for _ in range(ROUNDS):
        for name, run in runs.items():
            start = time.perf_counter()
            results[name] = run()
            best[name] = min(best[name], time.perf_counter() - start)
    for name, seconds in best.items():
        print(f"{name:10} {1000 * seconds:7.1f} ms for {COUNT:,} values, best of {ROUNDS}")
    faster, cost = best["polyval2d"] / best["density"], best["strength"] / best["density"]
    apart, closure = np.abs(results["polyval2d"] - rho).max(), np.abs(results["strength"] - p).max()
    print(
        f"density is {faster:.1f} times as fast as polyval2d (target: at least 2), and within {apart:.1e} kg/m³ of it"
    )
    print(f"strength from density costs {cost:.1f} times density (target: at most 4), and closes to {closure:.1e} %")
    return faster >= 2 and cost <= 4 and apart < 1e-8 and closure < 1e-9


if __name__ == "__main__":
    results = [meets_targets(-20), meets_targets(0)]  # above 0 °C, density is spared the check for freezing
    sys.exit(0 if all(results) else 1)

"""Resistance to temperature on a million Pt100 values from −200 °C to 850 °C, against ptcal's array solver."""

import sys
import timeit

import numpy as np
from ptcal.core import solve_temp_from_r_cvd_iterative

from tripoint.engine.thermometry.rtd import rtd_curve

COUNT, ROUNDS = 1_000_000, 7


def main():
    curve = rtd_curve("pt385")
    t_c = np.random.default_rng(6).uniform(-200, 850, COUNT)
    r_ohm = curve.resistance_ohm(t_c)

    def ours():
        return curve.temperature_c(r_ohm)

    def theirs():
        return solve_temp_from_r_cvd_iterative(r_ohm, 100.0, 3.9083e-3, -5.775e-7, -4.183e-12)

    ours_s, theirs_s = np.min([[timeit.timeit(run, number=1) for run in (ours, theirs)] for _ in range(ROUNDS)], axis=0)
    closure, apart = np.abs(ours() - t_c).max(), np.abs(ours() - theirs()).max()
    print(f"Tripoint {1000 * ours_s:.1f} ms, ptcal {1000 * theirs_s:.1f} ms for {COUNT:,} values, best of {ROUNDS}")
    print(f"{theirs_s / ours_s:.1f} times as fast (target: at least 5), and within {apart:.1e} K of ptcal")
    print(f"round trip within {closure:.1e} K (target: 1e-9 K)")
    return 0 if theirs_s >= 5 * ours_s and closure <= 1e-9 and apart < 1e-6 else 1


if __name__ == "__main__":
    sys.exit(main())

"""Resistance to t90 on a million values, against ptcal, which takes one value a call."""

import sys
import time

import numpy as np
from ptcal import PtSensor

from tripoint.engine.thermometry import Its90Sensor

COUNT, SAMPLE, ROUNDS = 1_000_000, 10_000, 5
R_TPW_OHM, COLD, WARM = 25.5, {"a": -2.4e-4, "b": -1.0e-5}, {"a": -2.9e-4, "b": -2.3e-5, "c": 5.0e-6}


def seconds(function, argument):
    start = time.perf_counter()
    function(argument)
    return time.perf_counter() - start


def main():
    theirs = PtSensor(
        "1", "ITS90", R_TPW=R_TPW_OHM, a_neg=COLD["a"], b_neg=COLD["b"], a7=WARM["a"], b7=WARM["b"], c7=WARM["c"]
    )
    status = 0
    for subranges in ({7: WARM}, {4: COLD}, {4: COLD, 7: WARM}):
        ours = Its90Sensor(R_TPW_OHM, subranges)
        t_c = np.random.default_rng(90).uniform(*ours.range_c, COUNT)
        r_ohm = ours.resistance_ohm(t_c)
        some = r_ohm[:SAMPLE].tolist()
        rounds = [
            (
                seconds(ours.temperature_c, r_ohm) / COUNT,
                seconds(lambda rs: list(map(theirs.get_temperature, rs)), some) / SAMPLE,
            )
            for _ in range(ROUNDS)
        ]
        mine, other = 1e9 * np.min(rounds, axis=0)
        closure = np.abs(ours.temperature_c(r_ohm) - t_c).max()
        print(
            f"sub-ranges {list(subranges)}: {mine:.0f} ns a value on {COUNT:,}; ptcal {other:.0f} ns on {SAMPLE:,} of "
            f"them; {other / mine:.0f} times as fast (target: at least 100); round trip within {closure:.1e} K"
        )
        status |= other < 100 * mine or closure > 1e-9
    return int(status)


if __name__ == "__main__":
    sys.exit(main())

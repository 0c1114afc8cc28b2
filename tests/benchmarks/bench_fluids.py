"""The handbook's models against CoolProp, and the time that an answer takes."""

import sys
import timeit
from pathlib import Path

import numpy as np

from tripoint.engine.fluids import fluid_state
from tripoint.engine.fluids.desk import CALCULATORS

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.fluids import REGIONS, density_errors_pct

print(f"{'Error of density, mean / largest, %':36}", *(f"{region:>14}" for region in REGIONS))
for model, fluids in [
    *((model, "non-polar") for model in ("ideal", "vdw", "lee-kesler", "lee-kesler-tables")),
    ("lee-kesler", "polar"),
    ("bwr", "hydrocarbons"),
    ("bwr", "nitrogen"),
]:
    errors = [density_errors_pct(model, fluids, region) for region in REGIONS]
    print(f"{f'{model}, {fluids}':36}", *(f"{f'{e.mean():.1f} / {e.max():.1f}':>14}" for e in errors))

t_k, p_kpa = np.random.default_rng(8).uniform((380, 10), (900, 20_000), (10_000, 2)).T
runs = {
    "The State calculator, all five models and the chart": lambda: CALCULATORS["state"].answer({}),
    "10,000 states by Lee-Kesler": lambda: fluid_state("propane", t_k, p_kpa),
}
for name, run in runs.items():
    print(f"{name}: {1000 * min(timeit.repeat(run, number=1, repeat=5)):.0f} ms, best of 5")

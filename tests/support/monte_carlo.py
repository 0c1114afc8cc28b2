"""An independent check of a budget: draw every source's error, and see how the results scatter."""

import numpy as np


def standard_deviations(model, draws=4000, seed=1):
    """Of each result of an uncertainty `Model`; with 4000 draws, good to about 1.1 %."""
    random = np.random.default_rng(seed)
    errors = {source.key: random.normal(0.0, source.u, draws) for source in model.sources}
    if model.arrays:
        return np.std(model.function(errors), axis=1, ddof=1)
    results = [model.function({key: float(drawn[n]) for key, drawn in errors.items()}) for n in range(draws)]
    return np.atleast_1d(np.std(results, axis=0, ddof=1))

"""The end gauge of the GUM's annex H.1."""

from tripoint.engine.uncertainty.budget import Model
from tripoint.engine.uncertainty.sources import Source
from validation.checks import each, example

INPUTS = {  # table H.1: the estimate, its standard uncertainty, and the degrees of freedom
    "ls": (50_000_623, 25, 18),
    "d": (215, 9.7, 25.6),
    "alpha": (11.5e-6, 1.2e-6, None),
    "theta": (-0.1, 0.41, None),
    "d_alpha": (0, 0.58e-6, 50),
    "d_theta": (0, 0.029, 2),
}


def length_nm(errors):
    ls, d, alpha, theta, d_alpha, d_theta = (estimate + errors[key] for key, (estimate, _, _) in INPUTS.items())
    return ls + d - ls * (d_alpha * theta + alpha * d_theta)


def checks():
    sources = [Source(key=key, label=key, unit="", u=u, dof=dof, setting=key) for key, (_, u, dof) in INPUTS.items()]
    budget = Model(sources, length_nm).budget("l", "nm")
    names = "Length, nm", "Combined standard uncertainty, nm", "Effective degrees of freedom"
    yield example(
        "Annex H.1, an end gauge", each(names, (budget.value, budget.known_u, budget.dof), "50000838 32 16.7")
    )

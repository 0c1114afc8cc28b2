"""The GUM's own example, the rounding rule, and the decision rules of ILAC-G8."""

import math

import numpy as np
import pytest

from support.monte_carlo import standard_deviations
from support.prt import BRIDGE, registered_job
from tripoint.engine.arrays import checked
from tripoint.engine.uncertainty.budget import Model, matched
from tripoint.engine.uncertainty.conformity import against_specification, decide
from tripoint.engine.uncertainty.sources import Source, as_edited, certified, effective_count, estimated, repeated


def source(key, u, dof=None):
    return Source(key=key, label=key, unit="", u=u, dof=dof, setting=key)


def test_the_end_gauge_of_gum_h1():
    """Annex H.1 prints u = 32 nm with 16.7 degrees of freedom."""
    sources = [
        *(source("ls", 25, 18), source("d", 9.7, 25.6), source("alpha", 1.2e-6), source("theta", 0.41)),
        *(source("d_alpha", 0.58e-6, 50), source("d_theta", 0.029, 2)),
    ]

    def length_nm(e):
        ls = 50_000_623 + e["ls"]
        return ls + 215 + e["d"] - ls * (e["d_alpha"] * (e["theta"] - 0.1) + (11.5e-6 + e["alpha"]) * e["d_theta"])

    budget = Model(sources, length_nm).budget("l", "nm")
    assert budget.value == 50_000_838
    assert budget.known_u == pytest.approx(32, abs=0.5)
    assert budget.dof == pytest.approx(16.7, abs=0.1)
    assert 2.15 <= budget.k <= 2.17  # table G.2 at 95.45 %: 2.17 for 16, 2.15 for 18


def test_a_shared_source_keeps_its_correlation_and_agrees_with_monte_carlo():
    model = Model(
        [source("water", 0.001), source("hot", 0.002)],
        lambda e: [(64 + e["hot"]) / (25 + e["water"]), (25 + e["water"]) / (25 + e["water"])],
    )
    ratio, unity = model.budgets([("W", ""), ("one", "")])
    assert ratio.known_u == pytest.approx(standard_deviations(model)[0], rel=0.05)
    assert unity.known_u == 0
    assert unity.expanded is None


@pytest.mark.parametrize(
    ("value", "expanded", "stated"),
    [
        (693.1, 11.8, ("693", "12")),
        (1.23456, 0.0996, ("1.23", "0.10")),
        (1234.5, 99.6, ("1230", "100")),
        (25.000049, 0.00125, ("25.0000", "0.0013")),
        (-0.00004, 0.002, ("0.0000", "0.0020")),
    ],
)
def test_u_has_two_digits_and_the_value_matches(value, expanded, stated):
    assert tuple(format(part, "f") for part in matched(value, expanded)) == stated


def test_a_missing_component_is_named_and_an_entry_fills_it(book):
    work = registered_job(book)
    sources = [source("known", 3.0), certified("bridge", "Bridge", "", BRIDGE), estimated("bath", "Bath", "")]

    def budget():
        return Model(as_edited(work.job, sources), lambda e: 100 + sum(e.values())).budget("x", "Ω")

    assert (budget().expanded, budget().stated) == (None, "not stated; missing: Bridge; Bath")
    work.set_many({"u.bridge": "4", "u.bath": "-1"})
    assert budget().missing == ["Bath"]
    work.set_many({"u.bath": "0", "specification.high": "105", "decision_rule": "non-binary"})
    assert budget().stated == "(100 ± 10) Ω, k = 2.00"
    assert "≤ 105 Ω: conditional pass. Decision rule: ILAC-G8" in against_specification(work.job, budget())[0].stated


def test_a_result_at_the_end_of_its_range_still_has_a_budget():
    model = Model([source("t", 0.5)], lambda e: 2 * checked(40 + e["t"], 0, 40, "t"))
    assert model.budget("x", "").known_u == pytest.approx(1)


def test_readings_correlated_in_time_count_as_fewer():
    """For a first-order process the effective number is n (1 − ρ) / (1 + ρ)."""
    noise = np.random.default_rng(3).normal(size=20_000)
    drifting = noise.copy()
    for n in range(1, len(noise)):
        drifting[n] += 0.8 * drifting[n - 1]
    assert effective_count(drifting) == pytest.approx(20_000 / 9, rel=0.15)
    assert effective_count(noise) == pytest.approx(20_000, rel=0.05)
    assert effective_count([25.1] * 12) == 12
    assert repeated("a", "", "", [1, 2, 3], in_time=False).u == pytest.approx(1 / math.sqrt(3))
    assert repeated("a", "", "", [1], in_time=False).u is None


@pytest.mark.parametrize(
    ("error", "decisions"),
    [
        (0.2, ("pass", "pass", "pass")),
        (0.25, ("pass", "fail", "conditional pass")),
        (0.1 + 0.2, ("pass", "fail", "conditional pass")),
        (-0.4, ("fail", "fail", "conditional fail")),
        (0.41, ("fail", "fail", "fail")),
    ],
)
def test_decision_rules_with_a_tolerance_of_0_3_and_u_of_0_1(error, decisions):
    assert tuple(decide(error, -0.3, 0.3, 0.1, rule) for rule in ("simple", "guarded", "non-binary")) == decisions
    assert decide(error, -0.3, 0.3, None, "guarded") is None


def test_a_curve_leaves_out_what_does_not_act_and_takes_k_from_the_rest():
    """GUM table G.2 has 2.87 for four degrees of freedom."""
    model = Model([source("a", 3.0, 4), source("b", 4.0)], lambda e: [e["a"] + e["b"]] * 2, {"a": [0], "b": [1]})
    assert model.curve("", "", [0, 1]).expanded == pytest.approx((2.87 * 3, 2 * 4))
    assert Model([source("a", None)], lambda e: [e["a"]]).curve("", "", [0]) is None

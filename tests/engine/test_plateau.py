"""Curves drawn from straight legs, in minutes and kelvins from the freezing point."""

import numpy as np
import pytest

from tripoint.engine.thermometry.plateau import Criteria, Curve, analyse
from tripoint.engine.thermometry.session.rules import RULES

FREEZE = [(0, 5), (10, -0.2), (12, 0), (42, -0.0005), (52, -2)]


def look(legs, order="I", *, marked=None, skip=(0, 0), gaps=(), noise=3e-5):
    minutes = np.arange(0, legs[-1][0] + 0.1, 0.5)
    minutes = minutes[(minutes <= skip[0]) | (minutes >= skip[1])]
    kelvins = np.interp(minutes, *zip(*legs, strict=True)) + np.random.default_rng(1).normal(0, noise, len(minutes))
    curve = Curve(tuple(60 * minutes), tuple(64 + 0.0875 * kelvins), gaps)
    return analyse(curve, Criteria(64, 0.0875, 0.3, RULES[order].freezing_range_mk, 1.5, 300), marked)


def test_a_good_freeze():
    found = look(FREEZE)
    assert (found.phase, found.plateau.start_s) == ("run-off", 720)
    assert 38 * 60 <= found.plateau.end_s <= 42 * 60  # what lies 0.2 mK under the median is trimmed off
    assert found.plateau.offset_k == pytest.approx(-0.00025, abs=3e-5)
    assert found.plateau.supercool_k == pytest.approx(0.2, abs=0.001)


@pytest.mark.parametrize(
    ("legs", "phase"), [([(5, 2)], "cooling"), ([(10, -0.2)], "supercool"), ([(10, -0.2), (11, -0.1)], "recovery")]
)
def test_phases(legs, phase):
    assert look([(0, 5), *legs]).phase == phase


@pytest.mark.parametrize(
    ("legs", "fault"),
    [
        ([(0, 0.005), (120, -0.005)], "ramp"),
        ([(0, 5), (10, 2), (60, 2)], "temperature"),
        ([(0, -6), (10, 0), (45, 0.0005), (55, 10)], "melt"),
        ([(0, -6), (10, 0), (45, 0.0005)], "melt"),
        ([(0, 5), (10, -0.2), (12, 0), (31.5, 0), (40, -2)], "short"),
        ([(0, 5), (10, -0.2), (12, 0), (22, 0), (25, -0.1), (70, -0.1)], "short"),
    ],
)
def test_what_is_no_plateau(legs, fault):
    found = look(legs)
    assert (found.plateau, found.stretch.fault) == (None, fault)


@pytest.mark.parametrize("mk_per_min", [0.05, 0.09, 0.3, 5, 500])
@pytest.mark.parametrize("order", RULES)
def test_no_cooling_ramp_is_a_plateau(order, mk_per_min):
    assert look([(0, 0.2 * mk_per_min), (400, -0.2 * mk_per_min)], order).plateau is None


def test_a_piece_of_a_ramp_cannot_be_marked_as_a_plateau():
    assert look([(0, 0.04), (400, -0.04)], "III", marked=(9000.0, 10260.0)).stretch.fault == "ramp"


def test_a_sloping_plateau_without_a_supercool_is_no_ramp():
    assert look([(0, 5), (10, 0), (40, -0.0015), (50, -2)]).plateau


def test_gaps_do_not_count():
    assert look(FREEZE, skip=(20, 35)).stretch.duration_s == 15 * 60
    exact = [(0, 5), (10, -0.2), (12, 0), (32, 0), (40, -2)]
    assert look(exact).plateau.duration_s == 1200
    assert look(exact, gaps=(1210.0,)).plateau is None


@pytest.mark.parametrize(("minutes", "fault"), [((15, 36), None), ((15, 30), "short"), ((15, 45), "range")])
def test_a_marked_stretch_is_judged_too(minutes, fault):
    stretch = look(FREEZE, marked=(60.0 * minutes[0], 60.0 * minutes[1])).stretch
    assert (stretch.start_s, stretch.fault) == (900, fault)


@pytest.mark.parametrize(("order", "limit_k"), [("I", 0.002), ("II", 0.005), ("III", 0.010)])
def test_the_limit_of_each_order_is_inclusive(order, limit_k):
    for drop_k, passes in (limit_k, True), (1.01 * limit_k, False):
        legs = [(0, 5), (10, -0.2), (12, 0), (32, -drop_k), (40, -2)]
        assert bool(look(legs, order, noise=0).plateau) == passes

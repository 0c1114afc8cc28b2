"""The equations and limits that Instruction no. 6 of 22 April 1986 itself sets."""

import math

from tripoint.engine.numbers import at_most

AGEING_ABOVE_C = 300.0  # §2 point 4
AGEING_FACTOR, AGEING_HOURS = 1.05, 4.0  # §10.1
AGEING_SLACK = 0.01  # annex 5 ages at 575 °C where §10.1 gives 577.5 °C
HOT_INSULATION_HOURS = 2.0  # §9
LEAST_SERIES = 2  # §§11.2, 20 and 24.1
LARGEST_CURRENT_MA, LARGEST_POWER_MW = 2.0, 1.0  # §12
ROOM_C = (17.5, 22.5)  # §13.2
LEAST_DEPTH_CM = 20.0  # §§15.1, 16.1 and 23.1
WAIT_MIN = 20.0  # §§15.2 and 16.1
STEAM_ERROR_K = 0.05  # §15.2
READINGS = 5  # §15.3 and §15.4
LEADS_IGNORED = 1e-3  # §21, of R0
NEAR_K = 5.0  # §§23.1 and 24.1
LEAST_MEASUREMENTS = 2  # §23.1
DETERMINATIONS, FREEZE_MIN = 3, 15.0  # §25

# §18 prints −6e-3 for platinum. k is 100 B, so the exponent is −5.
K_PER_C = {"pt": -6e-5, "ni": 8e-4, "cu": 0.0}
_DRIFT_K_PER_MIN = ((200.0, 0.02), (400.0, 0.05), (600.0, 0.08), (math.inf, 0.1))


def r_from_voltages(u_mv: float, u_standard_mv: float, r_standard_ohm: float) -> float:
    """§17, eq. 1, for one measurement."""
    return u_mv / u_standard_mv * r_standard_ohm


def r100_ohm(r_steam_ohm: float, t_steam_c: float, r0_ohm: float, metal: str) -> float:
    """§18, eq. 2.

    >>> round(r100_ohm(138.300, 99.6, 100.025, "pt"), 3)
    138.451
    """
    return r_steam_ohm + ((r_steam_ohm - r0_ohm) / t_steam_c + r0_ohm * K_PER_C[metal]) * (100 - t_steam_c)


def leads_ohm(r20_ohm: float, alpha_per_c: float, t_c: float) -> float:
    """§21, eq. 3: both inner leads of a two-wire sensor."""
    return r20_ohm * (1 + alpha_per_c * (t_c - 20))


def leads_count(r20_ohm: float, r0_ohm: float) -> bool:
    """§21: only leads of more than 0.1 % of R0 are subtracted."""
    return not at_most(r20_ohm, LEADS_IGNORED * r0_ohm)


def reduced_ohm(r_ohm: float, t_measured_c: float, t_c: float, slope_ohm_per_k: float) -> float:
    """§24.1, eq. 4."""
    return r_ohm + (t_c - t_measured_c) * slope_ohm_per_k


def drift_limit_k_per_min(t_c: float, below_zero: float) -> float:
    """The table of §23.1. A temperature that two rows share takes the stricter one."""
    return below_zero if t_c < 0 else next(limit for top, limit in _DRIFT_K_PER_MIN if t_c <= top)


def _decimals(step_ohm: float) -> int:
    return max(math.ceil(-math.log10(step_ohm) - 1e-9), 0)


def series_decimals(r0_ohm: float) -> int:
    """§§17 and 19: one series, to 1e-5 R0."""
    return _decimals(1e-5 * r0_ohm)


def certificate_decimals(r0_ohm: float, metal: str) -> int:
    """§§20 and 24.1: 1e-4 R0 for platinum, 1e-3 R0 for nickel and copper. Means have one decimal more."""
    return _decimals((1e-4 if metal == "pt" else 1e-3) * r0_ohm)

"""The density of pure water."""

from tripoint.engine.arrays import Values, checked, like
from tripoint.engine.text import tr


def water_density_kg_m3(t_c: Values, *, air_saturated: bool = False) -> Values:
    """Water of ocean isotopic composition at 101 325 Pa and an ITS-90 temperature, by Tanaka and others (2001).

    It holds from 0 °C to 40 °C for air-free water, and to 25 °C with the term for dissolved air.
    """
    t = checked(t_c, 0.0, 25.0 if air_saturated else 40.0, tr("Water temperature"), "°C")
    air_free = 999.974950 * (1 - (t - 3.983035) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881)))
    return like(t_c, air_free + (-4.612 + 0.106 * t) * 1e-3 if air_saturated else air_free)

"""Industrial resistance thermometers: their nominal curves, and verification by Instruction no. 6 of 22 April 1986."""

from tripoint.engine.thermometry.rtd.curves import RtdCurve, rtd_curve

__all__ = ["RtdCurve", "rtd_curve"]

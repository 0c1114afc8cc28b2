"""Platinum resistance thermometry."""

from tripoint.engine.thermometry.ipts68 import Ipts68Sensor
from tripoint.engine.thermometry.ipts68_fit import fit_ipts68
from tripoint.engine.thermometry.its90.conversion import its90_from_ipts68
from tripoint.engine.thermometry.its90.fit import fit_its90
from tripoint.engine.thermometry.its90.sensor import Its90Sensor
from tripoint.engine.thermometry.scales import t68_from_t90, t90_from_t68
from tripoint.engine.thermometry.sensor_file import sensor_from_json, sensor_to_json

__all__ = [
    "Ipts68Sensor",
    "Its90Sensor",
    "fit_ipts68",
    "fit_its90",
    "its90_from_ipts68",
    "sensor_from_json",
    "sensor_to_json",
    "t68_from_t90",
    "t90_from_t68",
]

"""Platinum resistance thermometry."""

from tripoint.engine.thermometry.ipts68 import Ipts68Sensor
from tripoint.engine.thermometry.ipts68_fit import fit_ipts68
from tripoint.engine.thermometry.sensor_file import sensor_from_json, sensor_to_json

__all__ = ["Ipts68Sensor", "fit_ipts68", "sensor_from_json", "sensor_to_json"]

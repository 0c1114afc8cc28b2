"""Platinum resistance thermometry. Each name is imported when first used, to keep the commands' start short."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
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
_MODULES = {
    "Ipts68Sensor": "ipts68",
    "Its90Sensor": "its90.sensor",
    "fit_ipts68": "ipts68_fit",
    "fit_its90": "its90.fit",
    "its90_from_ipts68": "its90.conversion",
    "sensor_from_json": "sensor_file",
    "sensor_to_json": "sensor_file",
    "t68_from_t90": "scales",
    "t90_from_t68": "scales",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

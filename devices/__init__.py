"""Ports, a driver for each instrument, the acquisition loop and the simulators."""

__all__: list[str] = []

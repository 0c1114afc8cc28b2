"""Formulas and the rules of each procedure. No Qt, serial port, database or clock."""

from tripoint.engine.errors import InputError, OutOfRange, TripointError

__all__ = ["InputError", "OutOfRange", "TripointError"]

"""The errors whose messages are written for the technician."""


class TripointError(Exception):
    """Something that the user can understand and mend; the message names the cause."""


class InputError(TripointError, ValueError):
    """Unusable input. `field` names the entry or column at fault, where one is."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class OutOfRange(InputError):
    """A value outside the range where a formula, table or calibration holds."""

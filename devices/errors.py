"""Why an instrument gave no value."""

from tripoint.engine.errors import TripointError


class DeviceError(TripointError):
    """No usable answer. The message names the port and quotes the reply; `status` is the cause in a word or two,
    always in English."""

    def __init__(self, message: str, status: str = "error") -> None:
        super().__init__(message)
        self.status = status


class NoValue(DeviceError):
    """The instrument answered in good order that it has no value: an overload, say, or a weight still moving."""


class PortError(DeviceError):
    """The port itself cannot be opened, or has gone."""

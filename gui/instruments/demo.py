"""The demo's instruments: a simulator in every role."""

from msgspec import structs

from tripoint.devices.connection import Link
from tripoint.devices.station import ROLES, Layout, Station, simulated_layout
from tripoint.records.book import Book

_MODELS = {
    "resistance": "microk",
    "temperature": "fluke1529",
    "pressure": "ptb330",
    "air_temperature": "ptb330",
    "humidity": "ptb330",
    "weight": "mtsics",
    "bath": "fluke7341",
}


def demo_station(book: Book) -> Station:
    """A role is tied to the sample book's record of its kind. Where the sample jobs use several, it is left untied,
    and stands in for whichever the job names."""
    layout, roles = simulated_layout(_MODELS), {}
    for role, duty in layout.roles.items():
        records = book.registers.equipment(ROLES[role].equipment)
        link = Link(records[0].id, records[0].serial) if len(records) == 1 else None
        roles[role] = structs.replace(duty, equipment=link)
    return Station(Layout(layout.instruments, roles))

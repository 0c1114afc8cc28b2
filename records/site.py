"""Where the laboratory stands, for the gravity corrections of a mercury barometer."""

from msgspec import Struct

from tripoint.engine.arrays import checked
from tripoint.engine.errors import InputError
from tripoint.engine.numbers import parse_number
from tripoint.engine.text import tr
from tripoint.records.book.registers import Registers

_NAME = "site"


class Site(Struct, frozen=True):
    """As typed, or empty. A job that needs them takes copies, as its entries `site.latitude_deg` and so on."""

    latitude_deg: str = ""
    altitude_m: str = ""


def load_site(registers: Registers) -> Site:
    return registers.stored(_NAME, Site) or Site()


def save_site(registers: Registers, site: Site, operator: str) -> None:
    limits = (("latitude_deg", tr("Latitude"), -90, 90, "°"), ("altitude_m", tr("Altitude"), -450, 5000, "m"))
    for key, name, low, high, unit in limits:
        try:
            checked(float(parse_number(getattr(site, key) or "0")), low, high, name, unit)
        except InputError as error:
            raise InputError(str(error), key) from None
    if site != load_site(registers):
        registers.store(_NAME, site, operator)

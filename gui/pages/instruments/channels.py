"""The channels that the free logger reads, and the dialog that adds some."""

import re
from collections.abc import Callable

from msgspec import Struct
from PySide6.QtWidgets import QWidget

from tripoint.devices.driver import Driver, no_such_channel
from tripoint.devices.station import ROLES, Layout
from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.gui.widgets.dialogs import FormDialog
from tripoint.gui.widgets.fields import ChoiceField, TextField


class Logged(Struct, frozen=True):
    instrument: str
    number: int | None
    quantity: str

    def title(self, layout: Layout) -> str:
        drivers = [each.driver for each in layout.instruments if each.name == self.instrument]
        parts = [self.instrument, "" if self.number is None else f"#{self.number}"]
        if drivers and self.quantity != drivers[0].quantities[0]:
            parts.append(f"({tr(ROLES[self.quantity].label).lower()})")
        return " ".join(filter(None, parts))


def channel_numbers(text: str, driver: type[Driver], key: str = "channel") -> list[int | None]:
    """The channels of a list such as "1, 3, 10-13"; the usual one if there is no text or no choice."""
    if len(driver.channels) == 1:
        return [None]
    numbers: list[int | None] = []
    for part in re.split(r"[,; ]+", text.strip(",; ") or str(driver.channels[0])):
        span = re.fullmatch(r"([0-9]{1,3})(?:[-–]([0-9]{1,3}))?", part)
        wanted = range(int(span[1]), int(span[2] or span[1]) + 1) if span else range(0)
        if not wanted or any(number not in driver.channels for number in wanted):
            raise InputError(no_such_channel(driver.label, driver.channels, part[:20]), key)
        numbers += wanted
    return numbers


def one_channel(text: str, driver: type[Driver]) -> int | None:
    number, *more = channel_numbers(text, driver)
    if more:
        raise InputError(no_such_channel(driver.label, driver.channels, text[:20]), "channel")
    return number


def quantity_options(driver: type[Driver]) -> dict[str, str]:
    return {quantity: tr(ROLES[quantity].label) for quantity in driver.quantities}


def ask_channels(parent: QWidget, layout: Layout, then: Callable[[list[Logged]], None]) -> None:
    drivers = {each.name: each.driver for each in layout.instruments}

    def save(values: dict[str, str]) -> None:
        numbers = channel_numbers(values["channel"], drivers[values["instrument"]])
        then([Logged(values["instrument"], number, values["quantity"]) for number in numbers])

    def follow() -> None:
        driver = drivers[instrument.value()]
        quantity.set_options(quantity_options(driver))
        quantity.set_value(driver.quantities[0])
        dialog.form.set_visible(len(driver.channels) > 1, "channel")

    dialog = FormDialog(parent, tr("Add channels"), tr("Add"), save)
    names = ChoiceField({name: name for name in drivers})
    instrument = dialog.form.add("instrument", tr("Instrument"), names, next(iter(drivers)))
    quantity = dialog.form.add("quantity", tr("Quantity"), ChoiceField({}))
    dialog.form.add("channel", tr("Channels"), TextField(tr("for example 1, 2, 10-13")))
    instrument.committed.connect(follow)
    follow()
    dialog.open()

"""Reference equipment, its certificate, and the kinds of it that `resources/equipment/*.toml` describe."""

from datetime import date
from functools import cache

import msgspec
from msgspec import Struct

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import brief, parse_number
from tripoint.engine.text import tr
from tripoint.resources import FOLDER


class Detail(Struct, frozen=True):
    """A value that one kind of equipment has: a number, one of `choices` (value to label), or with `text` any text."""

    label: str
    unit: str = ""
    choices: dict[str, str] = {}
    text: bool = False


class EquipmentKind(Struct, frozen=True):
    """A kind with a `correction_unit` takes a table of certificate corrections in that unit.

    Its certificate's uncertainty is in `uncertainty_unit`, or else in the unit of the corrections.
    """

    label: str
    correction_unit: str | None = None
    details: dict[str, Detail] = {}
    uncertainty_unit: str | None = None


class Equipment(Struct, frozen=True, kw_only=True):
    """`corrections` are (indication, correction to add) pairs from the certificate, and `uncertainty` is the
    expanded one that it states, with its `coverage` factor."""

    kind: str
    name: str
    serial: str = ""
    certificate: str = ""
    valid_until: date | None = None
    corrections: tuple[tuple[float, float], ...] = ()
    details: dict[str, str] = {}
    id: int = 0
    uncertainty: float | None = None
    coverage: float = 2.0

    @property
    def title(self) -> str:
        return f"{self.name}, {self.serial}" if self.serial else self.name

    def valid_on(self, day: date) -> bool:
        """A certificate holds through its last day. A record with neither certificate nor date cannot expire."""
        return not self.certificate if self.valid_until is None else day <= self.valid_until

    def number(self, detail: str) -> float:
        if not self.details.get(detail):
            label = tr(equipment_kinds()[self.kind].details[detail].label)
            raise InputError(tr("The record of {name} lacks: {detail}.", name=self.title, detail=label))
        return float(parse_number(self.details[detail]))

    def single_point(self) -> tuple[str, str, str] | None:
        """If the certificate has one point only: a label and a value for the working, and a sentence for the report."""
        if len(self.corrections) != 1:
            return None
        (indication, correction), unit = self.corrections[0], tr(equipment_kinds()[self.kind].correction_unit or "")
        added = "+" * (correction > 0) + brief(correction)
        point = tr(
            "{correction} {unit} at {indication} {unit}", correction=added, indication=brief(indication), unit=unit
        )
        sentence = tr(
            "The certificate of {name} has one point only: {point}. That correction is applied at every reading.",
            name=self.title,
            point=point,
        )
        return tr("The only certified point of {name}", name=self.title), point, sentence

    def correction(self, indication: float) -> float:
        """Interpolated linearly and never extrapolated. A single point holds for every indication."""
        if len(self.corrections) < 2:
            return self.corrections[0][1] if self.corrections else 0.0
        import numpy as np  # not at the top: the window opens without numpy

        from tripoint.engine.arrays import checked

        points, corrections = zip(*sorted(self.corrections), strict=True)
        name = tr("The certificate of {name} does not cover this reading: indication", name=self.title)
        checked(indication, points[0], points[-1], name)
        return float(np.interp(indication, points, corrections))


@cache
def equipment_kinds() -> dict[str, EquipmentKind]:
    kinds: dict[str, EquipmentKind] = {}
    for path in sorted((FOLDER / "equipment").glob("*.toml")):
        kinds.update(msgspec.toml.decode(path.read_bytes(), type=dict[str, EquipmentKind]))
    return kinds

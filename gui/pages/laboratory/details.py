"""What heads every certificate."""

from pathlib import Path
from typing import Any

from msgspec import structs
from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImageReader, QPixmap
from PySide6.QtWidgets import QWidget

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, row, say
from tripoint.gui.widgets.fields import NumberField, TextField
from tripoint.gui.widgets.form import Form
from tripoint.gui.workspace import Workspace
from tripoint.records.site import Site, load_site, save_site

_LOGO_PIXELS = 600


class DetailsTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.form = Form()
        self.form.setMaximumWidth(ems(self, 56))
        self.form.add("name", tr("Name"), TextField())
        self.form.add("address", tr("Address"), TextField())
        self.form.add("place", tr("Place of issue"), TextField())
        self.form.add("country", tr("Country code"), TextField(tr("two letters, such as PL")))
        self.form.committed.connect(self.save)
        self.site = Form()
        self.site.setMaximumWidth(ems(self, 56))
        self.site.add_heading(tr("For a mercury barometer"))
        self.site.add("latitude_deg", tr("Latitude"), NumberField("°", tr("such as 52.25")))
        self.site.add("altitude_m", tr("Altitude"), NumberField("m"))
        self.site.committed.connect(self._save_site)
        self._logo, self.problem = label(), label(role="problem")
        self.logo_button = button(tr("Choose a logo…"), self._choose_logo)
        self._remove = button(tr("Remove the logo"), lambda: self._change(logo=b""))
        hint = label(tr("These details head every certificate. They are saved as you enter them."), "muted")
        logo = column(self._logo, row(self.logo_button, self._remove, STRETCH), self.problem)
        fill(self, hint, self.form, logo, self.site, STRETCH, margin=12)

    def refresh(self) -> None:
        laboratory = self._workspace.book.registers.laboratory()
        for key, field in self.form.fields.items():
            field.set_value(getattr(laboratory, key))
        self._loaded = self.form.values()
        for key, value in structs.asdict(load_site(self._workspace.book.registers)).items():
            self.site.fields[key].set_value(value)
        self.site.show_problems({})
        picture = QPixmap()
        if laboratory.logo and picture.loadFromData(laboratory.logo):
            picture = picture.scaledToHeight(ems(self, 6), Qt.TransformationMode.SmoothTransformation)
        self._logo.setPixmap(picture)
        self._remove.setVisible(bool(laboratory.logo))

    def save(self) -> None:
        if self.form.values() != self._loaded:
            self._change()

    def _save_site(self) -> None:
        with self._workspace.reporting():
            try:
                save_site(self._workspace.book.registers, Site(**self.site.values()), self._workspace.operator())
                self.site.show_problems({})
            except InputError as error:
                self.site.show_problems({error.field: str(error)}, insist=True)

    def _change(self, **fields: Any) -> None:
        registers = self._workspace.book.registers
        with self._workspace.reporting():
            changed = structs.replace(registers.laboratory(), **self.form.values(), **fields)
            registers.save_laboratory(changed, self._workspace.operator())
            self.refresh()

    def _choose_logo(self) -> None:
        if path := dialogs.open_path(self, f"{tr('Pictures')} (*.png *.jpg *.jpeg *.svg *.bmp)"):
            try:
                self._change(logo=_as_png(path))
                say(self.problem, "")
            except InputError as error:
                say(self.problem, str(error))


def _as_png(path: Path) -> bytes:
    """Any picture as a small PNG, so that every certificate can be typeset with it and stays small."""
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    size = reader.size()
    if max(size.width(), size.height()) > _LOGO_PIXELS or reader.format().data() == b"svg":
        reader.setScaledSize(size.scaled(_LOGO_PIXELS, _LOGO_PIXELS, Qt.AspectRatioMode.KeepAspectRatio))
    picture, buffer = QPixmap.fromImage(reader.read()), QBuffer()
    if picture.isNull() or not picture.save(buffer, "PNG"):
        raise InputError(tr("{path} cannot be read: {why}", path=path.name, why=reader.errorString()))
    return bytes(buffer.data().data())

"""Entering a reference thermometer from its ITS-90 certificate."""

from msgspec import structs
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from tripoint.engine.equipment import Equipment
from tripoint.engine.errors import InputError, TripointError
from tripoint.engine.numbers import brief, parse_number
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.certificate import KIND, Certified, certificate_details, read_certificate
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.report import residual_text
from tripoint.engine.thermometry.its90.sensor import Its90Sensor
from tripoint.engine.thermometry.its90.session.setup import spare_points
from tripoint.engine.thermometry.its90.subranges import SUBRANGES, points_of
from tripoint.engine.thermometry.sensor_file import read_sensor, sensor_to_json
from tripoint.gui.jobs.equipment_dialog import _day
from tripoint.gui.pages.standard_prts.its90.fields import CoefficientField
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import STRETCH, button, column, ems, fill, label, row, say, scrolling
from tripoint.gui.widgets.dialogs import Dialog
from tripoint.gui.widgets.fields import CheckField, ChoiceField, Field, NumberField, TextField
from tripoint.gui.widgets.form import Form
from tripoint.gui.workspace import Workspace
from tripoint.records.files import safe_name, write_file

_PAPERS = ("name", "serial", "certificate", "valid_until", "uncertainty", "coverage")


class ReferenceDialog(Dialog):
    """It checks the certificate while it is typed. One that contradicts itself is saved too, but cannot be used."""

    saved = Signal()

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Reference thermometer (ITS-90)"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace = workspace
        self._records = {str(record.id): record for record in workspace.book.registers.equipment(KIND)}
        titles = {key: record.title for key, record in self._records.items()}
        self.chooser = ChoiceField({"new": tr("A new thermometer")} | titles)
        self.chooser.set_value("new")
        self.chooser.committed.connect(self._load)
        self._forms = self._papers(), self._coefficients(), self._values()
        self.fields: dict[str, Field] = {key: field for form in self._forms for key, field in form.fields.items()}
        for form in self._forms:
            form.edited.connect(lambda key: self._check())
        self.status = label(selectable=True)
        self.import_button = button(tr("From a sensor file…"), self._import)
        self.export_button = button(tr("Save the sensor file…"), self._export)
        self.save_button = button(tr("Save"), self._save, primary=True)
        buttons = row(
            self.import_button, self.export_button, STRETCH, self.save_button, button(tr("Cancel"), self.reject)
        )
        for each in (self.import_button, self.export_button, self.save_button):
            each.setAutoDefault(False)
        sides = row(
            *((scrolling(column(form, STRETCH)), share) for form, share in zip(self._forms, (4, 6, 4), strict=True)),
            spacing=16,
        )
        fill(self, self.chooser, (sides, 1), self.status, buttons, margin=14)
        room = self.screen().availableSize()
        self.resize(min(ems(self, 110), room.width() - 40), min(ems(self, 52), room.height() - 60))
        self._load()

    def _papers(self) -> Form:
        form = Form()
        form.add_heading(tr("Certificate"))
        for key, title in (("name", tr("Name")), ("serial", tr("Serial number")), ("certificate", tr("Certificate"))):
            form.add(key, title, TextField())
        form.add("valid_until", tr("Valid until"), TextField(tr("YYYY-MM-DD")))
        form.add("r_tpw_ohm", tr("R(0.01 °C)"), NumberField("Ω"))
        form.add("current_ma", tr("For the current"), NumberField("mA", tr("0: zero power")))
        form.add("t_min_c", tr("Valid from"), NumberField("°C", tr("its sub-ranges")))
        form.add("t_max_c", tr("Valid up to"), NumberField("°C", tr("its sub-ranges")))
        form.add("uncertainty", tr("Its uncertainty U"), NumberField("mK"))
        form.add("coverage", tr("Coverage factor k"), NumberField())
        return form

    def _coefficients(self) -> Form:
        form = Form()
        form.add_heading(tr("Sub-ranges, as NIST numbers them"))
        form.add_widget(label(tr("Makers number them differently: go by the range and the points."), "muted"))
        for number, subrange in SUBRANGES.items():
            form.add(f"subrange.{number}", "", CheckField(subrange.title)).setMinimumWidth(1)
            for name in subrange.coefficients:
                title = tr("{name}, sub-range {subrange}", name=name, subrange=number)
                form.add(f"{number}.{name}", title, CoefficientField())
        return form

    def _values(self) -> Form:
        form = Form()
        form.add_heading(tr("Values at the fixed points, if given"))
        form.add("values", tr("Given as"), ChoiceField({"w": "W", "r": "R, Ω"}))
        for key, point in POINTS.items():
            form.add(f"{key}.value", point.symbol, NumberField())
            form.add(
                f"{key}.t_c",
                tr("{point}: at", point=point.symbol),
                NumberField("°C", "" if point.state == "vapour" else brief(point.t_c)),
            )
        return form

    def _record(self) -> Equipment:
        return self._records.get(self.chooser.value()) or Equipment(kind=KIND, name="")

    def _load(self) -> None:
        record = self._record()
        papers = {key: str(getattr(record, key) or "") for key in _PAPERS} | {"coverage": f"{record.coverage:g}"}
        self._show({"values": "w"} | record.details | papers)

    def _show(self, values: dict[str, str]) -> None:
        chosen = {f"subrange.{key.partition('.')[0]}": "yes" for key, text in values.items() if text}
        for key, field in self.fields.items():
            field.set_value(chosen.get(key) or values.get(key, ""))
        self._check()

    def _details(self) -> dict[str, str]:
        """Those that the chosen sub-ranges call for; only their fields are in sight."""
        numbers = tuple(number for number in SUBRANGES if self.fields[f"subrange.{number}"].value())
        keys = ["r_tpw_ohm", "current_ma", "t_min_c", "t_max_c", "values"]
        keys += [f"{number}.{name}" for number in numbers for name in SUBRANGES[number].coefficients]
        keys += [
            f"{point}.{part}" for point in (*points_of(numbers), *spare_points(numbers)) for part in ("value", "t_c")
        ]
        for form in self._forms[1:]:
            for key in (key for key in form.fields if not key.startswith("subrange.")):
                form.set_visible(key in keys, key)
        return {key: self.fields[key].value() for key in keys}

    def _check(self, *, insist: bool = False) -> Certified | None:
        details = self._details()
        try:
            certified = read_certificate(details)
        except InputError as error:
            self._refuse(error, insist)
            self.export_button.setEnabled(False)
            return None
        for form in self._forms:
            form.show_problems({})
        self.export_button.setEnabled(not certified.flags)
        notes = [residual_text(check.residual) for check in certified.checks if check.allowed_mk is None]
        if certified.flags:
            say(
                self.status,
                " ".join([*certified.flags, tr("It can be saved, but no job can use it like this.")]),
                "bad",
            )
        elif len(notes) < len(certified.checks):
            say(
                self.status,
                " ".join([tr("The coefficients agree with the values at the fixed points."), *notes]),
                "good",
            )
        else:
            say(
                self.status,
                " ".join([tr("Enter the values at the fixed points too, to check the coefficients."), *notes]),
                "info",
            )
        return certified

    def _refuse(self, error: TripointError, insist: bool) -> None:
        key = error.field if isinstance(error, InputError) and error.field in self.fields else ""
        for form in self._forms:
            form.show_problems({key: str(error)}, insist=insist)
        say(self.status, "" if key else str(error), "bad" if insist else "warn")
        if key and insist:
            self.fields[key].setFocus()

    def _save(self) -> None:
        if self._check(insist=True) is None:
            return
        texts = {key: self.fields[key].value() for key in _PAPERS}
        try:
            if not 0 <= parse_number(self.fields["current_ma"].value() or "-1", "current_ma") <= 30:
                raise InputError(tr("Enter the current that the coefficients are for; 0 is zero power."), "current_ma")
            record = structs.replace(
                self._record(),
                **{key: texts[key] for key in _PAPERS[:3]},
                valid_until=_day(texts["valid_until"]),
                uncertainty=float(parse_number(texts["uncertainty"], "uncertainty")) if texts["uncertainty"] else None,
                coverage=float(parse_number(texts["coverage"] or "2", "coverage")),
                details={key: text for key, text in self._details().items() if text},
            )
            self._workspace.book.registers.save_equipment(record, self._workspace.operator())
        except TripointError as error:
            self._refuse(error, True)
            return
        self.saved.emit()
        self.accept()

    def _import(self) -> None:
        if path := dialogs.open_path(self, "JSON (*.json)"):
            try:
                sensor = read_sensor(str(path))
                if not isinstance(sensor, Its90Sensor):
                    raise InputError(tr("This sensor file is on IPTS-68. Convert the characteristic first."))
            except InputError as error:
                say(self.status, str(error), "bad")
                return
            kept = {key: self.fields[key].value() for key in (*_PAPERS, "current_ma", "values")}
            self._show(kept | certificate_details(sensor))

    def _export(self) -> None:
        certified, name = self._check(), safe_name(self.fields["serial"].value() or self.fields["name"].value())
        if certified and (path := dialogs.save_path(self, f"{name}.json", "JSON (*.json)")):
            try:
                write_file(path, sensor_to_json(certified.sensor).encode())
            except TripointError as error:
                self._refuse(error, True)

"""The left side of the Import dialog: the calculation's options, the columns, and how the file is read."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QWidget

from tripoint.engine.text import mark, tr
from tripoint.gui.files.option_form import option_field
from tripoint.gui.widgets.basic import STRETCH, ems, fill
from tripoint.gui.widgets.fields import ChoiceField
from tripoint.gui.widgets.form import Form
from tripoint.records.batch.kind import Kind
from tripoint.records.batch.reader import Hints
from tripoint.records.batch.request import Preview
from tripoint.records.batch.source import column_letters

_ENCODINGS = {"utf-8": "UTF-8", "utf-16": "UTF-16"} | {f"cp{page}": f"Windows-{page}" for page in (1250, 1251, 1252)}
_DELIMITERS = {",": mark("commas"), ";": mark("semicolons"), "\t": mark("tabs")}
_NONE = "none"
_QUANTITIES = {  # by the first word of a column's name
    "t": mark("Temperature"),
    "p": mark("Pressure"),
    "r": mark("Resistance"),
    "density": mark("Density"),
    "reading": mark("Reading"),
    "mass": mark("Strength"),
    "vol": mark("Strength"),
}


def _title(name: str) -> str:
    quantity = _QUANTITIES.get(name.partition("_")[0])
    return f"{tr(quantity)} ({name})" if quantity else name


def describe(seen: Preview) -> str:
    """How the file has been read, in a line."""
    if seen.source is None:
        return ""
    if seen.source.sheet:
        return tr("Worksheet “{name}”, header in row {row}.", name=seen.source.sheet, row=seen.header_row)
    return tr(
        "{encoding}, {delimiter} between cells, header in row {row}.",
        encoding=_ENCODINGS.get(seen.source.encoding, seen.source.encoding.upper()),
        delimiter=tr(_DELIMITERS[seen.source.delimiter]),
        row=seen.header_row,
    )


class ImportSettings(QWidget):
    changed = Signal()

    def __init__(self, kind: Kind) -> None:
        super().__init__()
        self.options, self.columns, self.reading = Form(), Form(), Form()
        self._mapped: dict[str, str | int] = {}
        if kind.options:
            self.options.add_heading(tr("Options"))
        for option in kind.options:
            self.options.add(option.name, tr(option.label), option_field(option), option.default or "")
        self.columns.add_heading(tr("Columns of the file"))
        self._choices = {name: self.columns.add(name, _title(name), ChoiceField({})) for name in kind.columns}
        automatic = {"": tr("Automatic")}
        marks = {"comma": tr("Comma"), "point": tr("Point (full stop)")}
        rows = {str(row): str(row) for row in range(1, 101)}
        self.reading.add_heading(tr("Reading the file"))
        self._sheet = self.reading.add("sheet", tr("Worksheet"), ChoiceField(automatic))
        self.reading.add("encoding", tr("Encoding"), ChoiceField(automatic | _ENCODINGS))
        self.reading.add("header_row", tr("Header row"), ChoiceField(automatic | rows))
        self.reading.add("decimal", tr("Decimal mark"), ChoiceField(automatic | marks))
        fill(self, self.options, self.columns, self.reading, STRETCH, spacing=12)
        forms = (self.options, self.columns, self.reading)
        captions = [caption for form in forms for caption in form.children() if isinstance(caption, QLabel)]
        for caption in captions:  # the three forms line up
            if not caption.property("role"):
                caption.setWordWrap(True)
                caption.setFixedWidth(ems(self, 17))
        self.options.edited.connect(self.changed)
        self.columns.edited.connect(self._map)
        self.reading.edited.connect(self._reread)
        self.forget_file()

    def forget_file(self) -> None:
        """What was said about one file does not hold for the next."""
        self._mapped.clear()
        for field in self.reading.fields.values():
            field.set_value("")
        self.reading.set_visible(False, "sheet")
        self.show_preview(Preview())

    def hints(self) -> Hints:
        said = self.reading.values()
        return Hints(dict(self._mapped), said["decimal"], said["encoding"], said["sheet"], int(said["header_row"] or 0))

    def show_preview(self, seen: Preview) -> None:
        titles = {
            str(place): f"{column_letters(seen.margin + place)}: {title[:60]}"
            for place, title in enumerate(seen.header)
        }
        for name, choice in self._choices.items():
            choice.set_options({_NONE: "—"} | titles)
            place = self._mapped.get(name, seen.places.get(name, ""))
            choice.set_value(str(place) if str(place) in titles else _NONE)
        self.columns.setEnabled(bool(titles))
        if seen.source:
            self._sheet.set_options({"": tr("Automatic")} | {name: name for name in seen.sheets})
            self.reading.set_visible(len(seen.sheets) > 1, "sheet")
            self.reading.set_visible(not seen.sheets, "encoding")
        else:
            self.reading.set_visible(True, "encoding")
        for form in (self.options, self.columns, self.reading):
            for key, field in form.fields.items():
                field.mark(seen.problem is not None and seen.problem.field == key)

    def _map(self, name: str) -> None:
        """A column serves one name, so the newest choice takes it from any other."""
        chosen = self._choices[name].value()
        self._mapped = {other: place for other, place in self._mapped.items() if str(place) != chosen}
        self._mapped[name] = "" if chosen == _NONE else int(chosen)
        self.changed.emit()

    def _reread(self, key: str) -> None:
        if key in ("sheet", "header_row"):
            self._mapped.clear()
        self.changed.emit()

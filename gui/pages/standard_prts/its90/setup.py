"""The steps of the ITS-90 session that are answered: the registration, and the cells."""

from PySide6.QtWidgets import QGridLayout, QWidget

from tripoint.engine.numbers import brief, localised
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.session import setup as rules
from tripoint.engine.thermometry.its90.session.procedure import CELLS_CHECKED
from tripoint.engine.thermometry.its90.subranges import SUBRANGES
from tripoint.engine.thermometry.session.meter import METERS
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.gui.jobs.registration import EquipmentChecklist, JobKind
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.pages.standard_prts.setup import StepPanel
from tripoint.gui.widgets.basic import STRETCH, column, fill, label, row, say, scrolling
from tripoint.gui.widgets.fields import CheckField, ChoiceField, Field, NumberField

KIND = JobKind(
    "prt_its90",
    "prt",
    ("bridge", "resistor", *rules.CELL_KINDS, "furnace"),
    defaults={"current_ma": "1", "second_ma": "1.414", "wait_min": "20"},
)


class SetupPanel(StepPanel):
    def __init__(self, session: JobSession) -> None:
        super().__init__()
        self.ranges, self.form = ranges, form = EntryForm(session), EntryForm(session)
        ranges.add_heading(tr("Sub-ranges, as NIST numbers them"))
        for number, subrange in SUBRANGES.items():
            ranges.add(f"subrange.{number}", "", CheckField(subrange.title))
        self.problem = label(role="muted")
        ranges.add_widget(self.problem)
        ranges.add_heading(tr("Further points, as a check"), "extra")
        self._extras = [key for key in POINTS if key != "tpw"]
        for key in self._extras:
            ranges.add(f"extra.{key}", "", CheckField(POINTS[key].name))
        form.add_heading(tr("Sensor"))
        form.add("sensor.nominal_ohm", tr("Nominal R(0 °C)"), NumberField("Ω"))
        form.add("sensor.w_ga", tr("Expected W(Ga)"), NumberField(placeholder=tr("if known")))
        form.add_heading(tr("Measurement"))
        form.add("current_ma", tr("Measuring current"), NumberField("mA"))
        form.add("second_ma", tr("Second, for zero power"), NumberField("mA", tr("none")))
        form.add("wait_min", tr("Settling time"), NumberField("min"))
        form.add("cycles", tr("Cycles"), NumberField(placeholder="1"))
        form.add("meter", tr("Read with"), ChoiceField({kind: tr(METERS[kind]) for kind in rules.METER_KINDS}))
        form.add("scanner.x", tr("Sensor's channel"), NumberField(placeholder=tr("no scanner")))
        self.equipment = EquipmentChecklist(session, KIND.equipment_kinds)
        sides = (column(ranges, STRETCH), 1), (column(form, self.equipment, STRETCH, spacing=14), 1)
        fill(self, scrolling(row(*sides, spacing=24)))

    def reload(self) -> None:
        self.equipment.reload()

    def show_step(self, assessment: Assessment, step: Step) -> None:
        problems = assessment.outcome.problems
        spare = rules.spare_points(rules.chosen_subranges(self.form.session.typed))
        for form in (self.ranges, self.form):
            form.refresh(problems)
        self.form.fields["meter"].set_value(self.form.session.typed.text("meter", "bridge"))
        self.ranges.set_visible(bool(spare), "extra")
        for key in self._extras:
            self.ranges.set_visible(key in spare, f"extra.{key}")
        say(self.problem, problems.get("subranges", ""))
        self.equipment.refresh(problems.get("equipment", ""))


class CellsPanel(StepPanel):
    """A row for each point. `fields` are known by the keys of their entries."""

    def __init__(self, session: JobSession, step: Step) -> None:
        super().__init__()
        self._session, self.fields, self._rows = session, dict[str, Field](), dict[str, list[QWidget]]()
        table = QWidget()
        grid = QGridLayout(table)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(12)
        titles = (tr("Point"), tr("Realized by"), tr("Depth"), tr("Gas pressure"), tr("Actual t₉₀"))
        for place, title in enumerate(titles):
            grid.addWidget(label(title, "heading", wrap=False), 0, place)
        units = {"depth_mm": "mm", "pressure_kpa": "kPa", "t_c": "°C"}
        for line, point in enumerate(dict.fromkeys(("tpw", *reversed(POINTS))), 1):
            ways = {way: tr(rules.WAYS[way]) for way in rules.ways(point)}
            cells: dict[int, QWidget] = {0: label(POINTS[point].name, wrap=False)}
            cells[1] = self._add(f"cell.{point}.way", ChoiceField(ways))
            for place, name in enumerate(units, 2):
                if name in rules.conditions(point):
                    cells[place] = self._add(f"cell.{point}.{name}", NumberField(units[name]))
            for place, widget in cells.items():
                grid.addWidget(widget, line, place)
                (widget.focusProxy() or widget).setAccessibleName(f"{POINTS[point].name}: {titles[place]}")
            self._rows[point] = list(cells.values())
        self.problem, self.form = label(role="warn"), EntryForm(session)
        self.form.add(CELLS_CHECKED, "", CheckField(tr("These values are right for today's cells")))
        hint = tr(
            "The depth is that of the sensor's middle below the surface of the liquid. An actual temperature holds at "
            "that surface and at 101.325 kPa: if a certified value includes the head or the pressure already, enter "
            "0 mm or 101.325 kPa."
        )
        fill(self, scrolling(column(table, self.problem, label(hint, "muted"), self.form, STRETCH, spacing=12)))

    def _add(self, key: str, field: Field) -> Field:
        self.fields[key] = field
        field.edited.connect(lambda: self._session.type(key, field.value()))
        field.committed.connect(self._session.save)
        field.entered.connect(self.focusNextChild)
        return field

    def show_step(self, assessment: Assessment, step: Step) -> None:
        assert isinstance(assessment.setup, rules.Its90Setup)
        job, problems = self._session.typed, assessment.outcome.problems
        for point, widgets in self._rows.items():
            for widget in widgets:
                widget.setVisible(point in ("tpw", *assessment.setup.points))
        for key, field in self.fields.items():
            _, point, name = key.split(".")
            field.set_value(job.text(key, rules.ways(point)[0] if name == "way" else ""))
            field.setEnabled(not job.closed)
            field.mark(key in problems)
            if isinstance(field, NumberField):
                recorded = "".join(record.details.get(name, "") for record in rules.cell_records(job, point)[:1])
                nominal = brief(POINTS[point].t_c) if name == "t_c" and POINTS[point].state != "vapour" else ""
                field.editor.setPlaceholderText(localised(recorded) or nominal)
        say(self.problem, "\n".join(text for key, text in problems.items() if key in self.fields))
        self.form.refresh({})

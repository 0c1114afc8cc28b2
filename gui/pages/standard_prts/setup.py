"""The steps of the session that are answered rather than measured."""

from collections.abc import Mapping

from msgspec import structs
from PySide6.QtWidgets import QWidget

from tripoint.engine.text import tr
from tripoint.engine.thermometry.points import POINTS
from tripoint.engine.thermometry.session import reference, scheme
from tripoint.engine.thermometry.session.meter import METERS
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.engine.thermometry.session.rules import BODIES, CHECKLIST, ORDERS
from tripoint.engine.thermometry.session.setup import SCANNER_KEYS
from tripoint.gui.jobs.registration import EquipmentChecklist, JobKind
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.widgets.basic import STRETCH, column, ems, fill, label, row, scrolling
from tripoint.gui.widgets.fields import CheckField, ChoiceField, NumberField, TextField
from tripoint.records.site import load_site

KIND = JobKind(
    "prt_ipts68",
    "prt",
    ("bridge", "compensator", "resistor", "cell", "furnace", reference.KIND, "barometer", "thermometer"),
    defaults={"water": "tpw", "current_ma": "1", "sensor.t_max_c": "630.74"},
)


def _choice(options: Mapping[str, str]) -> ChoiceField:
    return ChoiceField({key: tr(text) for key, text in options.items()})


class StepPanel(QWidget):
    def show_step(self, assessment: Assessment, step: Step) -> None:
        """Bring the panel up to date."""

    def reload(self) -> None:
        """Read the registers again."""

    def busy(self) -> bool:
        """Whether it is reading instruments."""
        return False

    def shut_down(self) -> None:
        """Stop its threads."""


class AssessmentPanel(QWidget):
    def show_assessment(self, assessment: Assessment) -> None:
        """Bring the results up to date."""


class SetupPanel(StepPanel):
    def __init__(self, session: JobSession) -> None:
        super().__init__()
        self.form = form = EntryForm(session)
        orders = {order: order for order in ORDERS}
        form.add_heading(tr("Sensor"))
        form.add("order", tr("Order requested"), ChoiceField(orders))
        form.add("sensor.body", tr("Sheath"), _choice(BODIES))
        form.add("sensor.nominal_ohm", tr("Nominal R(0 °C)"), NumberField("Ω"))
        form.add("range", tr("Measuring range"), _choice(scheme.RANGES))
        form.add("sensor.t_max_c", tr("Top of its range"), NumberField("°C"))
        form.add("sensor.w100", tr("Expected W(100 °C)"), NumberField(placeholder=tr("if known")))
        form.add_heading(tr("History"))
        histories = {"first": tr("First legalization"), "certified": tr("It has a certificate")}
        form.add("history", tr("Legalized before?"), ChoiceField(histories))
        form.add("last.number", tr("Last certificate"), TextField())
        form.add("last.order", tr("Its order"), ChoiceField(orders))
        form.add("last.r0_ohm", tr("Its R(0 °C)"), NumberField("Ω"))
        form.add("last.range", tr("Its range"), _choice(scheme.RANGES))
        form.add_heading(tr("Measurement"))
        form.add("water", tr("Water point"), ChoiceField({point: POINTS[point].name for point in ("tpw", "ice")}))
        form.add("current_ma", tr("Measuring current"), NumberField("mA"))
        self._add_scheme()
        self._add_meter()
        self.equipment = EquipmentChecklist(session, KIND.equipment_kinds)
        sides = row((column(form, STRETCH), 1), (column(self.equipment, STRETCH), 1), spacing=24)
        fill(self, scrolling(sides))
        form.committed.connect(lambda key: self._copy_site() if key in ("middle", "steam_by") else None)

    def _add_scheme(self) -> None:
        form = self.form
        form.add("method", tr("Method"), _choice(scheme.METHODS))
        form.add("middle", tr("Middle point"), ChoiceField({point: POINTS[point].name for point in scheme.MIDDLES}))
        form.add("steam_by", tr("Steam measured by"), _choice(scheme.STEAM_BY))
        form.add("pressure_unit", tr("Barometer's unit"), ChoiceField({"hPa": "hPa", "mmHg": "mmHg"}))
        form.add("sensor_above_m", tr("Sensor above barometer"), NumberField("m", "0"))
        form.add("site.latitude_deg", tr("Latitude"), NumberField("°"))
        form.add("site.altitude_m", tr("Altitude"), NumberField("m"))
        form.add("gas", tr("Cold bath"), _choice(scheme.GASES))
        form.add("cold_current_ma", tr("Current below 0 °C"), NumberField("mA", tr("the same")))
        form.add("check_cells", "", CheckField(tr("Check the cells with a reference thermometer")))
        form.add("immersion_mm", tr("Immersion"), NumberField("mm", tr("if known")))
        form.add("mantle_h", tr("Age of the ice mantle"), NumberField("h", tr("if known")))

    def _add_meter(self) -> None:
        form = self.form
        form.add_heading(tr("Readings"))
        form.add("meter", tr("Read with"), _choice(METERS))
        form.add("by_hand", "", CheckField(tr("I reverse the current, and type both directions")))
        form.add("leads_ohm", tr("Leads to subtract"), NumberField("Ω", "0"))
        form.add("rounding", "", CheckField(tr("Calculate with resistances rounded by §31.3")))
        titles = (tr("Sensor's channel"), *(tr("Channel of reference {number}", number=n) for n in (1, 2)))
        for key, title in zip(SCANNER_KEYS, titles, strict=True):
            form.add(key, title, NumberField(placeholder=tr("no scanner")))

    def _copy_site(self) -> None:
        """The job keeps copies of its own, so that a later change of the settings moves no result."""
        session = self.form.session
        if session.job.text("steam_by") == "mercury" and not session.job.closed:
            with session.workspace.reporting():
                site = structs.asdict(load_site(session.workspace.book.registers))
                session.work.set_many({f"site.{k}": v for k, v in site.items() if not session.job.text(f"site.{k}")})

    def reload(self) -> None:
        self.equipment.reload()
        self._copy_site()

    def show_step(self, assessment: Assessment, step: Step) -> None:
        self.form.refresh(assessment.outcome.problems)
        form = self.form
        for key, default in scheme.DEFAULTS.items():
            form.fields[key].set_value(form.fields[key].value() or default)
        chosen = form.values()
        steam = chosen["middle"] == "steam" and chosen["method"] == "points"
        form.set_visible(chosen["history"] == "certified", "last.number", "last.order", "last.r0_ohm", "last.range")
        form.set_visible(steam, "steam_by")
        form.set_visible(steam and chosen["steam_by"] != "reference", "pressure_unit", "sensor_above_m")
        form.set_visible(steam and chosen["steam_by"] == "mercury", "site.latitude_deg", "site.altitude_m")
        form.set_visible(chosen["range"] != "above", "gas", "cold_current_ma")
        form.set_visible(chosen["method"] == "points", "check_cells")
        form.set_visible(chosen["water"] == "tpw", "mantle_h")
        form.set_visible(chosen["meter"] != "compensator", "by_hand", "scanner.x")
        records = form.session.job.equipment(reference.KIND)
        for place, key in enumerate(SCANNER_KEYS[1:]):
            form.set_visible(place < len(records) and chosen["meter"] != "compensator", key)
            if place < len(records) and isinstance(field := form.fields[key], NumberField):
                field.unit.setText(records[place].serial[:16])
        self.equipment.refresh(assessment.outcome.problems.get("equipment", ""))


class QuestionPanel(StepPanel):
    """The inspection, or the choice between extension and calibration."""

    def __init__(self, session: JobSession, step: Step) -> None:
        super().__init__()
        self.form = form = EntryForm(session)
        form.setMaximumWidth(ems(self, 64))
        if step.kind == "inspection":
            for key, requirement in CHECKLIST.items():
                form.add(key, tr(requirement), ChoiceField({"yes": tr("Yes"), "no": tr("No")}))
            form.add_heading(tr("Refusal on other grounds"))
            form.add_widget(label(tr("Any text here refuses the sensor, at any step, and is printed."), "muted"))
            form.add("refusal", "", TextField(tr("Leave empty to go on")))
        else:
            choices = {"extend": tr("Extend the certificate"), "calibrate": tr("Calibrate all the same")}
            form.add(step.key, tr("Decision"), ChoiceField(choices))
        fill(self, scrolling(column(form, STRETCH)))

    def show_step(self, assessment: Assessment, step: Step) -> None:
        self.form.refresh(assessment.outcome.problems)

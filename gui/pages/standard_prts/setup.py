"""The steps of the session that are answered rather than measured."""

from PySide6.QtWidgets import QWidget

from tripoint.engine.text import tr
from tripoint.engine.thermometry.points import POINTS
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.engine.thermometry.session.rules import BODIES, CHECKLIST, ORDERS
from tripoint.gui.jobs.registration import EquipmentChecklist, JobKind
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.widgets.basic import STRETCH, column, ems, fill, label, row, scrolling
from tripoint.gui.widgets.fields import CheckField, ChoiceField, NumberField, TextField

KIND = JobKind(
    "prt_ipts68",
    "prt",
    ("bridge", "resistor", "cell", "furnace"),
    defaults={"water": "tpw", "current_ma": "1", "sensor.t_max_c": "630.74"},
)


class StepPanel(QWidget):
    def show_step(self, assessment: Assessment, step: Step) -> None:
        """Bring the panel up to date."""

    def reload(self) -> None:
        """Read the registers again."""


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
        form.add("sensor.body", tr("Sheath"), ChoiceField({key: tr(text) for key, text in BODIES.items()}))
        form.add("sensor.nominal_ohm", tr("Nominal R(0 °C)"), NumberField("Ω"))
        form.add("sensor.t_max_c", tr("Top of its range"), NumberField("°C"))
        form.add("sensor.w100", tr("Expected W(100 °C)"), NumberField(placeholder=tr("if known")))
        form.add_heading(tr("History"))
        histories = {"first": tr("First legalization"), "certified": tr("It has a certificate")}
        form.add("history", tr("Legalized before?"), ChoiceField(histories))
        form.add("last.number", tr("Last certificate"), TextField())
        form.add("last.order", tr("Its order"), ChoiceField(orders))
        form.add("last.r0_ohm", tr("Its R(0 °C)"), NumberField("Ω"))
        form.add_heading(tr("Measurement"))
        form.add("water", tr("Water point"), ChoiceField({point: POINTS[point].name for point in ("tpw", "ice")}))
        form.add("current_ma", tr("Measuring current"), NumberField("mA"))
        self.equipment = EquipmentChecklist(session, KIND.equipment_kinds)
        sides = row((column(form, STRETCH), 1), (column(self.equipment, STRETCH), 1), spacing=24)
        fill(self, scrolling(sides))

    def reload(self) -> None:
        self.equipment.reload()

    def show_step(self, assessment: Assessment, step: Step) -> None:
        self.form.refresh(assessment.outcome.problems)
        certified = self.form.fields["history"].value() == "certified"
        self.form.set_visible(certified, "last.number", "last.order", "last.r0_ohm")
        self.equipment.refresh(assessment.outcome.problems.get("equipment", ""))


class QuestionPanel(StepPanel):
    """The inspection, an annealing, or the choice between extension and calibration."""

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
        elif step.kind == "annealing":
            form.add(f"{step.key}.done", "", CheckField(tr("The sensor has been annealed in this way")))
        else:
            choices = {"extend": tr("Extend the certificate"), "calibrate": tr("Calibrate all the same")}
            form.add(step.key, tr("Decision"), ChoiceField(choices))
        fill(self, scrolling(column(form, STRETCH)))

    def show_step(self, assessment: Assessment, step: Step) -> None:
        self.form.refresh(assessment.outcome.problems)

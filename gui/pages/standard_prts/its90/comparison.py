"""The points of a comparison: the fit, the table, and the residuals."""

from tripoint.engine.numbers import fixed, localised
from tripoint.engine.text import tr
from tripoint.engine.thermometry.its90 import certificate, comparison
from tripoint.engine.thermometry.its90.subranges import SUBRANGES
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.gui.jobs.registration import EquipmentChecklist, JobKind
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.pages.standard_prts.its90.point_reader import PointReader
from tripoint.gui.pages.standard_prts.its90.results import draw_residuals, residual_plot
from tripoint.gui.pages.standard_prts.its90.rows import Rows
from tripoint.gui.pages.standard_prts.setup import StepPanel
from tripoint.gui.widgets.basic import STRETCH, column, fill, label, say, scrolling
from tripoint.gui.widgets.fields import ChoiceField, NumberField

COMPARISON = JobKind(
    "prt_its90_comparison",
    "prt",
    (certificate.KIND, "thermometer", "bridge", "resistor", "furnace"),
    defaults={"fit": "cvd", "reference": "t", "below": "none", "above": "none", "current_ma": "1"},
)


class ComparisonPanel(StepPanel):
    def __init__(self, session: JobSession) -> None:
        super().__init__()
        self._session = session
        self.form = form = EntryForm(session)
        form.add("fit", tr("Fit"), ChoiceField({key: tr(text) for key, text in comparison.FITS.items()}))
        for key, title, cold in (("below", tr("Below 0.01 °C"), True), ("above", tr("Above 0.01 °C"), False)):
            offered = {str(n): each.title for n, each in SUBRANGES.items() if (each.low_c < 0) == cold}
            form.add(key, title, ChoiceField({"none": tr("none")} | offered))
        form.add("current_ma", tr("Measuring current"), NumberField("mA"))
        form.add("reference", tr("First column"), ChoiceField({k: tr(v) for k, v in comparison.REFERENCES.items()}))
        form.add("reference.r_tpw_ohm", tr("Its latest R(0.01 °C)"), NumberField("Ω", tr("as certified")))
        form.add("scanner.x", tr("Sensor's channel"), NumberField(placeholder=tr("no scanner")))
        form.add("scanner.ref1", tr("Reference's channel"), NumberField(placeholder=tr("no scanner")))
        self.current_note = label(role="muted")
        form.add_widget(self.current_note)
        self.equipment = EquipmentChecklist(session, COMPARISON.equipment_kinds)
        self.rows, self.plot, self.status = Rows(session, comparison.COLUMNS), residual_plot(), label(selectable=True)
        self.reader = PointReader(session)
        left = scrolling(column(form, self.equipment, STRETCH, spacing=12))
        fill(
            self,
            (left, 1),
            (column(self.reader, (self.rows, 1), self.status, (self.plot, 1)), 1),
            across=True,
            spacing=16,
        )

    def busy(self) -> bool:
        return bool(self.reader.runner.key)

    def shut_down(self) -> None:
        self.reader.runner.shut_down()

    def reload(self) -> None:
        self.equipment.reload()

    def show_step(self, assessment: Assessment, step: Step) -> None:
        assert isinstance(assessment, comparison.ComparisonAssessment)
        job, outcome, compared = self._session.typed, assessment.outcome, assessment.result
        ohms = job.text("reference") == "r"
        self.form.refresh(outcome.problems)
        self.form.set_visible(job.text("fit") == "its90", "below", "above")
        self.form.set_visible(ohms, "reference.r_tpw_ohm", "scanner.ref1")
        self.reader.refresh()
        currents = [each.details.get("current_ma") for each in job.equipment(certificate.KIND)] if ohms else []
        template = tr("The reference's coefficients are for {current} mA; its resistances must be too.")
        say(self.current_note, "".join(template.format(current=localised(each)) for each in currents[:1] if each))
        self.equipment.refresh(outcome.problems.get("equipment", ""))
        found = zip(compared.rows, compared.fit.t_c, compared.fit.residual_mk, strict=True) if compared else ()
        results = {n: [fixed(t_c, 4), fixed(mk, 2, signed=True)][not ohms :] for n, t_c, mk in found}
        titles = [tr("Reference, Ω"), "R, Ω", "t₉₀, °C"] if ohms else ["t₉₀, °C", "R, Ω"]
        self.rows.show_rows([*titles, tr("Residual, mK")], results, outcome.problems)
        say(self.status, "" if outcome.summary == step.advice else outcome.summary, "good" if step.done else "bad")
        draw_residuals(self.plot, compared)

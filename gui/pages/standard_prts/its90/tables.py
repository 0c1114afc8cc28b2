"""The jobs that are one table: the points of a comparison, and the values to convert between the scales."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QWidget

from tripoint.engine.numbers import fixed, localised
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import TOP_C
from tripoint.engine.thermometry.its90 import certificate, comparison, conversion_job
from tripoint.engine.thermometry.its90.rows import MOST_ROWS, cell_key
from tripoint.engine.thermometry.its90.subranges import SUBRANGES
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.gui.jobs.registration import EquipmentChecklist, JobKind
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.pages.standard_prts.its90.fields import CoefficientField
from tripoint.gui.pages.standard_prts.its90.reference import ReferenceDialog
from tripoint.gui.pages.standard_prts.its90.results import draw_residuals, residual_plot
from tripoint.gui.pages.standard_prts.setup import StepPanel
from tripoint.gui.widgets.basic import STRETCH, button, column, fill, label, row, say, scrolling
from tripoint.gui.widgets.fields import ChoiceField, NumberField, TextField
from tripoint.gui.widgets.grid import Cell, EditGrid
from tripoint.gui.widgets.result import Figures

COMPARISON = JobKind(
    "prt_its90_comparison",
    "prt",
    (certificate.KIND, "thermometer", "bridge", "furnace"),
    defaults={"fit": "cvd", "reference": "t", "below": "none", "above": "none", "current_ma": "1"},
)
CONVERSION = JobKind("prt_its90_conversion", "prt", ())


class Rows(QWidget):
    """The job's rows, with further columns that only show a result. A block from a spreadsheet can be pasted."""

    def __init__(self, session: JobSession, columns: Sequence[str]) -> None:
        super().__init__()
        self._session, self._columns = session, columns
        self.grid, self.note = EditGrid(), label(role="bad")
        self.grid.entered.connect(self._save)
        self.grid.said.connect(lambda text, fault: say(self.note, text, "bad" if fault else "muted"))
        fill(self, (self.grid, 1), self.note)

    def show_rows(self, titles: list[str], results: Mapping[int, Sequence[str]], problems: Mapping[str, str]) -> None:
        job, numbers = self._session.typed, range(1, MOST_ROWS + 1)
        blank = [""] * (len(titles) - len(self._columns))
        cells = [
            [Cell(job.text(key := cell_key(n, name)), key, "number", problems.get(key, "")) for name in self._columns]
            + [Cell(text, kind="number") for text in results.get(n, blank)]
            for n in numbers
        ]
        self.grid.locked = job.closed
        self.grid.set_cells([str(n) for n in numbers], titles, cells)
        first = next((key for key in problems if key.startswith("row.")), "")
        if not self.grid.current().note:
            say(self.note, first and tr("Row {row}: {why}", row=first.split(".")[1], why=problems[first]), "warn")

    def _save(self, values: dict[str, str]) -> None:
        with self._session.workspace.reporting():
            self._session.work.set_many(values)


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
        self.current_note = label(role="muted")
        form.add_widget(self.current_note)
        self.equipment = EquipmentChecklist(session, COMPARISON.equipment_kinds)
        self.references_button = button(tr("Reference thermometers…"), self._edit_references)
        self.rows, self.plot, self.status = Rows(session, comparison.COLUMNS), residual_plot(), label(selectable=True)
        left = scrolling(column(form, self.equipment, row(self.references_button, STRETCH), STRETCH, spacing=12))
        fill(self, (left, 1), (column((self.rows, 1), self.status, (self.plot, 1)), 1), across=True, spacing=16)

    def reload(self) -> None:
        self.equipment.reload()

    def show_step(self, assessment: Assessment, step: Step) -> None:
        assert isinstance(assessment, comparison.ComparisonAssessment)
        job, outcome, compared = self._session.typed, assessment.outcome, assessment.result
        ohms = job.text("reference") == "r"
        self.form.refresh(outcome.problems)
        self.form.set_visible(job.text("fit") == "its90", "below", "above")
        self.form.set_visible(ohms, "reference.r_tpw_ohm")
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

    def _edit_references(self) -> None:
        dialog = ReferenceDialog(self, self._session.workspace)
        dialog.saved.connect(self.reload)
        dialog.saved.connect(self._session.changed)
        dialog.open()


class ConversionPanel(StepPanel):
    def __init__(self, session: JobSession) -> None:
        super().__init__()
        self.form = form = EntryForm(session)
        form.add_heading(tr("The characteristic on IPTS-68"))
        form.add("old.certificate", tr("Certificate"), TextField())
        for name, (symbol, unit, *_) in conversion_job.OLD.items():
            form.add(
                f"old.{name}",
                symbol,
                CoefficientField(unit, tr("below 0 °C")) if name in ("b4", "e4") else NumberField(unit),
            )
        form.add("old.t_max_c", tr("Top of its range"), NumberField("°C", fixed(TOP_C, 2)))
        self.figures, self.rows = Figures(0), Rows(session, conversion_job.COLUMNS)
        right = column(label(tr("Temperatures"), "heading"), (self.rows, 1))
        fill(self, (scrolling(column(form, self.figures, STRETCH, spacing=14)), 1), (right, 1), across=True, spacing=16)

    def show_step(self, assessment: Assessment, step: Step) -> None:
        assert isinstance(assessment, conversion_job.ConversionAssessment)
        job, problems = self.form.session.typed, assessment.outcome.problems
        self.form.refresh(problems)
        self.figures.set_figures(conversion_job.summary_figures(assessment.result) if assessment.result else ())
        results = {
            n: [f"t₉₀ = {fixed(new, 4)} °C" if job.text(cell_key(n, "t68")) else f"t₆₈ = {fixed(old, 4)} °C"]
            for n, (old, new) in assessment.temperatures.items()
        }
        self.rows.show_rows(["t₆₈, °C", "t₉₀, °C", tr("Converted")], results, problems)

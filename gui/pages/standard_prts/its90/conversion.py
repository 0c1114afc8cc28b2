"""Temperatures and a characteristic to convert between the scales."""

from tripoint.engine.numbers import fixed
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import TOP_C
from tripoint.engine.thermometry.its90 import conversion_job
from tripoint.engine.thermometry.its90.rows import cell_key
from tripoint.engine.thermometry.session.procedure import Assessment, Step
from tripoint.gui.jobs.registration import JobKind
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.pages.standard_prts.its90.fields import CoefficientField
from tripoint.gui.pages.standard_prts.its90.rows import Rows
from tripoint.gui.pages.standard_prts.setup import StepPanel
from tripoint.gui.widgets.basic import STRETCH, column, fill, label, scrolling
from tripoint.gui.widgets.fields import NumberField, TextField
from tripoint.gui.widgets.result import Figures

CONVERSION = JobKind("prt_its90_conversion", "prt", ())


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

"""One petroleum job, of any method."""

from tripoint.engine.job import Job
from tripoint.engine.outcome import Outcome
from tripoint.engine.petroleum.methods import calibration, consignment, hydrometer, vessel
from tripoint.engine.petroleum.methods.calibration import BICAPILLARY
from tripoint.engine.text import tr
from tripoint.gui.jobs.form_view import FormJobView
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.petroleum.excerpt import Excerpt
from tripoint.gui.pages.petroleum.forms import add_fields, show_asked
from tripoint.gui.pages.petroleum.line_plot import LinePlot
from tripoint.gui.pages.petroleum.methods import METHODS
from tripoint.gui.pages.petroleum.picker import PycnometerPicker
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import button, label, say
from tripoint.gui.widgets.fields import NumberField
from tripoint.records import pycnometers


class PetroleumView(FormJobView):
    def __init__(self, session: JobSession) -> None:
        method = METHODS[session.job.procedure]
        excerpt, plot = Excerpt(), LinePlot() if method.pycnometer == BICAPILLARY else None
        repeat = button(tr("Repeat the determinations…"), lambda: self._repeat())
        super().__init__(session, method.kind, 1, [repeat, excerpt, *([plot] if plot else [])])
        self._method, self.excerpt, self.plot, self.repeat_button = method, excerpt, plot, repeat
        self.picker = PycnometerPicker(session, method.pycnometer, self.reload) if method.pycnometer else None
        self.advice = label(tr(method.scope), "muted")
        self.form.add_heading(tr(self._procedure.label))
        inputs = dict(method.inputs)
        if "volatility" in inputs:  # the advice of table 1 stands under the choice that it follows
            add_fields(self.form, {"volatility": inputs.pop("volatility")})
        self.form.add_widget(self.advice)
        if self.picker:
            self.form.add_widget(self.picker)
        add_fields(self.form, inputs)

    def reload(self) -> None:
        if self.picker:
            self.picker.reload()
        super().reload()

    def refresh(self) -> None:
        with self.session.workspace.reporting():
            pycnometers.count_uses(self.session.work)
            pycnometers.mark_simulated(self.session.work)
        super().refresh()

    def adapt(self, job: Job, outcome: Outcome) -> None:
        sheet = self._method.assess(job)
        show_asked(self.form, self._method.inputs, sheet.asked)
        self.excerpt.show_look_ups(sheet.look_ups)
        self.repeat_button.setVisible(outcome.verdict == "refused" and not job.closed)
        amount = self.form.fields["consignment.amount"]
        assert isinstance(amount, NumberField)
        amount.unit.setText(tr(consignment.UNITS.get(job.text("consignment.basis"), "")))
        if "volatility" in self._method.inputs:
            say(self.advice, hydrometer.advice(job.text("volatility")))
        if self.picker:
            self.picker.refresh(outcome.problems.get(vessel.PROBLEM, ""))
        if self.plot:
            records = job.equipment(BICAPILLARY)
            self.plot.show_line(calibration.line(calibration.weighings(records[0]))[1] if len(records) == 1 else None)

    def _repeat(self) -> None:
        question = tr("Strike both determinations out and make them again? Their readings stay in the book.")
        if self.session.save() and dialogs.confirm(self, question, tr("Repeat")):
            with self.session.workspace.reporting():
                pycnometers.repeat_determinations(self.session.work)
                next(field for key, field in self.form.fields.items() if key.startswith("d1.")).setFocus()

"""A job's uncertainty: the editable budget, its table and bar chart, U over the range, and the decision rule."""

import pyqtgraph as pg
from PySide6.QtWidgets import QWidget

from tripoint.engine.errors import InputError
from tripoint.engine.outcome import Outcome
from tripoint.engine.text import tr
from tripoint.engine.uncertainty import conformity
from tripoint.engine.uncertainty.budget import Budget, two_digits
from tripoint.engine.uncertainty.sources import ENTRY_PREFIX, entered
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.widgets.basic import STRETCH, column, ems, fill, label, row, say, scrolling
from tripoint.gui.widgets.fields import ChoiceField, NumberField
from tripoint.gui.widgets.plot import Plot
from tripoint.gui.widgets.table import TextTable
from tripoint.records.documents import parts

_BAR = "#2f7fd1"


class BudgetPanel(QWidget):
    """Call `show_outcome` while it is in view. With `rule` the technician chooses the decision rule here, and with
    `specification` also the limits for the first result."""

    def __init__(self, session: JobSession, *, rule: bool = False, specification: bool = False) -> None:
        super().__init__()
        self._session, self._outcome = session, Outcome(verdict="incomplete", summary="")
        self.form, self.decision = EntryForm(session), EntryForm(session)
        self.form.add_heading(tr("Standard uncertainties"))
        hint = tr("An entry overrules the grey value. Enter 0 for what you have found negligible.")
        self.form.add_widget(label(hint, "muted"))
        if rule or specification:
            self.decision.add_heading(tr("Conformity"))
            rules = {key: tr(name) for key, name in conformity.RULES.items()}
            self.decision.add(conformity.RULE_KEY, tr("Decision rule"), ChoiceField(rules, rules["simple"]))
        if specification:
            self.decision.add(conformity.LOW_KEY, tr("Lower limit"), NumberField(placeholder=tr("none")))
            self.decision.add(conformity.HIGH_KEY, tr("Upper limit"), NumberField(placeholder=tr("none")))

        self.chooser, self.statement, self.conformity = ChoiceField({}), label(selectable=True), label(role="info")
        self.chooser.committed.connect(lambda: self.show_outcome(self._outcome))
        self.table = TextTable(parts.budget_header(), "llrrrr", tr("The budget appears with the result."))
        self.table.setMinimumHeight(ems(self, 14))
        self.chart = Plot(tr("Contributions"), tr("Row of the budget"), "|c·u|")
        self._bars = pg.BarGraphItem(x=[], height=[], width=0.7, brush=_BAR, pen=None)
        self.chart.item.addItem(self._bars)
        self.range_plot = Plot(tr("U over the range"), "", "")
        left = scrolling(column(self.form, self.decision, STRETCH, spacing=14))
        plots = row((self.chart, 1), (self.range_plot, 1))
        right = column(self.chooser, self.statement, self.conformity, (self.table, 1), (plots, 1))
        fill(self, (left, 2), (scrolling(right), 3), across=True, spacing=14)

    def show_outcome(self, outcome: Outcome) -> None:
        self._outcome, budgets = outcome, outcome.budgets
        self._offer_sources(outcome)
        self.chooser.set_options({str(place): budget.label for place, budget in enumerate(budgets)})
        self.chooser.set_value(self.chooser.value() or "0")
        self.chooser.setVisible(len(budgets) > 1)
        say(self.conformity, "\n".join(statement.stated for statement in outcome.conformity[:3]))
        self._show_budget(budgets[int(self.chooser.value())] if budgets else None)
        self.range_plot.setVisible(outcome.curve is not None)
        if outcome.curve:
            self.range_plot.set_axis_titles(outcome.curve.x_title, outcome.curve.y_title)
            self.range_plot.draw("U", outcome.curve.x, outcome.curve.expanded)

    def _offer_sources(self, outcome: Outcome) -> None:
        job, problems = self._session.typed, {}
        sources = {
            ENTRY_PREFIX + part.source.setting: part.source
            for budget in reversed(outcome.budgets)
            for part in budget.components
            if part.source.setting
        }
        for key, source in sources.items():
            field = self.form.fields.get(key) or self.form.add(key, source.label, NumberField(source.unit))
            assert isinstance(field, NumberField)
            field.editor.setPlaceholderText(tr("missing") if source.u is None else two_digits(source.u))
            try:
                entered(job, key)
            except InputError as error:
                problems[key] = str(error)
        for key in self.form.fields:
            self.form.set_visible(key in sources, key)
        try:
            conformity.specification(job)
        except InputError as error:
            problems[error.field] = str(error)
        for key in (conformity.LOW_KEY, conformity.HIGH_KEY):
            if isinstance(limit := self.decision.fields.get(key), NumberField):
                limit.unit.setText(outcome.budgets[0].unit if outcome.budgets else "")
        self.form.refresh(problems)
        self.decision.refresh(problems)

    def _show_budget(self, budget: Budget | None) -> None:
        text = f"{budget.label}: {budget.stated}" if budget else ""
        say(self.statement, text, "good" if budget and budget.expanded else "warn")
        self.table.set_rows(parts.budget_rows(budget) if budget else [])
        known = [
            (n, abs(p.contribution)) for n, p in enumerate(budget.components if budget else (), 1) if p.contribution
        ]
        numbers, heights = [number for number, _ in known], [height for _, height in known]
        self.chart.setVisible(budget is not None)
        self.chart.set_axis_titles(tr("Row of the budget"), f"|c·u|, {budget.unit}".strip(", ") if budget else "")
        self.chart.item.getAxis("bottom").setTicks([[(number, str(number)) for number in numbers]])
        self._bars.setOpts(x=numbers, height=heights)
        self.chart.draw(tr("Contributions"), numbers, heights, line=False)  # unseen, for the CSV export

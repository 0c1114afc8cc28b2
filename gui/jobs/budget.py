"""A job's uncertainty: the editable budget, its table and bar chart, U over the range, and the decision rule."""

import pyqtgraph as pg
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from tripoint.engine.errors import InputError
from tripoint.engine.outcome import Outcome
from tripoint.engine.text import tr
from tripoint.engine.uncertainty import conformity
from tripoint.engine.uncertainty.budget import Budget, two_digits
from tripoint.engine.uncertainty.sources import ENTRY_PREFIX, Source, entered
from tripoint.gui.jobs.session import EntryForm, JobSession
from tripoint.gui.widgets.basic import STRETCH, column, ems, fill, label, row, say, scrolling
from tripoint.gui.widgets.fields import ChoiceField, NumberField
from tripoint.gui.widgets.plot import Plot
from tripoint.gui.widgets.table import TextTable
from tripoint.records.documents import parts

_BAR = "#2f7fd1"
_REDRAW_MS = 80  # the plots cost more than all the rest, and must not hold a keystroke up


class _BudgetTable(TextTable):
    """The components' names give way, so that c·u is in sight however narrow the table is."""

    def __init__(self) -> None:
        super().__init__(parts.budget_header(), "llrrrr", tr("The budget appears with the result."))
        self._names_width = self.columnWidth(0)

    def show_budget(self, budget: Budget | None) -> None:
        rows = parts.budget_rows(budget) if budget else []
        if rows != self.rows:
            self.set_rows(rows)
            self._names_width = self.columnWidth(0)
            self._narrow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._narrow()

    def _narrow(self) -> None:
        room = self.viewport().width() - sum(self.columnWidth(place) for place in range(1, 6))
        self.setColumnWidth(0, max(min(self._names_width, room), ems(self, 6)))


def statements_on(outcome: Outcome, place: int) -> list[str]:
    """The conformity of one budget's result, and any that belongs to no budget. A statement names its result; in a
    batch, where none does, they are in the order of the budgets."""
    places = {budget.label: number for number, budget in enumerate(outcome.budgets)}
    owners = [places.get(statement.label.partition(" = ")[0]) for statement in outcome.conformity]
    if len(owners) == len(outcome.budgets) and all(owner is None for owner in owners):
        owners = list(range(len(owners)))
    return [one.stated for one, owner in zip(outcome.conformity, owners, strict=True) if owner in (place, None)][:3]


def _title(sources: list[Source]) -> str:
    """Sources that share an entry, such as the weighings on one balance, go by what their names have in common."""
    heads = {source.label.partition(": ")[0] for source in sources}
    return heads.pop() if len(heads) == 1 < len({source.label for source in sources}) else sources[0].label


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
        self.table = _BudgetTable()
        self.table.setMinimumHeight(ems(self, 7))
        self.chart = Plot(tr("Contributions"), tr("Row of the budget"), "|c·u|")
        self._bars = pg.BarGraphItem(x=[], height=[], width=0.7, brush=_BAR, pen=None)
        self.chart.item.addItem(self._bars)
        self.range_plot = Plot(tr("U over the range"), "", "")
        for plot in (self.chart, self.range_plot):
            plot.item.getAxis("left").setWidth(ems(self, 8.5 if plot is self.chart else 5))
            plot.view.setMinimumHeight(ems(self, 8))
        self._redraw = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._redraw.timeout.connect(self._draw)
        left = scrolling(column(self.form, self.decision, STRETCH, spacing=14))
        left.setMinimumWidth(ems(self, 24))
        self._range_caption = label(role="muted")
        self._range_caption.setAlignment(Qt.AlignmentFlag.AlignRight)
        plots = row((self.chart, 1), (self.range_plot, 1))
        right = column(
            self.chooser, self.statement, self.conformity, (self.table, 3), (plots, 2), self._range_caption, spacing=6
        )
        for part in (plots, self.table):  # their shares decide their heights, not their own wishes
            part.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        plots.setMinimumHeight(ems(self, 11))
        fill(self, (left, 1), (scrolling(right), 2), across=True, spacing=14)

    def show_outcome(self, outcome: Outcome) -> None:
        self._outcome, budgets = outcome, outcome.budgets
        self._offer_sources(outcome)
        self.chooser.set_options({str(place): budget.label for place, budget in enumerate(budgets)})
        self.chooser.set_value(self.chooser.value() or "0")
        self.chooser.setVisible(len(budgets) > 1)
        say(self.conformity, "\n".join(statements_on(outcome, int(self.chooser.value() or 0))))
        self._show_budget(self._chosen())
        self.chart.setVisible(bool(budgets))
        self.range_plot.setVisible(outcome.curve is not None)
        say(self._range_caption, outcome.curve.y_title if outcome.curve else "")  # too long for so short an axis
        self._redraw.start()  # anew with each keystroke

    def _chosen(self) -> Budget | None:
        return self._outcome.budgets[int(self.chooser.value())] if self._outcome.budgets else None

    def _offer_sources(self, outcome: Outcome) -> None:
        job, problems = self._session.typed, {}
        sources: dict[str, list[Source]] = {}
        for budget in outcome.budgets:
            for part in budget.components:
                if part.source.setting:
                    sources.setdefault(ENTRY_PREFIX + part.source.setting, []).append(part.source)
        for key, sharing in sources.items():
            source = sharing[0]
            field = self.form.fields.get(key) or self.form.add(key, _title(sharing), NumberField(source.unit))
            assert isinstance(field, NumberField)
            field.editor.setMinimumWidth(ems(self, 7))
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
        if budget and len(budget.missing) > 3:  # the table names them, and needs the room
            text = tr("{result}: U is not stated. Missing components: {n}.", result=budget.label, n=len(budget.missing))
        say(self.statement, text, "good" if budget and budget.expanded else "warn")
        self.table.show_budget(budget)

    def _draw(self) -> None:
        budget, curve = self._chosen(), self._outcome.curve
        if curve:
            self.range_plot.set_axis_titles(curve.x_title, f"U, {curve.y_title.rpartition(', ')[2]}")
            self.range_plot.draw("U", curve.x, curve.expanded)
        known = [
            (n, abs(p.contribution)) for n, p in enumerate(budget.components if budget else (), 1) if p.contribution
        ]
        numbers, heights = [number for number, _ in known], [height for _, height in known]
        self.chart.set_axis_titles(tr("Row of the budget"), f"|c·u|, {budget.unit}".strip(", ") if budget else "")
        self.chart.item.getAxis("bottom").setTicks([[(number, str(number)) for number in numbers]])
        self._bars.setOpts(x=numbers, height=heights)
        self.chart.draw(tr("Contributions"), numbers, heights, line=False)  # unseen, for the CSV export

"""What the panels of a comparison and of an annealing share: a run of the instruments, and starting again."""

from PySide6.QtCore import Signal

from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.procedure import assess
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.pages.standard_prts.runner import Runner
from tripoint.gui.pages.standard_prts.setup import StepPanel
from tripoint.gui.widgets import dialogs
from tripoint.gui.widgets.basic import button, label
from tripoint.records.comparison_log import strike_step


class LivePanel(StepPanel):
    """Serves one step. Its run goes on while another step is looked at."""

    accepted = Signal()

    def __init__(self, session: JobSession, key: str) -> None:
        super().__init__()
        self._session, self._workspace, self._key = session, session.workspace, key
        self.logger = Runner(self)
        self.stop_button = button(tr("Stop"), self.logger.stop)
        self.repeat_button = button(tr("Repeat…"), self._repeat)
        self.trouble, self.status = label(role="bad"), label(selectable=True)

    def read_bridge(self) -> None:
        """Start the instruments."""

    def accept(self) -> None:
        """Close the step, if its readings allow."""

    def busy(self) -> bool:
        return bool(self.logger.key)

    def shut_down(self) -> None:
        self.logger.shut_down()

    def _catch_up(self) -> None:
        self._session.save()
        assessment = assess(self._session.job, budgets=False)
        if step := assessment.step(self._key):
            self.show_step(assessment, step)

    def _repeat(self) -> None:
        def strike(reason: str) -> None:
            self.logger.stop()
            self._session.save()
            strike_step(self._session.work, self._key, reason)

        dialogs.ask_reason(self, tr("Strike this measurement out and make it again"), tr("Strike out"), strike)

"""Who asks for what: the header of a job, and the reference equipment that it uses."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from msgspec import structs
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLabel, QWidget

from tripoint.engine.equipment import Equipment, equipment_kinds
from tripoint.engine.job import Customer, Header, Item, Job
from tripoint.engine.text import mark, tr
from tripoint.engine.uncertainty.sources import carried_over
from tripoint.gui.jobs.equipment_dialog import edit_equipment
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.widgets.basic import STRETCH, button, ems, fill, label, literal, row, say
from tripoint.gui.widgets.dialogs import FormDialog
from tripoint.gui.widgets.fields import ChoiceField, LinesField, TextField
from tripoint.gui.widgets.focus import reveal
from tripoint.gui.workspace import Workspace
from tripoint.records.documents import issuing


@dataclass(frozen=True)
class JobKind:
    """A kind of job that a page offers. `defaults` are a new job's first entries, where its item left none.

    The titles are marked for translation; an item with an empty `maker_title` or `model_title` has no such field.
    """

    procedure: str
    item_kind: str
    equipment_kinds: tuple[str, ...]
    defaults: Mapping[str, str] = field(default_factory=dict)
    serial_title: str = mark("Serial number")
    maker_title: str = mark("Maker")
    model_title: str = mark("Type")


def register_job(
    parent: QWidget, workspace: Workspace, kinds: tuple[JobKind, ...], then: Callable[[int], None]
) -> None:
    """Ask for a new job of one of `kinds`, which share their kind of item; `then` gets its id.

    It starts with the equipment and the laboratory's own uncertainties of the procedure's last job.
    """
    book = workspace.book

    def create(header: Header, procedure: str) -> None:
        kind = next((kind for kind in kinds if kind.procedure == procedure), kinds[0])
        limit_set = issuing.procedure(kind.procedure).limit_set
        earlier = book.jobs.listing(kind.procedure, limit=1)
        usual = {record.id for summary in earlier for record in summary.header.equipment}
        equipment = tuple(record for record in book.registers.equipment(*kind.equipment_kinds) if record.id in usual)
        header = structs.replace(
            header, equipment=equipment, limits=(limit_set and book.registers.limits(limit_set)) or None
        )
        session = JobSession(workspace, book.jobs.create(kind.procedure, header))
        last = book.jobs.load(earlier[0].id).entries if earlier else ()
        first = {**kind.defaults, **carried_over(last)}
        session.work.set_many({key: value for key, value in first.items() if not session.job.text(key)})
        then(session.job.id)

    blank = Header(request="", operator=workspace.operator(), customer=Customer(""), item=Item(kinds[0].item_kind, ""))
    _ask(parent, workspace, kinds, blank, tr("New job"), create)


def edit_registration(parent: QWidget, session: JobSession, kind: JobKind) -> None:
    def change(header: Header, procedure: str) -> None:
        session.work.change_header(
            request=header.request, operator=header.operator, customer=header.customer, item=header.item
        )

    _ask(parent, session.workspace, (kind,), session.job.header, tr("Request and applicant"), change)


def _ask(
    parent: QWidget,
    workspace: Workspace,
    kinds: tuple[JobKind, ...],
    header: Header,
    title: str,
    then: Callable[[Header, str], None],
) -> None:
    registers, kind = workspace.book.registers, kinds[0]
    addresses = {customer.name: customer.address for customer in registers.customers()}
    items = {item.serial: item for item in registers.items(kind.item_kind)}

    def save(values: dict[str, str]) -> None:
        item = Item(kind.item_kind, values["serial"], values.get("maker", ""), values.get("model", ""))
        customer = Customer(values["customer"], values["address"])
        asked = Header(request=values["request"], operator=values["operator"], customer=customer, item=item)
        then(asked, values.get("procedure", ""))
        with workspace.reporting():
            workspace.settings.set("operator", asked.operator)

    def recall(key: str) -> None:
        """A known applicant or item brings what the book has of it, into fields that are still empty."""
        text, known = form.fields[key].value(), {}
        if key == "customer" and text in addresses:
            known = {"address": addresses[text]}
        elif key == "serial" and text in items:
            known = {"maker": items[text].maker, "model": items[text].model}
        for name, value in known.items():
            if name in form.fields and not form.fields[name].value():
                form.fields[name].set_value(value)

    dialog = FormDialog(parent, title, tr("Save"), save)
    form = dialog.form
    if len(kinds) > 1:
        methods = {each.procedure: tr(issuing.procedure(each.procedure).label) for each in kinds}
        form.add("procedure", tr("Method"), ChoiceField(methods), kind.procedure)
    form.add("request", tr("Request number"), TextField(), header.request)
    form.add("customer", tr("Applicant"), TextField(suggestions=addresses), header.customer.name)
    address = LinesField(2, tr("Shift+Enter starts a new line"), enter_leaves=True)
    form.add("address", tr("Address"), address, header.customer.address)
    form.add("serial", tr(kind.serial_title), TextField(suggestions=items), header.item.serial)
    for key, caption in (("maker", kind.maker_title), ("model", kind.model_title)):
        if caption:
            form.add(key, tr(caption), TextField(), getattr(header.item, key))
    form.add("operator", tr("Operator"), TextField(suggestions=registers.operators()), header.operator)
    form.committed.connect(recall)
    dialog.open()


class EquipmentChecklist(QWidget):
    """Ticking a record gives the job its own copy. A record changed since then is offered anew, never swapped in."""

    def __init__(self, session: JobSession, kinds: tuple[str, ...]) -> None:
        super().__init__()
        self._session, self._kinds = session, kinds
        self.boxes: dict[int, QCheckBox] = {}
        self._notes: dict[int, QLabel] = {}
        self._wanted: Sequence[str] = kinds
        self._list = QWidget()
        self._lines = QFormLayout(self._list)
        self._lines.setContentsMargins(0, 0, 0, 0)
        self._lines.setVerticalSpacing(4)
        self._lines.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self._lines.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.problem = label()
        self._add = button(tr("Add equipment…"), self._ask_new)
        self._update = button(tr("Use the changed records"), self._take_changes)
        heading = label(tr("Reference equipment"), "heading")
        fill(self, heading, self._list, self.problem, row(self._add, self._update, STRETCH))
        self.reload()

    def reload(self) -> None:
        """Read the register again."""
        self._register = {r.id: r for r in self._session.workspace.book.registers.equipment(*self._kinds)}

    def refresh(self, problem: str = "", kinds: Sequence[str] = ()) -> None:
        """`kinds` narrow the offer. What is ticked stays in sight, so that it can be unticked."""
        self._wanted = kinds or self._kinds
        job, today = self._session.job, self._session.workspace.today()
        used = {record.id: record for record in job.header.equipment}
        offered = used if job.closed else self._register | used
        for record_id in [known for known in self.boxes if known not in offered]:
            self._lines.setRowVisible(self.boxes.pop(record_id), False)
        for record in offered.values():
            if record.id not in self.boxes:
                box = self.boxes[record.id] = QCheckBox()
                note = self._notes[record.id] = label(role="muted")
                note.setMinimumWidth(ems(self, 14))
                box.clicked.connect(lambda ticked, record_id=record.id: self._tick(record_id, ticked))
                self._lines.addRow(box, note)
            expired = "" if job.closed or record.valid_on(today) else f" — {tr('certificate expired')}"
            box, note = self.boxes[record.id], self._notes[record.id]
            self._lines.setRowVisible(box, record.id in used or record.kind in self._wanted)
            box.setText(literal(record.title))
            note.setText(f"{tr(equipment_kinds()[record.kind].label)}{expired}")
            box.setChecked(record.id in used)
            box.setEnabled(not job.closed)
        notes = [] if job.closed else [problem, *_expired(job, self._session.workspace)]
        say(self.problem, "\n".join(filter(None, notes)), "problem" if notes[1:] else "muted")
        self._add.setVisible(not job.closed)
        self._update.setVisible(not job.closed and any(self._register.get(i, r) != r for i, r in used.items()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.focusNextChild()
        else:
            super().keyPressEvent(event)

    def _ask_new(self) -> None:
        """The dialog starts at the first kind that the job still lacks, and rather at one that the problem names."""
        ticked = {record.kind for record in self._session.job.header.equipment}
        named = {kind for kind in self._wanted if tr(equipment_kinds()[kind].label) in self.problem.text()}
        kinds = sorted(self._wanted, key=lambda kind: (kind in ticked, kind not in named))
        edit_equipment(self, self._session.workspace, kinds, self._added)

    def _added(self, record: Equipment) -> None:
        self.reload()
        self._tick(record.id, True)
        reveal(self)

    def _tick(self, record_id: int, ticked: bool) -> None:
        others = [record for record in self._session.job.header.equipment if record.id != record_id]
        self._use([*others, self._register[record_id]] if ticked else others)

    def _take_changes(self) -> None:
        self._use([self._register.get(record.id, record) for record in self._session.job.header.equipment])

    def _use(self, records: list[Equipment]) -> None:
        with self._session.workspace.reporting():
            self._session.work.change_header(equipment=tuple(sorted(records, key=lambda record: record.id)))


def _expired(job: Job, workspace: Workspace) -> list[str]:
    return [
        tr("The certificate of {name} expired on {day}.", name=record.title, day=record.valid_until)
        for record in job.expired_equipment(workspace.today())
    ]

"""What falls due: reference equipment, pycnometers' calibrations, and customers' certificates."""

from dataclasses import dataclass
from datetime import date, timedelta

from tripoint.engine.text import tr
from tripoint.records.book import Book

NOTICE_DAYS = 60


@dataclass(frozen=True)
class Due:
    """`day` is the last valid one, where there is such a day; `job_id` is the job behind a customer's certificate."""

    day: date | None
    kind: str
    name: str
    state: str
    job_id: int | None = None


def falling_due(book: Book, today: date) -> list[Due]:
    """The most pressing first. A customer's certificate stays listed for as long after its end as before."""
    from tripoint.records import pycnometers

    def state(last_day: date | None) -> str:
        left = ((last_day or today) - today).days
        return tr("expired") if left < 0 else tr("days left: {days}", days=left)

    notice = timedelta(NOTICE_DAYS)
    due = [
        Due(record.valid_until, tr("Reference equipment"), record.title, state(record.valid_until))
        for record in book.registers.equipment()
        if not record.valid_on(today + notice)
    ]
    due += [
        Due(one.valid_until, tr("Pycnometer"), one.record.title, one.text)
        for one in pycnometers.falling_due(book, today)
    ]
    for certificate, job in book.certificates.expiring(today - notice, today + notice):
        name = f"{certificate.number}, {job.header.item.serial}, {job.header.customer.name}"
        due.append(
            Due(certificate.valid_until, tr("Customer's certificate"), name, state(certificate.valid_until), job.id)
        )
    return sorted(due, key=lambda one: one.day or today)

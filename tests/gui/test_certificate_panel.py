"""What the document's panel and the equipment list tell of the book around them."""

from datetime import date

from PySide6.QtWidgets import QPushButton

from tripoint.engine.limits import default_limits
from tripoint.gui.jobs.certificate import CertificatePanel


def test_it_tells_of_an_amendment_a_replacement_and_a_withdrawal(technician, book):
    page = technician.start("alcohol")
    view = technician.register(page)
    technician.fill(view.form, {"d1.reading": "40", "d1.t": "20"})
    technician.click(view.next_button)
    technician.issue(view.certificate)
    first = view.certificate.certificate

    technician.window.open_job(book.certificates.amend(first, "Anna", "a misread digit").id)
    assert f"amends No. {first.number}" in page.chooser.editor.currentText()
    technician.click(page.view.next_button)
    assert page.view.certificate.amendment.text() == f"This job amends No. {first.number}: a misread digit"
    technician.issue(page.view.certificate)
    second = page.view.certificate.certificate

    book.certificates.withdraw(second, "Anna", "the wrong sample")
    for certificate, standing in ((first, f"replaced by {second.number}"), (second, "withdrawn: the wrong sample")):
        technician.window.open_job(certificate.job_id)
        assert standing in page.view.certificate.status.text()
        assert page.view.certificate.status.property("role") == "bad"


def test_limits_confirmed_since_the_registration_are_taken_with_one_press(technician, book):
    view = technician.register(technician.start("industrial_rtds"))
    view.tabs.setCurrentIndex(view.tabs.count() - 1)
    panel, name = view.findChild(CertificatePanel), view.session.job.header.limits.name
    assert panel.limits_button.text() == "Review the limits…"
    confirmed = book.registers.confirm_limits(name, default_limits(name).values, "Anna", date(2026, 1, 5))
    panel.refresh()
    assert panel.limits_button.text() == "Use the confirmed limits"
    technician.click(panel.limits_button)
    assert book.jobs.load(view.session.job.id).header.limits == confirmed
    assert not panel.limits_button.isVisible()


def test_adding_equipment_starts_at_the_kind_that_the_job_lacks(technician):
    view = technician.register(technician.start("alcohol"))
    technician.enter(view.form.fields["instrument"], "hydrostatic_balance")
    offered = []
    for serial in "123":
        technician.click(view.equipment.findChild(QPushButton))
        offered.append(technician.dialog().form.fields["kind"].value())
        assert technician.answer(name="Sample", serial=serial) == {}
    assert offered[1:] == ["thermometer", "balance"]

"""Texts that are put together at run time, or come from data files, have their Polish too."""

import re

from support.quick_book import no_waiting_for_the_disk  # noqa: F401
from support.tour import tour
from tripoint.cli.samples import make_book
from tripoint.engine import text
from tripoint.records.book import Book
from tripoint.records.documents import issuing

# A symbol or a unit has no run of three lower-case letters, but for these.
UNITS = re.compile(r"\b(min|mol|kmol|vol|m?bar|torr|atm|psi|mmHg|ppm)\b")


class Watched(dict):
    def __init__(self, known):
        super().__init__(known)
        self.asked = set()

    def get(self, template, default=None):
        self.asked.add(template)
        return super().get(template, default)


def test_the_demo_book_asks_for_no_text_that_polish_lacks(technician, tmp_path, monkeypatch):
    make_book(tmp_path / "demo.sqlite")
    polish, catalogue = Watched(text.catalogue("pl")), text.catalogue
    monkeypatch.setattr(text, "catalogue", lambda code: polish if code == "pl" else catalogue(code))
    monkeypatch.setattr(text, "_default", "pl")
    monkeypatch.setattr(issuing, "draft", lambda *args: b"")  # typesetting is slow, and has its own tests
    with Book(tmp_path / "demo.sqlite") as technician.book:
        technician.start(simulation_speed=600.0)
        technician.window.setUpdatesEnabled(False)
        stops = list(tour(technician.window))
        technician.leave()
    assert len(stops) > 150
    assert len(polish.asked) > 600
    assert sorted(each for each in polish.asked - polish.keys() if re.search("[a-z]{3}", UNITS.sub("", each))) == []

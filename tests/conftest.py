import os
import shutil

import pytest
from hypothesis import settings

from tripoint.records.book import Book

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """No test sees the user's book or settings."""
    monkeypatch.setenv("TRIPOINT_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("TRIPOINT_BOOK", raising=False)


@pytest.fixture(scope="session")
def empty_book(tmp_path_factory):
    """Copying it is quicker than running the migrations for each test."""
    Book(path := tmp_path_factory.mktemp("empty") / "book.sqlite").close()
    return path


@pytest.fixture
def book(empty_book, tmp_path):
    with Book(shutil.copy(empty_book, tmp_path)) as opened:
        yield opened

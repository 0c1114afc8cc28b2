"""A fixture for tests that write many readings, and are not about a power cut. A module uses it by importing it."""

import pytest
from sqlalchemy import Pool, event


@pytest.fixture(autouse=True)
def no_waiting_for_the_disk():
    def relax(connection, record, proxy):
        connection.execute("PRAGMA synchronous = OFF")

    event.listen(Pool, "checkout", relax)
    yield
    event.remove(Pool, "checkout", relax)

import os
import uuid

import pytest
from sqlalchemy import create_engine, make_url

from tripoint.records.book import Book


@pytest.fixture
def server_address():
    """An empty database on the server that TRIPOINT_TEST_POSTGRESQL names."""
    if not (address := os.environ.get("TRIPOINT_TEST_POSTGRESQL")):
        pytest.skip("no PostgreSQL server: set TRIPOINT_TEST_POSTGRESQL to its address, as .ci/run does")
    url, name = make_url(address), f"tripoint_{uuid.uuid4().hex}"
    server = create_engine(url.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT")
    with server.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
        yield url.set(database=name).render_as_string(hide_password=False)
        connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    server.dispose()


@pytest.fixture(params=["sqlite", "postgresql"])
def location(request, tmp_path):
    return str(tmp_path / "book.sqlite") if request.param == "sqlite" else request.getfixturevalue("server_address")


@pytest.fixture
def any_book(location):
    with Book(location) as opened:
        yield opened

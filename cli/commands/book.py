import sys
from contextlib import closing
from pathlib import Path

import click

from tripoint.cli.launch import book_location
from tripoint.engine.errors import TripointError
from tripoint.records.book import Book, archive, audit, backups
from tripoint.records.book.database import Database, on_server

_FILE = click.Path(dir_okay=False, path_type=Path)


@click.group("book")
def command() -> None:
    """Care of the measurement book. Name another book with `tripoint --book FILE book …`."""


def _existing(given: str | None) -> Book:
    location = book_location(given)
    if not on_server(location) and not Path(location).expanduser().is_file():
        raise TripointError(f"There is no book at {location}.")
    with closing(Database(location, revision=None)) as database:
        if not database.revision():
            raise TripointError(f"There is no book at {database.location}.")
    return Book(location)


@command.command()
@click.option("--head", default="", metavar="HASH", help="The end of the trail as an earlier check printed it.")
@click.pass_obj
def check(given: str | None, head: str) -> None:
    """Find readings and certificates that were changed or removed. Exit status 1 if there are any."""
    with _existing(given) as book:
        inspection = audit.inspect_book(book.database, head.strip(" .").lower())
    click.echo("\n".join([inspection.summary, *inspection.faults]))
    sys.exit(int(bool(inspection.faults)))


@command.command()
@click.argument("folder", required=False, type=click.Path(file_okay=False, path_type=Path))
@click.pass_obj
def backup(given: str | None, folder: Path | None) -> None:
    """Make a backup, in FOLDER or with the automatic ones, and print its path."""
    with _existing(given) as book:
        click.echo(backups.back_up(book.database, place=folder))


@command.command()
@click.argument("file", type=_FILE)
@click.pass_obj
def export(given: str | None, file: Path) -> None:
    """Write the whole book to a ZIP file of JSON Lines and PDFs."""
    with _existing(given) as book:
        archive.export_book(book.database, file)


@command.command("import")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.pass_obj
def import_(given: str | None, file: Path) -> None:
    """Fill a new book from an export or a backup. Exit status 1 if its audit trail shows a change."""
    with Book(book_location(given)) as book:
        faults = backups.import_book(book.database, file)
        click.echo("\n".join([f"{file} is now in {book.database.location}.", *faults]))
    sys.exit(int(bool(faults)))

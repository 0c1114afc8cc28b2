import sys
from pathlib import Path

import click

from tripoint.records.documents.verify import verify


@click.command("verify")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def command(file: Path) -> None:
    """Compute a certificate again from the readings attached to it. No book is needed.

    Exit status 0: all agrees; 1: something differs; 2: the file cannot be checked.
    """
    verification = verify(file.read_bytes())
    click.echo("\n".join([verification.summary, *verification.differences, *verification.notes]))
    sys.exit(int(bool(verification.differences)))

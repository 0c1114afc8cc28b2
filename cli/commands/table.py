import sys
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

import click

from tripoint.cli.options import given, naming_options, parameter
from tripoint.records.batch.writer import ending, write_csv
from tripoint.records.tables.export import blocks, header, save_table
from tripoint.records.tables.kind import TableKind, all_tables, build_table


def _run(kind: TableKind, /, out: Path | None, **parsed: Any) -> None:
    if out:
        ending(out, "csv", "xlsx", "pdf")
    with naming_options(parsed):
        grid = build_table(kind, given(kind.options, parsed))
    if out:
        save_table(grid, out, datetime.now().astimezone().date())
    else:
        write_csv(sys.stdout, header(grid), blocks(grid))


class _Tables(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(all_tables())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        kind = next((kind for name, kind in all_tables().items() if name.lower() == cmd_name.lower()), None)
        if kind is None:
            return None
        out = click.Option(
            ["--out"], type=click.Path(dir_okay=False, path_type=Path), help="Write a CSV, XLSX or PDF file."
        )
        parameters: list[click.Parameter] = [*map(parameter, kind.options), out]
        about = f"{kind.label}."
        return click.Command(cmd_name, params=parameters, callback=partial(_run, kind), help=about, short_help=about)


@click.group("table", cls=_Tables, subcommand_metavar="NAME [OPTIONS]")
def command() -> None:
    """Print a reference table as CSV, or save it as CSV, XLSX or PDF."""

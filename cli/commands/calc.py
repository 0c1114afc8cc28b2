import atexit
import gc
import sys
from functools import partial
from pathlib import Path
from typing import Any

import click

from tripoint.cli.options import given, naming_options, parameter
from tripoint.engine.plugins import module_names
from tripoint.records.batch.calculate import Calculation
from tripoint.records.batch.decimal_marks import MARKS
from tripoint.records.batch.kind import KINDS_PACKAGE, Kind, load_kind
from tripoint.records.batch.reader import Hints, open_sheet
from tripoint.records.batch.writer import write_csv


def _mapped(pairs: tuple[str, ...]) -> dict[str, str]:
    mapped: dict[str, str] = {}
    for pair in pairs:
        name, equals, header = pair.partition("=")
        if not equals or name.strip().lower() in mapped:
            raise click.BadParameter(f"“{pair}”: give NAME=HEADER, once for each name.", param_hint="--column")
        mapped[name.strip().lower()] = header.strip()
    return mapped


def _run(kind: Kind, /, file: str, out: Path | None, column: tuple[str, ...], **parsed: Any) -> None:
    atexit.register(gc.freeze)  # a last collection of garbage would take a tenth of a short run
    hints = Hints(_mapped(column), parsed["decimal"] or "", parsed["encoding"] or "", parsed["sheet"] or "")
    with naming_options(parsed), open_sheet(file, kind.columns, hints) as sheet:
        calculation = Calculation(kind, given(kind.options, parsed), sheet)
        if out:
            calculation.save(out, file)
        else:
            write_csv(sys.stdout, calculation.header, (block.columns for block in calculation.blocks()))
    tally = calculation.tally
    if sheet.also:
        click.echo(f"Read the worksheet “{sheet.source.sheet}”; --sheet chooses {', '.join(sheet.also)}.", err=True)
    if not tally.rows:
        click.echo("The file has no rows below its header.", err=True)
    for row, why in tally.reasons[:1]:
        click.echo(f"Refused {tally.refused} of {tally.rows} rows. The first is row {row}: {why}", err=True)
    sys.exit(1 if tally.refused else 0)


class _Kinds(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return module_names(KINDS_PACKAGE)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        kind = load_kind(cmd_name)
        parameters = [
            click.Argument(["file"]),
            *map(parameter, kind.options),
            click.Option(["--out"], type=click.Path(dir_okay=False, path_type=Path), help="Write a CSV or XLSX file."),
            click.Option(
                ["--column"],
                multiple=True,
                metavar="NAME=HEADER",
                help="Take the column NAME from the one headed HEADER; NAME= leaves it out.",
            ),
            click.Option(["--decimal"], type=click.Choice(list(MARKS)), help="The decimal mark, to settle 1,234."),
            click.Option(["--encoding"], metavar="NAME", help="Such as cp1250, where the file leaves it in doubt."),
            click.Option(["--sheet"], metavar="NAME", help="The worksheet, if not the first that has the columns."),
        ]
        about = f"{kind.label}.\n\nFILE is CSV or XLSX; - is standard input. Columns: {', '.join(kind.columns)}."
        return click.Command(
            cmd_name, params=parameters, callback=partial(_run, kind), help=about, short_help=f"{kind.label}."
        )


@click.group("calc", cls=_Kinds, subcommand_metavar="KIND FILE [OPTIONS]")
def command() -> None:
    """Compute a result for every row of a file.

    Exit status 0: all rows are done; 1: some were refused; 2: the file or the options are unusable.
    """

import csv
import sys

import click

from tripoint.engine.plugins import module_names
from tripoint.records.batch.calculate import calculate
from tripoint.records.batch.kind import KINDS_PACKAGE, Option, load_kind
from tripoint.records.batch.reader import read_sheet


def _option(option: Option) -> click.Option:
    return click.Option(
        [f"--{option.name}"],
        type=click.Choice(option.choices) if option.choices else str,
        metavar=None if option.choices else option.type.upper(),
        required=option.required,
        help=f"{option.label}.",
        **({"default": option.default, "show_default": True} if option.default else {}),  # type: ignore[arg-type]
    )


class _Kinds(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return module_names(KINDS_PACKAGE)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        kind = load_kind(cmd_name)

        def run(file: str, **options: str | None) -> None:
            rows = calculate(kind, {name: value for name, value in options.items() if value}, read_sheet(file))
            writer, refused = csv.writer(sys.stdout, lineterminator="\n"), False
            writer.writerow(next(rows))
            for row in rows:
                writer.writerow(row)
                refused = refused or bool(row[-1])
            sys.exit(int(refused))

        parameters = [click.Argument(["file"]), *map(_option, kind.options)]
        return click.Command(cmd_name, params=parameters, callback=run, help=f"{kind.label}.")


@click.group("calc", cls=_Kinds, subcommand_metavar="KIND FILE [OPTIONS]")
def command() -> None:
    """Compute a result for every row of a file.

    Exit status 0: all rows are done; 1: some were refused; 2: the file or the options are unusable.
    """

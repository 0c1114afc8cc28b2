"""The top of the command line. A command's module is imported only when that command runs."""

import io
import sys
from typing import Any

import click

from tripoint.engine.errors import TripointError
from tripoint.engine.plugins import load_module, module_names

_COMMANDS = "tripoint.cli.commands"


class Unusable(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return module_names(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return load_module(_COMMANDS, cmd_name).command if cmd_name in self.list_commands(ctx) else None

    def main(self, *args: Any, **kwargs: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # Windows would write a code page into a pipe
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except TripointError as error:
            raise Unusable(str(error)) from error


@click.group(cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.option("--book", envvar="TRIPOINT_BOOK", metavar="FILE", help="Another book: a file or postgresql:// address.")
@click.version_option(package_name="tripoint", prog_name="Tripoint")
@click.pass_context
def main(ctx: click.Context, book: str | None) -> None:
    """Bench software for a legal-metrology laboratory. With no command, opens the window."""
    ctx.obj = book
    if ctx.invoked_subcommand is None:
        from tripoint.cli.launch import book_location, open_window

        ctx.exit(open_window(book_location(book)))

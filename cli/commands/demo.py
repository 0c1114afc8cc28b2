import tempfile
from pathlib import Path

import click

from tripoint.cli import system_libraries
from tripoint.cli.launch import require_screen
from tripoint.engine.errors import TripointError

_SPEED = 600.0  # five hours at the bench in half a minute


@click.command("demo")
@click.option("--headless", is_flag=True, help="Run the live calibration to its end without a window.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the demo's book and certificate. [default: demo-output when headless, else a temporary one]",
)
def command(headless: bool, out: Path | None) -> None:
    """Open a sample book with simulated instruments. Your own book is not touched."""
    if not headless and not system_libraries.has_display():
        click.echo("There is no display, so the demo runs without its window.")
        headless = True
    if headless:
        click.echo(f"The certificate is in {_headless(out or Path('demo-output')).resolve()}")
        return
    require_screen()
    from tripoint.cli.samples import make_book
    from tripoint.gui.application import run

    with tempfile.TemporaryDirectory(prefix="tripoint-demo-", ignore_cleanup_errors=True) as scratch:
        path = _fresh(out or Path(scratch))
        raise SystemExit(run(str(path), job_id=make_book(path), simulation_speed=_SPEED))


def _fresh(folder: Path) -> Path:
    """The path for a new demo book. An earlier demo's book is replaced; any other is never touched."""
    from tripoint.records.book import Book

    path = folder / "book.sqlite"
    if path.exists():
        with Book(path) as book:
            if not book.registers.laboratory().sample:
                raise TripointError(f"{path} is not a demo book, so it is left alone. Choose another folder.")
        path.unlink()
    return path


def _headless(folder: Path) -> Path:
    from tripoint.cli.samples import make_book
    from tripoint.cli.samples._session import run_session
    from tripoint.devices.bench import SimulatedBench
    from tripoint.records.book import Book
    from tripoint.records.documents import issuing
    from tripoint.records.files import write_file
    from tripoint.records.open_job import OpenJob

    path = _fresh(folder)
    job_id = make_book(path)
    with Book(path) as book:
        work = OpenJob(book, book.jobs.load(job_id))
        outcome = run_session(work, SimulatedBench(), lambda step: click.echo(f"{step.title}: simulated"))
        click.echo("\n".join([outcome.summary, *(f"  {line.label} = {line.shown}" for line in outcome.figures)]))
        certificate = issuing.issue(book, work.job, "coefficients", "en", work.now().astimezone().date())
        pdf = folder / issuing.file_name(work.job, certificate)
        write_file(pdf, book.certificates.pdf(certificate))
    return pdf

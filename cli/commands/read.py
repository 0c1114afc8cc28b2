import sys
import time
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import click
import msgspec

from tripoint.devices.connection import PROFILE, Connection, Instrument
from tripoint.devices.driver import model_names
from tripoint.devices.errors import DeviceError, PortError
from tripoint.devices.ports import PortSettings
from tripoint.devices.profile import load_profile
from tripoint.devices.reading import UNITS, Channel
from tripoint.engine.errors import InputError

_RETRY_S = 1.0


def _instrument(model: str, port: str, changes: dict[str, object]) -> Instrument:
    profile = load_profile(Path(model)) if model.lower().endswith(".toml") else None
    usual = Instrument(profile.name, PROFILE, profile.port, profile) if profile else Instrument.usual(model, port)
    given = {key: value for key, value in changes.items() if value is not None}
    try:
        settings = msgspec.convert(msgspec.structs.asdict(usual.port) | given | {"port": port}, PortSettings)
    except msgspec.ValidationError as error:
        raise InputError(f"The port settings are unusable: {error}") from error
    return msgspec.structs.replace(usual, port=settings)


@click.command("read", epilog=f"MODEL is a profile's .toml file, or one of: {', '.join(model_names())}.")
@click.argument("model")
@click.argument("port")
@click.option("--count", type=click.IntRange(1), help="The number of rows. [default: until interrupted]")
@click.option("--channel", type=int, help="[default: the first]")
@click.option("--quantity", type=click.Choice(list(UNITS)), help="For an instrument that measures several.")
@click.option("--baud", type=int)
@click.option("--data-bits", type=int)
@click.option("--parity", type=click.Choice(list("NEOMS")))
@click.option("--stop-bits", type=float)
@click.option("--handshake", type=click.Choice(["none", "xonxoff", "rtscts", "dsrdtr"]))
@click.option("--timeout", "timeout_s", type=float, metavar="SECONDS", help="How long to wait for a reply.")
def command(
    model: str, port: str, count: int | None, channel: int | None, quantity: str | None, **line: object
) -> None:
    """Print an instrument's readings as time_utc,value,unit,status.

    The status is ok or the reason, and only ok rows have a value. Port settings default to the model's usual ones.
    Exit status 0: all rows are ok; 1: some are not; 2: the port or the options are unusable.
    """
    rows, failed = 0, False
    with suppress(KeyboardInterrupt), Connection(_instrument(model, port, line)) as connection:
        while rows != count:
            lost = False
            try:
                reading = connection.read(Channel(channel, quantity or ""))
                cells = f"{reading.text},{reading.unit},ok"
            except DeviceError as error:
                if not rows and error.status in ("no port", "port in use"):
                    raise
                click.echo(error, err=True)
                cells, failed, lost = f",,{error.status}", True, isinstance(error, PortError)
            if not rows:
                click.echo("time_utc,value,unit,status")
            click.echo(f"{datetime.now(UTC).isoformat(timespec='milliseconds')},{cells}")
            rows += 1
            if lost and rows != count:
                time.sleep(_RETRY_S)
    sys.exit(int(failed))

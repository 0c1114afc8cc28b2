import signal
import sys
import time
from contextlib import ExitStack, suppress

import click

from tripoint.devices.driver import model_names
from tripoint.devices.ports import PortSettings, open_port
from tripoint.devices.simulators.base import LINE_FAULTS, simulator_for
from tripoint.devices.simulators.server import Server

_PORT_FAULTS = ("busy", "unplug")
_PLUGGED_S = 10.0


@click.command("simulate")
@click.argument("model", type=click.Choice(model_names()))
@click.option(
    "--fault",
    "faults",
    multiple=True,
    metavar="NAME",
    help=f"Switch a fault on: {', '.join(LINE_FAULTS + _PORT_FAULTS)} and, by model, overload, underload, unstable, "
    "unit, repeated, negative.",
)
@click.option("--fault-rate", type=click.FloatRange(0, 1), default=0.0, help="The share of readings spoilt at random.")
@click.option("--seed", type=int, default=0, help="For the random faults.")
def command(model: str, faults: tuple[str, ...], fault_rate: float, seed: int) -> None:
    """Serve a simulated instrument until interrupted. The first line printed is its port.

    With the fault "unplug", the port goes every ten seconds, and the name of a new one is printed.
    """
    simulator = simulator_for(model)()
    known = LINE_FAULTS + simulator.own_faults + _PORT_FAULTS
    if unknown := set(faults) - set(known):
        raise click.BadParameter(
            f"{model} has no fault {min(unknown)}; it has {', '.join(known)}.", None, None, "--fault"
        )
    simulator.faults, simulator.fault_rate = set(faults), fault_rate
    simulator.random.seed(seed)
    signal.signal(signal.SIGTERM, lambda *args: sys.exit(0))
    server = Server(simulator)
    with ExitStack() as stack, suppress(KeyboardInterrupt):
        stack.callback(server.unplug)
        while True:
            port = server.plug()
            if "busy" in faults:
                stack.callback(open_port(PortSettings(port))[0].close)
            click.echo(port)
            time.sleep(_PLUGGED_S)
            while "unplug" not in faults:
                time.sleep(_PLUGGED_S)

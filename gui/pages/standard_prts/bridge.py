"""Which instrument the session reads: the one that has the role "resistance"."""

from tripoint.devices.bench import ROLE, Bench, RealBench, SimulatedBench, require_ratios, simulated_resistor
from tripoint.devices.station import SIMULATOR
from tripoint.engine.numbers import brief
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.setup import Setup
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.workspace import Workspace


def has_bridge(workspace: Workspace) -> bool:
    return workspace.instruments.has(ROLE)


def current_note(workspace: Workspace, current_ma: float) -> str:
    """A reminder, if the instrument's measuring current cannot be set from here."""
    instrument = workspace.instruments.station.instrument(ROLE)
    if instrument is None or instrument.driver.any_current or instrument.driver.currents_ma:
        return ""
    return tr(
        "Tripoint cannot set the current of {name}. Make sure that it is the registration's {current} mA.",
        name=instrument.name,
        current=brief(current_ma),
    )


def bench_for(session: JobSession, setup: Setup, key: str) -> Bench:
    """A bench for the step `key`. The instrument's equipment records join the job."""
    instruments = session.workspace.instruments
    instrument = instruments.station.connection(ROLE).instrument
    require_ratios(instrument, setup)
    instruments.join(ROLE, session.work)
    if instrument.port.port != SIMULATOR:
        return RealBench(instruments.station)
    session.work.set_many(simulated_resistor(session.job, setup, key), source="Simulated resistor", simulated=True)
    return SimulatedBench(session.workspace.simulation_speed or 1.0, model=instrument.model)

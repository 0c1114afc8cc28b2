"""Which instrument the session reads: the one that has the role "resistance"."""

from tripoint.devices.bench import ROLE, Bench, RealBench, SimulatedBench
from tripoint.devices.station import SIMULATOR
from tripoint.gui.jobs.session import JobSession
from tripoint.gui.workspace import Workspace


def has_bridge(workspace: Workspace) -> bool:
    return workspace.instruments.has(ROLE)


def bench_for(session: JobSession) -> Bench:
    """A bench for one measurement. The instrument's equipment records join the job."""
    instruments = session.workspace.instruments
    instrument = instruments.station.connection(ROLE).instrument
    instruments.join(ROLE, session.work)
    if instrument.port.port == SIMULATOR:
        return SimulatedBench(session.workspace.simulation_speed or 1.0, model=instrument.model)
    return RealBench(instruments.station)

"""The annealing programme of §8, and whether a log of the furnace has kept to it.

The entries of a heat share its key as a prefix: `.immersed` starts the time axis, each `.t` is a temperature of the
furnace, and `.done` is the technician's word that the heat is over. The log is optional; one that is kept must fit.
"""

from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from tripoint.engine.arrays import Array
from tripoint.engine.job import Entry, Job
from tripoint.engine.numbers import at_most, brief, fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.measurement import time_since

HEATING_K_PER_MIN, COOLING_K_PER_MIN, OUT_C, ROOM_C = 2.5, 2.0, 50.0, 20.0
HOLD_WITHIN_K = 5.0  # §8 gives it for the second heat; it is applied to both
_ABOUT = 0.1  # by how much "about an hour" may fall short
_RATE_OVER_MIN = 10.0  # rates are taken over this long at least, so that a thermocouple's noise is no ramp


@dataclass(frozen=True)
class Heat:
    """`complete` says that the log has reached the end of the programme with no fault."""

    key: str
    t_c: float
    hold_min: float
    immersed: Entry | None
    readings: tuple[Entry, ...]
    confirmed: bool
    status: str = ""
    faulty: bool = False
    complete: bool = False
    working: tuple[Figure, ...] = ()

    @property
    def done(self) -> bool:
        return self.confirmed and (self.complete or not self.readings)

    def programme(self, cooling_k_per_min: float = COOLING_K_PER_MIN) -> tuple[Array, Array]:
        """The corners of the programme: minutes, and °C."""
        legs = (0.0, (self.t_c - ROOM_C) / HEATING_K_PER_MIN, self.hold_min, (self.t_c - OUT_C) / cooling_k_per_min)
        return np.cumsum(legs), np.array([ROOM_C, self.t_c, self.t_c, OUT_C])

    def log(self) -> tuple[Array, Array]:
        minutes = np.array([(entry.elapsed_s or 0) / 60 for entry in self.readings])
        return minutes, np.array([float(entry.value) for entry in self.readings])

    def elapsed_s(self, now: datetime) -> float:
        return max([time_since(self.immersed, now), *(entry.elapsed_s or 0 for entry in self.readings[-1:])])


def heats(job: Job, t_max_c: float) -> list[Heat]:
    programme = ((650.0 if t_max_c >= 630 else t_max_c, 30.0), (min(450.0, t_max_c), 60.0))
    return [read_heat(job, f"annealing{number}", *each) for number, each in enumerate(programme, 1)]


def read_heat(job: Job, key: str, t_c: float, hold_min: float) -> Heat:
    readings = tuple(sorted(job.series(f"{key}.t"), key=lambda entry: entry.elapsed_s or 0))
    heat = Heat(
        key, t_c, hold_min, next(iter(job.series(f"{key}.immersed")), None), readings, bool(job.text(f"{key}.done"))
    )
    if not readings:
        return replace(heat, status=tr("The log is optional. Keep one, or only confirm that the programme was run."))
    minutes, t = heat.log()
    at_top = np.abs(t - t_c) <= HOLD_WITHIN_K + 1e-9
    held_min = float(np.diff(minutes)[at_top[:-1] & at_top[1:]].sum())
    earlier = np.searchsorted(minutes, minutes - _RATE_OVER_MIN, side="right") - 1
    rates = ((t - t[earlier]) / np.maximum(minutes - minutes[earlier], 1e-9))[earlier >= 0]
    heating, cooling = float(rates.max(initial=0)), -float(rates.min(initial=0))
    working = (
        Figure(tr("Fastest heating"), fixed(heating, 1), "°C/min", "§8"),
        Figure(tr("Held at {t} °C", t=brief(t_c)), fixed(held_min, 0), "min", "§8"),
        Figure(tr("Fastest cooling"), fixed(cooling, 1), "°C/min", "§8"),
        Figure(tr("Last temperature"), fixed(t[-1], 1), "°C", "§8"),
    )
    held = at_most(hold_min * (1 - _ABOUT * (hold_min >= 60)), held_min)
    left = not at_top[-1] and t[-1] < t.max() - 4 * HOLD_WITHIN_K
    fault = ""
    if t.max() > t_c + HOLD_WITHIN_K + 1e-9:
        fault = tr("The furnace reached {t} °C, above the programme's {top} °C.", t=fixed(t.max(), 1), top=brief(t_c))
    elif not at_most(round(cooling, 1), COOLING_K_PER_MIN):
        fault = tr("The furnace cooled at {rate} °C/min; §8 allows 2 °C/min.", rate=fixed(cooling, 1))
    elif left and not held:
        fault = tr("The hold lasted {held} of {needed} minutes.", held=fixed(held_min // 1, 0), needed=brief(hold_min))
    complete = held and not fault and bool(t[-1] <= OUT_C)
    if complete:
        status = tr("The programme is complete: take the sensor out.")
    elif held:
        status = tr("Switch the furnace off, and leave the sensor in it down to 50 °C.")
    elif at_top[-1]:
        status = tr("Holding: {held} of {needed} minutes.", held=fixed(held_min // 1, 0), needed=brief(hold_min))
    else:
        status = tr("Heating to {t} °C.", t=brief(t_c))
    if heating > 1.2 * HEATING_K_PER_MIN:
        note = tr("It heated at {rate} °C/min, where §8 asks for about 2.5 °C/min.", rate=fixed(heating, 1))
        status = f"{status} {note}"
    return replace(heat, status=fault or status, faulty=bool(fault), complete=complete, working=working)

"""A sensor's resistance at the triple point over the years, against the limits of §6 and table 3."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from tripoint.engine.job import Job
from tripoint.engine.numbers import at_most
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import W_TRIPLE
from tripoint.engine.thermometry.its90.session import procedure as its90
from tripoint.engine.thermometry.its90.session.measurement import Its90Measurement
from tripoint.engine.thermometry.its90.session.results import water_ohm
from tripoint.engine.thermometry.session import procedure as ipts68
from tripoint.engine.thermometry.session.measurement import Measurement
from tripoint.engine.thermometry.session.rules import RULES, W_PER_MK
from tripoint.engine.thermometry.session.setup import Setup


@dataclass(frozen=True)
class Record:
    """`change_mk` counts from the sensor's first known value. A stability check has the value that it was held
    against, `baseline_mk`, and how far it might lie from that: for an extension, and before annealing is due."""

    day: date
    job_id: int
    occasion: str
    r_tpw_ohm: float
    change_mk: float
    baseline_mk: float | None = None
    extension_mk: float = 0.0
    limit_mk: float = 0.0

    @property
    def year(self) -> float:
        return self.day.year + (self.day.timetuple().tm_yday - 0.5) / 365.25

    @property
    def drift_mk(self) -> float | None:
        return None if self.baseline_mk is None else self.change_mk - self.baseline_mk

    @property
    def within(self) -> bool:
        return at_most(abs(self.drift_mk or 0.0), self.limit_mk)


@dataclass(frozen=True)
class _Seen:
    """`checked` is the set-up of a stability check, which holds the value against the last certificate."""

    occasion: str
    r_tpw_ohm: float
    measurement: Measurement
    checked: Setup | None = None


def history(jobs: Iterable[Job]) -> list[Record]:
    """From the jobs of one sensor, on either scale. Every value is for its job's measuring current."""
    records: list[Record] = []
    origin_ohm = 0.0
    for job in sorted(jobs, key=lambda job: (job.created_utc, job.id)):
        for seen in PROCEDURES[job.procedure](job):
            setup, limits = seen.checked, tuple[float, ...]()
            if setup and setup.last:
                origin_ohm = origin_ohm or setup.last.r0_ohm * W_TRIPLE
                baseline_mk = (setup.last.r0_ohm * W_TRIPLE / origin_ohm - 1) / W_PER_MK
                drift_mk = setup.limits.number(f"drift_mk_{setup.order}")
                limits = baseline_mk, RULES[setup.order].extension / W_PER_MK, drift_mk
            origin_ohm = origin_ohm or seen.r_tpw_ohm
            day, change_mk = seen.measurement.used[-1].time_utc.date(), (seen.r_tpw_ohm / origin_ohm - 1) / W_PER_MK
            records.append(Record(day, job.id, seen.occasion, seen.r_tpw_ohm, change_mk, *limits))
    return records


def _on_ipts68(job: Job) -> list[_Seen]:
    """A result in ice is carried to the triple point by eq. 1."""
    assessment = ipts68.assess(job, budgets=False)
    made = [(s, m) for s in assessment.steps if (m := s.measurement) and m.done and not (m.freezes or m.reference)]
    found = [
        _Seen(step.title, m.r0_ohm * W_TRIPLE, m, assessment.setup if step.key == "stability" else None)
        for step, m in made
        if not step.key.startswith("cycle")
    ]
    if assessment.calibration:
        found.append(_Seen(tr("Calibration"), assessment.calibration.sensor.r0_ohm * W_TRIPLE, made[-1][1]))
    return found


def _on_its90(job: Job) -> list[_Seen]:
    """The self-heating is put back, or it would show as a step of a millikelvin against a value from IPTS-68."""
    assessment = its90.assess(job, budgets=False)
    made = [m for s in assessment.steps if isinstance(m := s.measurement, Its90Measurement) and m.done]
    water = [m for m in made if m.point == "tpw"]
    found = [(tr("As received (ITS-90)"), m) for m in water[:1]]
    found += [(tr("Calibration (ITS-90)"), m) for m in water[-1:] if assessment.result]
    return [_Seen(occasion, water_ohm(m) + (m.heating_ohm or 0.0), m) for occasion, m in found]


PROCEDURES = {"prt_ipts68": _on_ipts68, "prt_its90": _on_its90}

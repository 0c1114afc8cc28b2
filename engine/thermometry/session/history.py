"""A sensor's resistance at the triple point over the years, against the limits of §6 and table 3."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from tripoint.engine.job import Job
from tripoint.engine.numbers import at_most
from tripoint.engine.text import tr
from tripoint.engine.thermometry.ipts68 import W_TRIPLE
from tripoint.engine.thermometry.session.procedure import assess
from tripoint.engine.thermometry.session.rules import RULES, W_PER_MK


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


def history(jobs: Iterable[Job]) -> list[Record]:
    """From the jobs of one sensor. A result in ice is carried to the triple point by eq. 1."""
    records: list[Record] = []
    origin_ohm = 0.0
    for job in sorted(jobs, key=lambda job: (job.created_utc, job.id)):
        assessment = assess(job)
        if (setup := assessment.setup) is None:
            continue
        made = [(s, m) for s in assessment.steps if (m := s.measurement) and m.done and not (m.freezes or m.reference)]
        found = [(s.key, s.title, m.r0_ohm, m) for s, m in made if not s.key.startswith("cycle")]
        if assessment.calibration:
            found.append(("", tr("Calibration"), assessment.calibration.sensor.r0_ohm, made[-1][1]))
        for key, title, r0_ohm, measurement in found:
            origin_ohm = origin_ohm or (setup.last.r0_ohm if setup.last else r0_ohm)
            limits: tuple[float, ...] = ()
            if key == "stability" and setup.last:
                baseline_mk = (setup.last.r0_ohm / origin_ohm - 1) / W_PER_MK
                drift_mk = setup.limits.number(f"drift_mk_{setup.order}")
                limits = baseline_mk, RULES[setup.order].extension / W_PER_MK, drift_mk
            day, change_mk = measurement.used[-1].time_utc.date(), (r0_ohm / origin_ohm - 1) / W_PER_MK
            records.append(Record(day, job.id, title, r0_ohm * W_TRIPLE, change_mk, *limits))
    return records

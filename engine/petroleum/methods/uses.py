"""The entry by which a determination holds its place among the uses of a pycnometer."""

import re
from dataclasses import dataclass

from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Job
from tripoint.engine.petroleum.methods.calibration import calibrated_utc


@dataclass(frozen=True)
class Use:
    """The `count`-th determination with the pycnometer `record_id` since its calibration at `calibration`."""

    count: int
    record_id: int
    calibration: str

    @classmethod
    def of(cls, record: Equipment, count: int) -> "Use":
        calibrated = calibrated_utc(record)
        return cls(count, record.id, calibrated.isoformat() if calibrated else "")

    @classmethod
    def parse(cls, text: str) -> "Use | None":
        match = re.fullmatch(r"([0-9]{1,9}) of pycnometer ([0-9]{1,18}) since (\S+)", text)
        return cls(int(match[1]), int(match[2]), match[3]) if match else None

    def __str__(self) -> str:
        return f"{self.count} of pycnometer {self.record_id} since {self.calibration}"


def use_key(n: int) -> str:
    return f"d{n}.use"


def held_count(job: Job, n: int, record: Equipment) -> int | None:
    """The count that determination `n` holds, unless it was taken for another pycnometer or water number."""
    use = Use.parse(job.text(use_key(n)))
    return use.count if use and use == Use.of(record, use.count) else None

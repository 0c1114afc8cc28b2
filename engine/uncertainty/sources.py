"""Where uncertainty comes from: the readings, the equipment records, and what the laboratory enters."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np
from msgspec import Struct, structs

from tripoint.engine.equipment import Equipment, equipment_kinds
from tripoint.engine.errors import InputError
from tripoint.engine.job import Entry, Job
from tripoint.engine.text import tr

ENTRY_PREFIX = "u."
# How a setting begins if it is about one instrument or one sample, and is not named after a kind of equipment.
_NOT_CARRIED = ("reference.", "point.", "flux.", "depth.", "meter_standard.", "meter_reference.", "known.")


class Source(Struct, frozen=True, kw_only=True):
    """One independent error. `u` is its standard uncertainty in `unit`, and None while nobody knows it.

    The job's entry `u.<setting>` overrules `u`; several sources may share a setting. `dof` is None for infinity.
    """

    key: str
    label: str
    unit: str
    u: float | None = None
    type: Literal["A", "B"] = "B"
    dof: float | None = None
    origin: str = ""
    setting: str = ""


def estimated(key: str, label: str, unit: str, setting: str = "") -> Source:
    """What only the laboratory can know. It is missing until somebody enters it."""
    return Source(key=key, label=label, unit=unit, setting=setting or key)


def rectangular(
    key: str, label: str, unit: str, half_width: float, origin: str, setting: str = "", *, editable: bool = True
) -> Source:
    """An error within ± `half_width`, such as half the last digit of a reading."""
    setting = (setting or key) if editable else ""
    return Source(key=key, label=label, unit=unit, u=half_width / math.sqrt(3), origin=origin, setting=setting)


def uncorrected(key: str, label: str, unit: str, difference: float) -> Source:
    """A known error that the standard leaves in its result counts whole, as a standard uncertainty."""
    return Source(key=key, label=label, unit=unit, u=round(abs(difference), 9), origin=tr("known, and not corrected"))


def certified(key: str, label: str, unit: str, record: Equipment | None, setting: str = "") -> Source:
    """From the U and k of an equipment record; `unit` is that of its kind's uncertainty."""
    source = estimated(key, label, unit, setting)
    if record is None or record.uncertainty is None:
        return source
    origin = tr("certificate of {name}", name=record.title)
    return structs.replace(source, u=record.uncertainty / record.coverage, origin=origin)


def repeated(key: str, label: str, unit: str, values: Sequence[float], *, in_time: bool, setting: str = "") -> Source:
    """Type A, for the mean of `values`. Readings logged `in_time` are correlated, and so count as fewer.

    One value shows no scatter: the source is then missing until the laboratory enters its repeatability.
    """
    if len(values) < 2:
        return estimated(key, label, unit, setting)
    count = effective_count(values) if in_time else float(len(values))
    origin = tr("{count} readings, worth {effective} independent", count=len(values), effective=round(count))
    u = float(np.std(values, ddof=1)) / math.sqrt(count)
    return Source(key=key, label=label, unit=unit, u=u, type="A", dof=max(count - 1, 1.0), origin=origin)


def effective_count(values: Sequence[float]) -> float:
    """n / (1 + 2 Σ (1 − k/n) r_k), with the autocorrelation r_k summed until it first falls to zero."""
    n, centred = len(values), np.asarray(values, dtype=np.float64) - values[0]
    centred -= centred.mean()
    covariance = np.fft.irfft(np.abs(np.fft.rfft(centred, 2 * n)) ** 2)[:n]
    if not covariance[0] > 0:
        return float(n)
    r = covariance[1:] / covariance[0]
    r = r[: int(np.argmax(r <= 1e-12))]
    return float(n / (1 + 2 * ((1 - np.arange(1, len(r) + 1) / n) * r).sum()))


def as_edited(job: Job, sources: Iterable[Source]) -> list[Source]:
    """The sources with the job's own entries in force. An unusable entry leaves its source missing."""
    edited = []
    for source in sources:
        key = ENTRY_PREFIX + source.setting
        if source.setting and job.text(key):
            try:
                u, origin = entered(job, key), tr("entered")
            except InputError as error:
                u, origin = None, str(error)
            source = structs.replace(source, u=u, origin=origin, type="B", dof=None)
        edited.append(source)
    return edited


def carried_over(entries: Iterable[Entry]) -> dict[str, str]:
    """Those of a job's entered uncertainties that the next job may start with: the laboratory's own estimates.

    One that stands in for an equipment record, or overrules it, would be wrong for another instrument or certificate.
    """
    barred = (*_NOT_CARRIED, *(f"{kind}." for kind in equipment_kinds()))

    def own(setting: str) -> bool:
        of_a_cell = setting.startswith("pressure.")  # without a point, it is the pressure of a liquid
        return not of_a_cell and not f"{setting}.".startswith(barred)

    standing = {entry.key: entry.value for entry in entries if not entry.strike and entry.key.startswith(ENTRY_PREFIX)}
    return {key: value for key, value in standing.items() if own(key.removeprefix(ENTRY_PREFIX))}


def entered(job: Job, key: str) -> float | None:
    value = job.number(key)
    if value is not None and not 0 <= value < 1e6:
        raise InputError(tr("Enter {low} to {high}.", low=0, high=10**6), key)
    return value

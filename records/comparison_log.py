"""Writing a comparison, or the log of an annealing, into the book: the same way from the window and without it."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from msgspec import structs

from tripoint.engine.errors import InputError
from tripoint.engine.job import Entry, Job
from tripoint.engine.numbers import parse_number
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.annealing import Heat
from tripoint.engine.thermometry.session.comparison import Comparison
from tripoint.engine.thermometry.session.procedure import assess
from tripoint.engine.thermometry.session.sequence import MOST_SENSORS, Slot
from tripoint.records.open_job import CORRECTED, OpenJob


def _minutes(text: str, key: str, most: int) -> Decimal:
    minutes = parse_number(text, key)
    if not 0 <= minutes <= most:
        raise InputError(tr("Enter {low} to {high}.", low=0, high=most), key)
    return minutes


def standing(job: Job, key: str) -> list[Entry]:
    return [entry for entry in job.entries if entry.key.startswith(f"{key}.") and entry.strike is None]


def strike_step(work: OpenJob, key: str, reason: str) -> None:
    work.strike(standing(work.job, key), reason)


@dataclass(frozen=True)
class ComparisonLog:
    work: OpenJob
    comparison: Comparison

    def _key(self, suffix: str) -> str:
        return f"{self.comparison.key}.{suffix}"

    def immerse(self, minutes_ago: str = "0", companions: Sequence[Job] = ()) -> None:
        """`companions` are the jobs of the other sensors in the bath."""
        minutes = _minutes(minutes_ago, "minutes_ago", 1440)
        if len(companions) >= MOST_SENSORS:
            raise InputError(tr("A bath takes at most three sensors at a time (§29.2)."), "companions")
        entries = {"immersed": format(minutes, "f"), "setting": self.comparison.setting}
        for place, job in enumerate((self.work.job, *companions) if companions else (), 1):
            entries |= {f"x{place}": job.header.item.serial, f"x{place}.job": str(job.id)}
        self.work.set_many({self._key(suffix): value for suffix, value in entries.items()})

    def type_readings(self, texts: Sequence[str], first: str = "", last: str = "") -> None:
        """The next readings of the sequence, all or none, evenly spaced from the minute `first` to the minute `last`.

        Without a minute they are of this moment. Where the current is reversed by hand, a slot takes two texts.
        """
        comparison, entries = self.comparison, []
        start_s = float(60 * parse_number(first, "minute")) if first else comparison.elapsed_s(self.work.now())
        end_s = float(60 * parse_number(last, "last")) if last else start_s
        if end_s < start_s:
            raise InputError(tr("The last minute lies before the first."), "last")
        due = [
            (slot, direction)
            for slot in comparison.open_slots
            for direction in (("+", "-") if comparison.meter.by_hand or comparison.entries[slot] else ("",))
            if direction not in comparison.entries[slot]
        ]
        if not texts or len(texts) > len(due):
            text = tr("Enter 1 to {most} readings; there are {count}.", most=len(due), count=len(texts))
            raise InputError(text if texts else tr("Enter a value."), "value")
        for place, (text, (slot, direction)) in enumerate(zip(texts, due, strict=False)):
            elapsed_s = start_s + (end_s - start_s) * place / max(len(texts) - 1, 1)
            try:
                value = abs(parse_number(text, "value"))  # a reversed current reverses the sign of a voltage
                comparison.check(slot, float(value), elapsed_s)
            except InputError as error:
                if len(texts) == 1:
                    raise
                raise InputError(tr("Line {number}: {problem}", number=place + 1, problem=error), error.field) from None
            key = comparison.entry_key(slot, direction)
            entries.append(self.work.entry(key, format(value, "f"), elapsed_s=elapsed_s))
        self.work.write(entries)

    def save_reading(self, slot: Slot, elapsed_s: float, r_ohm: float, source: str, raw: str, simulated: bool) -> None:
        """An instrument's reading replaces half a typed one."""
        value = f"{r_ohm / self.comparison.meter.standard_ohm:.12g}"
        details = {"elapsed_s": elapsed_s, "source": source, "raw": raw, "simulated": simulated}
        entry = self.work.entry(self.comparison.entry_key(slot), value, **details)
        self.work.write([entry], self.comparison.entries[slot].values(), CORRECTED)

    def strike(self, slots: Sequence[Slot], reason: str) -> None:
        self.work.strike([entry for slot in slots for entry in self.comparison.entries[slot].values()], reason)

    def accept(self) -> None:
        self.work.set(self._key("accepted"), "yes")

    def candidates(self) -> list[Job]:
        """The other open jobs whose step that is due is this very bath, and whose sensors fit this job's range."""
        own, jobs = self.work.job, self.work.book.jobs
        others = (jobs.load(s.id) for s in jobs.listing(own.procedure, open_only=True, limit=50) if s.id != own.id)
        return [job for job in others if self._waiting(job) and job.header.item.serial != own.header.item.serial]

    def sensors(self) -> dict[str, Job]:
        """The job of each sensor in the sequence, by channel."""
        job, found = self.work.job, {}
        for place in range(1, len(self.comparison.serials) + 1):
            own, job_id = f"x{place}" == self.comparison.own, job.text(self._key(f"x{place}.job"))
            found[f"x{place}"] = job if own else self.work.book.jobs.load(int(job_id))
        return found

    def to_hand_over(self) -> list[int]:
        """The places of the companions that have not had the finished readings yet."""
        job = self.work.job
        if self.comparison.open_slots or job.text(self._key("place")):
            return []
        places = range(2, len(self.comparison.serials) + 1)
        return [place for place in places if not job.text(self._key(f"x{place}.handed"))]

    def hand_over(self) -> None:
        """Copy the whole sequence into each companion's job, where it is judged and accepted for that sensor."""
        book, refusals = self.work.book, []
        for place in self.to_hand_over():
            other = OpenJob(book, book.jobs.load(int(self.work.job.text(self._key(f"x{place}.job")))), self.work.now)
            if (theirs := self._waiting(other.job)) is None:
                refusals.append(self.comparison.serials[place - 1])
                continue
            copies = [
                structs.replace(entry, id=0, key=theirs.key + entry.key.removeprefix(self.comparison.key))
                for entry in standing(self.work.job, self.comparison.key)
                if not entry.key.endswith((".accepted", ".handed"))
            ]
            other.write([*copies, other.entry(f"{theirs.key}.place", str(place))])
            self.work.set(self._key(f"x{place}.handed"), "yes")
        if refusals:
            text = tr("The job of {serials} no longer waits for this bath, so it has not had these readings.")
            raise InputError(text.format(serials=", ".join(refusals)))

    def _waiting(self, job: Job) -> Comparison | None:
        due = None if job.closed else assess(job, budgets=False).due
        theirs, ours = due and due.comparison, self.comparison
        if not theirs or theirs.immersed or theirs.setting != ours.setting:
            return None
        meters = [
            [r.id for r in each.equipment("bridge") + each.equipment("compensator")] for each in (job, self.work.job)
        ]
        same = meters[0] == meters[1] and theirs.meter.standard_ohm == ours.meter.standard_ohm
        return theirs if same and theirs.setup.nominal_ohm <= max(ours.setup.nominal_ohm, 40) else None


@dataclass(frozen=True)
class HeatLog:
    work: OpenJob
    heat: Heat

    def begin(self) -> None:
        if not self.work.job.text(f"{self.heat.key}.immersed"):
            self.work.set(f"{self.heat.key}.immersed", "0")

    def type_reading(self, t_c: str, minute: str = "") -> None:
        """`minute` counts from the start of the heat; without it the reading is of this moment."""
        value = parse_number(t_c, "t")
        elapsed_s = float(60 * _minutes(minute, "minute", 10_000)) if minute else self.heat.elapsed_s(self.work.now())
        if not 0 <= value <= 1000:
            raise InputError(tr("Enter {low} to {high}.", low=0, high=1000), "t")
        if any(entry.elapsed_s == elapsed_s for entry in self.heat.readings):
            raise InputError(tr("There is a reading at this minute already; strike it out first."), "minute")
        self.begin()
        self.work.add(f"{self.heat.key}.t", format(value, "f"), elapsed_s=elapsed_s)

    def save_reading(self, elapsed_s: float, t_c: float, source: str, raw: str, simulated: bool) -> None:
        details = {"elapsed_s": elapsed_s, "source": source, "raw": raw, "simulated": simulated}
        self.work.add(f"{self.heat.key}.t", f"{t_c:.3f}", **details)

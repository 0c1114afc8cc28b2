"""The index that finds jobs. It holds every beginning of every word, so a search reads only what it returns."""

import re
import unicodedata
from collections.abc import Iterable

from sqlalchemy import Connection, exists, func, select

from tripoint.engine.job import Header
from tripoint.records.book import schema

_LONGEST = 24
_SAMPLE = 250
_UNDECOMPOSED = str.maketrans("łøđ", "lod")


def words(text: str) -> list[str]:
    """Without case or accents, so that lodz finds Łódź."""
    folded = unicodedata.normalize("NFKD", text.casefold().translate(_UNDECOMPOSED))
    bare = "".join(letter for letter in folded if not unicodedata.combining(letter))
    return [word[:_LONGEST] for word in re.findall(r"[^\W_]+", bare)]


def filters(procedure: str = "", closed: bool | None = None, year: int | None = None) -> list[str]:
    """Terms that no word can equal."""
    state = "" if closed is None else "closed" if closed else "open"
    return [f":{value}" for value in (procedure, state, year) if value]


def job_terms(header: Header, procedure: str, closed: bool, year: int, numbers: Iterable[str]) -> set[str]:
    item = header.item
    text = " ".join([header.request, header.customer.name, item.serial, item.maker, item.model, *numbers])
    whole = {form for word in words(text) for form in (word, word.lstrip("0"))}  # 7 finds 2026/0007
    return {word[:end] for word in whole for end in range(1, len(word) + 1)} | set(filters(procedure, closed, year))


def reindex(connection: Connection, job_id: int, old: set[str], new: set[str]) -> None:
    terms = schema.terms
    if old - new:
        connection.execute(terms.delete().where(terms.c.term.in_(old - new), terms.c.job_id == job_id))
    if new - old:
        connection.execute(terms.insert(), [{"term": term, "job_id": job_id} for term in sorted(new - old)])


def matching(connection: Connection, wanted: Iterable[str], limit: int) -> list[int]:
    """The newest jobs that have all the terms. It walks the jobs of the rarest term."""
    terms = schema.terms

    def rarity(term: str) -> tuple[int, int]:
        newest = select(terms.c.job_id).where(terms.c.term == term).order_by(terms.c.job_id.desc()).limit(_SAMPLE)
        sample = newest.subquery()
        count, oldest = connection.execute(select(func.count(), func.min(sample.c.job_id))).one()
        return count, oldest or 0

    rarest, *others = sorted(set(wanted), key=rarity)
    query = select(terms.c.job_id).where(terms.c.term == rarest).order_by(terms.c.job_id.desc()).limit(limit)
    for term in others:
        other = terms.alias()
        query = query.where(exists().where(other.c.term == term, other.c.job_id == terms.c.job_id))
    return list(connection.scalars(query))

"""The attachment of an issued PDF: everything that is needed to compute the document again."""

import hashlib
import json
from datetime import date
from typing import Any

import msgspec
from msgspec import Struct

from tripoint.engine.errors import InputError
from tripoint.engine.job import Job
from tripoint.engine.text import tr
from tripoint.records.book.registers import Laboratory

FILE_NAME = "tripoint.json"
FORMAT = 1


class Record(Struct, frozen=True, kw_only=True):
    """The input of a document. `job` has its entries' times in the laboratory's own time zone.

    `laboratory` is without its logo; `logo` says whether it had one. A draft has no `number`.
    """

    version: str
    number: str | None
    day: date
    form: str
    language: str
    laboratory: Laboratory
    logo: bool
    job: Job


class Attachment(Struct, frozen=True):
    """`record` and `results` are a `Record` and an `Outcome` as plain JSON, exactly as their release wrote them."""

    format: int
    record: dict[str, Any]
    results: dict[str, Any]

    @property
    def digest(self) -> str:
        """Printed on every page, so that a change to any reading shows, even one that moves no result."""
        canonical = json.dumps(self.record, sort_keys=True, separators=(",", ":"))
        digits = hashlib.sha256(canonical.encode()).hexdigest()
        return "-".join(digits[start : start + 4] for start in range(0, 16, 4))


def plain(value: object) -> dict[str, Any]:
    return msgspec.json.decode(msgspec.json.encode(value), type=dict[str, Any])


def read_attachment(data: bytes) -> tuple[Attachment, Record]:
    try:
        found = msgspec.json.decode(data, type=dict[str, Any]).get("format")
        if found != FORMAT:
            raise InputError(tr("It has format {found}; this Tripoint reads format 1.", found=found))
        attachment = msgspec.json.decode(data, type=Attachment)
        return attachment, msgspec.convert(attachment.record, Record)
    except (ValueError, RecursionError, msgspec.DecodeError) as error:
        raise InputError(tr("The attached readings cannot be used: {why}", why=error)) from None

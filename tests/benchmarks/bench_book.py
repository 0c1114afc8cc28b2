"""Opening and searching a book of 100,000 jobs, against one of 1,000."""

import random
import sys
import tempfile
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

from tripoint.engine.job import Customer, Header, Item
from tripoint.records.book import Book, schema, search
from tripoint.records.book.database import to_json

PROCEDURES = ("alcohol", "petroleum_hydrometer", "prt_ipts68", "rtd_platinum")
WORDS = ("Zakłady", "Works", "Rafineria", "Gorzelnia", "Instytut", "Huta", "Nord", "Sample")
END = datetime(2026, 12, 1, tzinfo=UTC)
SEARCHES = {
    "a common word": {"text": "works"},
    "one letter": {"text": "s"},
    "two words": {"text": "zaklady nord"},
    "one serial number": {"text": "sn0000017"},
    "a certificate": {"text": "2026/0017"},
    "nothing": {"text": "quux"},
    "word and filters": {"text": "huta", "procedure": "alcohol", "closed": True, "year": 2026},
}


def make(path, count):
    """Rows written straight into the tables: 10,000 jobs a year, each with ten entries; the last 30 are open."""
    seeded, rows, serials = random.Random(1), {table: [] for table in schema.metadata.sorted_tables}, {}
    names = [f"{first} {second} {number}" for first in WORDS for second in WORDS for number in range(8)]
    rows[schema.customers] = [{"id": n, "name": name, "address": ""} for n, name in enumerate(names, 1)]
    for n in range(1, count + 1):
        when, closed, who = (
            END - timedelta(days=365 * (count - n) / 10_000),
            n <= count - 30,
            seeded.randrange(len(names)),
        )
        item, procedure = Item("sample", f"SN{n:07d}"), PROCEDURES[n % 4]
        header = Header(request=f"R{n}", operator="Sample", customer=Customer(names[who]), item=item)
        serial = serials[when.year] = serials.get(when.year, 0) + 1
        rows[schema.items].append({"id": n, "kind": item.kind, "serial": item.serial, "maker": "", "model": ""})
        job = {"id": n, "procedure": procedure, "created_utc": when.isoformat(), "customer_id": who + 1, "item_id": n}
        rows[schema.jobs].append(job | {"header": to_json(header), "closed": closed, "sample": True})
        entry = {
            "job_id": n,
            "key": "r",
            "value": "1",
            "time_utc": when.isoformat(),
            "operator": "Sample",
            "source": "typed",
        }
        rows[schema.entries] += [entry | {"raw": "", "simulated": False}] * 10
        terms = search.job_terms(header, procedure, closed, when.year, [f"{when.year}/{serial:04d}"] * closed)
        rows[schema.terms] += [(term, n) for term in terms]
        if closed:
            issued = {
                "year": when.year,
                "serial": serial,
                "job_id": n,
                "form": "report",
                "language": "en",
                "data": "{}",
            }
            rows[schema.certificates].append(
                issued | {"issued_on": str(when.date()), "operator": "Sample", "pdf": b"%PDF"}
            )
    with Book(path) as book, book.database.writing() as connection:
        connection.exec_driver_sql("INSERT INTO terms VALUES (?, ?)", sorted(rows.pop(schema.terms)))
        for table in filter(rows.get, rows):
            connection.execute(table.insert(), rows[table])


def open_and_search(path, wanted):
    """What the window does: open the book, list the open jobs, search, fetch the documents, and load a job."""
    began = time.perf_counter()
    with Book(path) as book:
        book.registers.laboratory()
        book.jobs.load(book.jobs.listing(open_only=True, limit=200)[0].id)
        found = book.jobs.search(**wanted)
        book.certificates.of_jobs(*(job.id for job in found))
    return time.perf_counter() - began, len(found)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        small, large, worst = Path(folder, "small.sqlite"), Path(folder, "large.sqlite"), 0
        make(small, 1_000)
        make(large, 100_000)
        for name, wanted in SEARCHES.items():
            runs = [(open_and_search(small, wanted), open_and_search(large, wanted)) for _ in range(15)]
            (few_s, few), (many_s, many) = map(min, zip(*runs, strict=True))
            worst = max(worst, many_s / few_s)
            print(f"{name}: {many_s / few_s:.2f} times; {1000 * many_s:.1f} ms, {many} against {few} found")
        print(f"Largest ratio {worst:.2f} (at most 2); {large.stat().st_size / 1e6:.0f} MB without PDFs")
    sys.exit(worst > 2)

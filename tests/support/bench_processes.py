"""What a program does until the test kills it."""

import importlib
import os
import time

from support.prt import DAY
from tripoint.records.book import Book
from tripoint.records.documents import issuing
from tripoint.records.open_job import OpenJob

for slow in ("typst", "psycopg", "sqlalchemy.dialects.postgresql", "sqlalchemy.dialects.sqlite"):
    importlib.import_module(slow)
issuing.procedure("prt_ipts68")


def read_and_issue(location, shown):
    """Take a few readings and issue a document, over and over; each is sent to `shown` once it would be on screen."""
    book = Book(location)
    header = book.jobs.load(1).header
    while True:
        work = OpenJob(book, book.jobs.create("prt_ipts68", header))
        for number in range(3):
            work.add("log.r", value := f"{os.getpid()}.{number}", elapsed_s=float(number), source="bridge")
            shown.send((work.job.id, value))
            time.sleep(0.002)  # as between real readings, the other program gets its turn
        work.set("refusal", "cracked")
        shown.send((work.job.id, issuing.issue(book, work.job, "refusal", "en", DAY).number))

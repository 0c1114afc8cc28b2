"""Samples of what a release has stored, which every later one must read. The files are never written anew.

Those of the book, its export, the IPTS-68 sensor file and the certificate are tested beside their readers.
"""

import gzip
import json
import shutil
from pathlib import Path

import msgspec
import pytest

from tripoint.devices.profile import load_profile
from tripoint.engine.job import Job
from tripoint.engine.thermometry import sensor_from_json
from tripoint.records.documents import issuing
from tripoint.records.free_log import log_channels, log_points

FORMATS = Path(__file__).parent / "data" / "formats"
JOBS = json.loads(gzip.decompress((FORMATS / "jobs-1.json.gz").read_bytes()))


@pytest.mark.parametrize("stored", JOBS, ids=lambda stored: stored["job"]["procedure"])
def test_a_stored_job_of_each_procedure_still_says_what_it_said_when_issued(stored):
    job = msgspec.convert(stored["job"], Job)
    outcome = issuing.procedure(job.procedure).evaluate(job)
    assert (outcome.verdict, [figure.text for figure in outcome.figures]) == (stored["verdict"], stored["figures"])


def test_an_its90_sensor_file():
    """At the zinc point Wr is 2.56891730, so this is the W at which W − ΔW equals it."""
    w = 2.5689173
    for _ in range(5):
        w = 2.5689173 - 2e-4 * (w - 1) - 1e-5 * (w - 1) ** 2
    sensor = sensor_from_json((FORMATS / "sensor-1-its90.json").read_bytes())
    assert sensor.temperature_c(25.5 * w) == pytest.approx(419.527, abs=1e-5)


def test_an_instrument_profile():
    profile = load_profile(FORMATS / "profile-1.toml")
    assert (profile.query, profile.reply, profile.unit, profile.errors) == ("T?", "T={value} C", "°C", ("OVER",))


def test_a_free_log(tmp_path):
    path = Path(shutil.copy(FORMATS / "log-1.sqlite", tmp_path))
    assert log_channels(path) == [("Sample bath", "°C")]
    assert list(log_points(path)) == [[(0, 0.0, 20.001, 1), (0, 1.0, None, 0)]]

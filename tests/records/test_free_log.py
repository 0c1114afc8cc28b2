import subprocess
import sys

import pytest
from openpyxl import load_workbook

from tripoint.engine.errors import TripointError
from tripoint.records.free_log import LogRow, LogWriter, export_log, log_channels, log_files, log_points

LOGGING = """
import itertools, pathlib, sys
from tripoint.records.free_log import LogRow, LogWriter

log = LogWriter(pathlib.Path(sys.argv[1]), [("Probe", "°C")])
for number in itertools.count():
    log.add(LogRow(0, number, f"{number}.5"))
    print(number, flush=True)
"""


def test_what_was_shown_survives_a_kill(tmp_path):
    with subprocess.Popen([sys.executable, "-c", LOGGING, tmp_path], stdout=subprocess.PIPE) as process:
        shown = [process.stdout.readline() for _ in range(20)]
        process.kill()
        shown += process.stdout.readlines()
    (path,) = log_files(tmp_path)
    values = [value for block in log_points(path) for _, _, value, _ in block]
    assert values[: len(shown)] == [int(line) + 0.5 for line in shown]
    assert log_channels(path) == [("Probe", "°C")]


def test_a_workbook_keeps_numbers_as_numbers_and_replies_as_text(tmp_path):
    log = LogWriter(tmp_path, [("=1+1", "Ω")])
    log.add(LogRow(0, 1.25, "100.012300", source="Meter", raw="+1.00012300E+02"))
    log.close()
    assert export_log(log.path, tmp_path / "log.xlsx") == 1
    row = load_workbook(tmp_path / "log.xlsx").active[2]
    assert [cell.value for cell in row[1:8]] == [1.25, "=1+1", 100.0123, "Ω", "ok", "Meter", "+1.00012300E+02"]
    assert row[2].data_type == "s"


def test_a_damaged_log_is_named(tmp_path):
    (tmp_path / "bad.sqlite").write_bytes(b"not a database" * 20)
    with pytest.raises(TripointError, match=r"bad\.sqlite cannot be used"):
        log_channels(tmp_path / "bad.sqlite")

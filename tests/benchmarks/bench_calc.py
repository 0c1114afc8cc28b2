"""`tripoint calc`: its time against the csv module, its memory, its time with bad rows, and its start."""

import csv
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from tripoint.engine.alcohol import mixture
from tripoint.engine.plugins import module_names
from tripoint.records.batch.kind import KINDS_PACKAGE
from tripoint.records.batch.writer import write_rows

CALC = [sys.executable, "-m", "tripoint.cli", "calc"]
# A child's peak includes its parent's at the fork, so a small process stands between.
PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)
SENSOR = '{"format": 1, "scale": "ipts68", "r0_ohm": 10.46144, "alpha": 3.9265e-3, "delta": 1.4960}'
ONE_ROW = {
    "alcohol": ("t_c,density_kg_m3\n15,950", []),
    "boiling": ("p_hpa\n1000", []),
    "fluid": ("t_k,p_kpa\n300,1000", ["--substance", "methane", "--model", "lee-kesler"]),
    "petroleum": ("t_c,reading_g_cm3\n15,0.85", []),
    "prt": ("r_ohm\n15", ["--sensor", "sensor.json"]),
    "rtd": ("r_ohm\n110", ["--curve", "pt385", "--r0", "100"]),
    "vcf": ("t_c,density_kg_m3\n25,850", ["--commodity", "crude"]),
}


def best(rounds, *works):
    """The shortest time of each, taken in turns."""
    times = [[] for _ in works]
    for _ in range(rounds):
        for work, taken in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            taken.append(time.perf_counter() - start)
    return [min(taken) for taken in times]


def command(folder, *words, status=0):
    return lambda: _run(words, folder, status)


def _run(words, folder, status):
    # Compiled once, as an installed package is, even where Python is told to keep no bytecode.
    variables = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    done = subprocess.run(list(map(str, words)), cwd=folder, env=variables, capture_output=True, text=True, check=False)
    if done.returncode != status:
        sys.exit(f"{words}: {done.stderr}")
    return done.stdout


def sample(path, count, *, bad_every=0, polish=False):
    random = np.random.default_rng(22)
    t_c = random.uniform(0, 40, count).round(2)
    density = mixture.density_kg_m3(random.uniform(1, 99, count), t_c)
    if bad_every:
        density[::bad_every] += 500
    columns = [[f"{value:.2f}" for value in t_c.tolist()], [f"{value:.3f}" for value in density.tolist()]]
    write_rows(path, ["t_c", "density_kg_m3"], [columns], (0, 1))
    if polish:
        path.write_text("Próbki\n" + path.read_text().replace(",", ";").replace(".", ","), "cp1250", newline="\r\n")
    return path


def with_csv(source, target, header, results):
    """The yardstick: read the input, and write the same output from floats that are already computed."""
    with source.open(newline="") as given, target.open("w", newline="") as written:
        reader, writer = csv.reader(given), csv.writer(written, lineterminator="\n")
        next(reader)
        writer.writerow(header)
        writer.writerows([*row, *found, ""] for row, found in zip(reader, results, strict=True))


def report(name, ratio, limit, detail):
    print(f"{name:<58}{ratio:5.2f} (at most {limit}){'' if ratio <= limit else '  MISSED'}  {detail}", flush=True)
    return ratio <= limit


def speed(folder):
    for count, rounds in ((100_000, 5), (1_000_000, 2)):
        source, out, plain = sample(folder / f"{count}.csv", count), folder / "out.csv", folder / "plain.csv"
        ours = command(folder, *CALC, "alcohol", source, "--out", out)
        ours()
        with out.open(newline="") as file:
            header, *rows = csv.reader(file)
        results = [tuple(map(float, row[2:5])) for row in rows]
        del rows
        polish = command(folder, *CALC, "alcohol", sample(folder / "pl.csv", count, polish=True), "--out", out)
        clean_s, polish_s, csv_s = best(rounds, ours, polish, partial(with_csv, source, plain, header, results))
        if out.read_bytes() != plain.read_bytes():
            sys.exit("The yardstick's output differs.")
        yield report(f"calc alcohol / csv, {count} rows", clean_s / csv_s, 3, f"{clean_s:.2f} s, {csv_s:.2f} s")
        yield report("  as Windows-1250 with decimal commas", polish_s / csv_s, 3, f"{polish_s:.2f} s")


def memory(folder):
    books = [sample(folder / f"{count}.xlsx", count) for count in (10_000, 100_000)]
    for small, large, out in ((folder / "100000.csv", folder / "1000000.csv", "o.csv"), (*books, "o.xlsx")):
        low, high = (
            int(command(folder, sys.executable, "-c", PEAK, *CALC, "alcohol", path, "--out", out)())
            for path in (small, large)
        )
        yield report(f"peak memory, {large.name} / {small.name}", high / low, 1.2, f"ru_maxrss {high}, {low}")


def bad_rows(folder):
    for every in (1, 10):
        files = [sample(folder / f"bad{count}.csv", count, bad_every=every) for count in (2_000, 20_000)]
        few_s, many_s = best(2, *(command(folder, *CALC, "alcohol", path, status=1) for path in files))
        name = f"10 times the rows, 1 in {every} refused"
        yield report(name, many_s / few_s, 12, f"{many_s:.2f} s, {few_s:.2f} s")


def start(folder):
    (folder / "sensor.json").write_text(SENSOR)
    for kind in module_names(KINDS_PACKAGE):
        text, options = ONE_ROW[kind]
        (folder / "one.csv").write_text(text)
        numpy = command(folder, sys.executable, "-c", "import numpy")
        ours_s, numpy_s = best(9, command(folder, *CALC, kind, "one.csv", *options), numpy)
        yield report(f"calc {kind} on one row / import numpy", ours_s / numpy_s, 2, f"{ours_s:.3f} s, {numpy_s:.3f} s")


if __name__ == "__main__":
    parts = (start, speed, bad_rows) if sys.platform == "win32" else (start, speed, memory, bad_rows)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(0 if all([met for part in parts for met in part(Path(scratch))]) else 1)  # noqa: C419 - run them all

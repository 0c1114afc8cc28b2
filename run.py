#!/usr/bin/env python3
"""Set Tripoint up in a private environment, then run it. Needs only Python 3.11 or newer.

python run.py               the demo (headless where there is no display)
python run.py start [...]   Tripoint on your own book; further words go to the tripoint command
python run.py test [...]    the tests, offscreen; further words go to pytest
python run.py check         ruff, mypy and import-linter
python run.py bench [NAME]  the benchmarks
python run.py validate      compare with the standards' printed values, and rewrite docs/validation.md
python run.py libraries     install Qt's missing system libraries without asking (Debian and Ubuntu)
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
PACKAGES = ("cli", "devices", "engine", "gui", "records", "resources")


def call(*command: str | Path, cwd: Path | None = ROOT, **variables: str) -> int:
    return subprocess.call([str(word) for word in command], cwd=cwd, env={**os.environ, **variables})


def install(*, tools: bool) -> None:
    """Make the environment, and install again whenever pyproject.toml or the checkout's place has changed."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / "installed.txt"
    installed = stamp.read_text() if stamp.exists() and PYTHON.exists() else ""
    wanted = f"{digest} tools" if tools else digest
    if installed.startswith(wanted):
        return
    print("Installing Tripoint into .venv; the first time takes a few minutes.", flush=True)
    if not installed and call(sys.executable, "-m", "venv", ENVIRONMENT):
        sys.exit("The environment could not be made. On Debian and Ubuntu, install the package python3-venv first.")
    if call(PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-e", ".[dev]" if tools else "."):
        sys.exit("The installation failed; pip's reason is above.")
    stamp.write_text(wanted)


def system_libraries(*flags: str) -> int:
    return call(PYTHON, "-m", "tripoint.cli.system_libraries", *flags)


def link_packages() -> Path:
    """Type checkers cannot follow the editable install, so give them a folder laid out as the package is."""
    folder = ROOT / "build" / "types" / "tripoint"
    folder.mkdir(parents=True, exist_ok=True)
    for name in PACKAGES:
        link = folder / name
        if not link.is_symlink():
            shutil.rmtree(link, ignore_errors=True)
            try:
                link.symlink_to(Path("..", "..", "..", name), target_is_directory=True)
            except OSError:  # Windows allows links only in developer mode
                shutil.copytree(ROOT / name, link)
    return folder.parent


def check() -> int:
    types = str(link_packages())
    return max(
        call(PYTHON, "-m", "ruff", "check", "."),
        call(PYTHON, "-m", "ruff", "format", "--check", "."),
        call(PYTHON, "-m", "mypy", "-p", "tripoint", "-m", "run", MYPYPATH=types),
        call(PROGRAMS / "lint-imports", PYTHONPATH=types),
    )


def bench(names: list[str]) -> int:
    scripts = sorted((ROOT / "tests" / "benchmarks").glob("bench_*.py"))
    chosen = [script for script in scripts if not names or script.stem.removeprefix("bench_") in names]
    if not chosen:
        sys.exit("The benchmarks are: " + ", ".join(script.stem.removeprefix("bench_") for script in scripts))
    return max(call(PYTHON, script, QT_QPA_PLATFORM="offscreen") for script in chosen)


def main(words: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is what an older Python meets first
        sys.exit(f"Tripoint needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    action, *rest = words or ["demo"]
    if action not in ("demo", "start", "test", "check", "bench", "validate", "libraries"):
        print(__doc__)
        return 0 if action in ("-h", "--help") else 2
    install(tools=action in ("test", "check", "bench", "validate"))
    if action == "check":
        return check()
    if action == "validate":
        return call(PYTHON, "-m", "validation.page", cwd=ROOT / "tests", PYTHONUTF8="1")
    if action == "libraries":
        return system_libraries("--yes")
    if action == "bench":
        return system_libraries() or bench(rest)
    if action == "test":
        return system_libraries() or call(
            PYTHON, "-m", "pytest", "-n", "auto", "--maxprocesses", "4", *rest, QT_QPA_PLATFORM="offscreen"
        )
    return call(PYTHON, "-m", "tripoint.cli", *(["demo"] if action == "demo" else []), *rest, cwd=None)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

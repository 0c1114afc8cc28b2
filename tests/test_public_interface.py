"""The manual's Python interface is the packages', and the examples in both run."""

import doctest
import importlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs" / "scripting.md"
SOURCES = [path for name in ("cli", "devices", "engine", "gui", "records") for path in (ROOT / name).rglob("*.py")]


def modules_with(text):
    paths = (path for path in SOURCES if text in path.read_text(encoding="utf-8"))
    names = (".".join(("tripoint", *path.relative_to(ROOT).with_suffix("").parts)) for path in paths)
    return sorted(name.removesuffix(".__init__") for name in names)


def test_the_manual_lists_exactly_what_the_packages_offer():
    rows = re.findall(r"^\| `(tripoint[\w.]+)` \| (.+) \|$", PAGE.read_text(encoding="utf-8"), re.MULTILINE)
    offered = {name: set(importlib.import_module(name).__all__) for name in modules_with("__all__")}
    assert {name: set(re.findall(r"\w+", names)) for name, names in rows} == {n: o for n, o in offered.items() if o}
    assert all(getattr(importlib.import_module(package), name) for package in offered for name in offered[package])


def test_the_manuals_example_runs():
    assert doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8") == (0, 5)


@pytest.mark.parametrize("name", modules_with(">>> "))
def test_docstring_examples_run(name):
    failed, tried = doctest.testmod(importlib.import_module(name))
    assert (failed, tried > 0) == (0, True)

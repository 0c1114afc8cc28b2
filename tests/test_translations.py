"""Every text has its Polish, once."""

import ast
import json
import re
from collections import Counter
from pathlib import Path
from string import Formatter

import pytest

from support.templates import templates
from tripoint.engine.equipment import equipment_kinds
from tripoint.engine.limits import limit_defaults
from tripoint.engine.text import catalogue

ROOT = Path(__file__).parents[1]
SOURCES = [path for package in ("engine", "devices", "records", "gui") for path in (ROOT / package).rglob("*.py")]
# Calls whose text reaches the technician.
SHOWING = {"label", "button", "say", "add_heading", "addTab", "addAction", "setText", "setToolTip", "setWindowTitle"}
SHOWING |= {"Figure", "Heading", "Paragraph", "InputError", "OutOfRange", "TripointError", "BookError", "DeviceError"}
NAMES = {"Tripoint", "Ctrl+Enter", "Antoine "}


def test_every_template_has_polish():
    needed = {template for path in SOURCES for template in templates(path)}
    for kind in equipment_kinds().values():
        for detail in kind.details.values():
            needed |= {detail.label, *detail.choices.values()}
        needed.add(kind.label)
    for defaults in limit_defaults().values():
        needed |= {defaults.label, *(text for one in defaults.limits.values() for text in (one.label, one.origin))}
    assert sorted(needed - catalogue("pl").keys()) == []


def test_no_english_is_shown_without_passing_through_tr():
    bare = []
    for path in SOURCES:
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            name = getattr(getattr(call, "func", None), "id", None) or getattr(getattr(call, "func", None), "attr", "")
            if name in SHOWING:
                texts = call.args[1:2] if name in ("say", "addTab") else call.args[:1]
                pieces = [
                    piece for text in texts for piece in (text.values if isinstance(text, ast.JoinedStr) else [text])
                ]
                words = [piece.value for piece in pieces if isinstance(piece, ast.Constant)]
                bare += [(path.name, text) for text in words if re.search("[a-z]{4}", text) and text not in NAMES]
    assert bare == []


@pytest.mark.parametrize("code", ["pl", "ru"])
def test_a_translation_keeps_its_fields_and_stands_in_one_file(code):
    def fields(template):
        return {name for _, name, _, _ in Formatter().parse(template) if name}

    assert [english for english, other in catalogue(code).items() if fields(english) != fields(other)] == []
    files = (ROOT / "resources" / "translations" / code).glob("*.json")
    keys = Counter(key for path in files for key in json.loads(path.read_text(encoding="utf-8")))
    assert [key for key, count in keys.items() if count > 1] == []


def test_polish_holds_nothing_that_the_program_no_longer_says():
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in (*SOURCES, *(ROOT / "cli").rglob("*.py"))]
    said = {node.value for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    files = [path for path in (ROOT / "resources").rglob("*.*") if path.suffix in (".toml", ".csv", ".json", ".typ")]
    data = "".join(path.read_text(encoding="utf-8") for path in files if "translations" not in path.parts)
    assert [english for english in catalogue("pl") if english not in said and english not in data] == []


def test_polish_keeps_to_one_term_and_to_the_decimal_comma():
    """The Instructions say książka, narzędzia pomiarowe, etalon, opór, kąpiel and zgłaszający."""
    other_terms = r"księ[gd]|wyposażeni|przyrządy kontrolne|czujnik\w* wzorcow(e|y|ego|ych)\b|"
    other_terms += "łaźni|rezystanc|klien|pracownik"
    clauses = r"(§+ ?|punkt |rozdział )[\d., ]+"
    wrong = re.compile(rf"{other_terms}|\d\.\d", re.IGNORECASE)
    assert [text for text in catalogue("pl").values() if wrong.search(re.sub(clauses, "", text))] == []

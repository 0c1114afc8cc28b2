from pathlib import Path
from string import Formatter

from support.templates import templates
from tripoint.engine.equipment import equipment_kinds
from tripoint.engine.limits import limit_defaults
from tripoint.engine.text import catalogue

ROOT = Path(__file__).parents[2]


def test_everything_below_the_window_has_polish():
    paths = [path for package in ("engine", "devices", "records") for path in (ROOT / package).rglob("*.py")]
    needed = {template for path in paths for template in templates(path)}
    for kind in equipment_kinds().values():
        needed |= {kind.label, *(detail.label for detail in kind.details.values())}
    for defaults in limit_defaults().values():
        needed |= {defaults.label, *(text for one in defaults.limits.values() for text in (one.label, one.origin))}
    assert not needed - catalogue("pl").keys()


def test_translations_keep_their_fields():
    def fields(template):
        return {name for _, name, _, _ in Formatter().parse(template) if name}

    assert not [english for english, polish in catalogue("pl").items() if fields(english) != fields(polish)]

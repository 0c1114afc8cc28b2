from tripoint.engine.text import mark
from tripoint.gui.pages import PageSpec

SPEC = PageSpec(70, mark("Reference"))

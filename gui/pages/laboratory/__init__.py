from tripoint.engine.text import mark
from tripoint.gui.pages import PageSpec

SPEC = PageSpec(80, mark("Laboratory"), manual="getting-started.md")

from tripoint.engine.text import mark
from tripoint.gui.pages import PageSpec

SPEC = PageSpec(0, mark("Home"), manual="getting-started.md")

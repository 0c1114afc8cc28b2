from tripoint.engine.text import mark
from tripoint.gui.pages import PageSpec

SPEC = PageSpec(40, mark("Industrial RTDs"), ("rtd_platinum", "rtd_copper", "rtd_nickel"))

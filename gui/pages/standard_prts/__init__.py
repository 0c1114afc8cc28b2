from tripoint.engine.text import mark
from tripoint.gui.pages import PageSpec

SPEC = PageSpec(30, mark("Standard PRTs"), ("prt_ipts68", "prt_its90", "prt_its90_comparison", "prt_its90_conversion"))

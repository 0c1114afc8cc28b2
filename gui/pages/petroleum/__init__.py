from tripoint.engine.text import mark
from tripoint.gui.pages import PageSpec

SPEC = PageSpec(
    20, mark("Petroleum"), ("petroleum_hydrometer", "petroleum_capillary", "petroleum_bicapillary", "petroleum_d1250")
)

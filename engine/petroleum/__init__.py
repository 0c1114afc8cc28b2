"""Density of petroleum: GOST 3900-85, and beside it ASTM D1250-04."""

from tripoint.engine.petroleum.annex1 import look_up as annex1_look_up
from tripoint.engine.petroleum.annexes import water_density_kg_m3
from tripoint.engine.petroleum.d1250 import from_base as vcf_from_base
from tripoint.engine.petroleum.d1250 import from_observed as vcf_from_observed

__all__ = ["annex1_look_up", "vcf_from_base", "vcf_from_observed", "water_density_kg_m3"]

"""Which entered uncertainties the next job of a procedure starts with."""

import pytest
from msgspec import structs

from support import alcohol
from support.issued import MAKERS
from tripoint.engine.uncertainty.sources import carried_over
from tripoint.records.documents import issuing


def carried(settings):
    entries = alcohol.job({"d1.t": "20"} | {f"u.{setting}": "1" for setting in settings}).entries
    return {key.removeprefix("u.") for key in carried_over(entries)}


def test_only_the_laboratorys_own_estimates_are_carried():
    own = {"liquid_t", "glass", "reading.alcoholometer_vol", "repeatability", "pressure", "bath.100", "immersion.zn"}
    of_equipment = {"thermometer", "alcoholometer_vol", "balance", "bridge.zn", "cell.zn", "point.sn", "resistor"}
    of_equipment |= {"reference", "reference.7", "meter_standard", "meter_reference", "bicapillary_pycnometer.glass"}
    assert carried(own | of_equipment | {"flux.zn", "depth.zn", "pressure.zn", "known"}) == own


@pytest.mark.parametrize("procedure", ["prt_ipts68", "prt_its90", "prt_its90_comparison", "rtd_platinum"])
def test_no_entry_that_would_overrule_a_certificate_is_carried(book, procedure):
    job = MAKERS[procedure](book).job
    equipment = tuple(structs.replace(record, uncertainty=0.001) for record in job.header.equipment)
    entries = tuple(entry for entry in job.entries if not entry.key.startswith("u."))
    job = structs.replace(job, header=structs.replace(job.header, equipment=equipment), entries=entries)
    sources = [part.source for one in issuing.procedure(procedure).evaluate(job).budgets for part in one.components]
    certified = {source.setting for source in sources if source.origin.startswith("certificate of")}
    assert certified and not carried(certified)

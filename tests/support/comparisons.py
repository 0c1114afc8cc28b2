"""The equipment of the other methods of Instruction no. 5, and typing a whole session from given resistances."""

from datetime import date

from support.prt import BRIDGE, OHM, registered_job
from tripoint.engine.equipment import Equipment
from tripoint.engine.thermometry.session.procedure import assess
from tripoint.records.comparison_log import ComparisonLog
from tripoint.records.measurement_log import MeasurementLog

W_TRIPLE = 1.0000398
# Thermometer 213879 of annex 7, by the ratios that reproduce its table.
TINSLEY = {"grade": "reference", "r0_ohm": "24.9629", "w100": "1.3927302", "w_zn": "2.5689988", "w_o2": "0.243584"}


def record(kind, number, corrections=(), uncertainty=None, **details):
    return Equipment(
        kind=kind,
        name=f"Test {kind}",
        serial=f"E-{number}",
        id=number,
        certificate=f"C-{number}",
        valid_until=date(2099, 1, 1),
        corrections=corrections,
        uncertainty=uncertainty,
        details=details,
    )


def job_with(book, entries, *equipment, meter=BRIDGE, **header):
    return registered_job(book, entries, equipment=(meter, *equipment), **header)


def due_comparison(work):
    return ComparisonLog(work, assess(work.job).due.comparison)


def compare(work, values, minutes=(30, 60)):
    """Type the comparison that is due. `values` go by channel; one may be a function of the slot."""
    if due_comparison(work).comparison.immersed is None:
        due_comparison(work).immerse()
    log = due_comparison(work)
    readings = [v(slot) if callable(v := values[slot.channel]) else v for slot in log.comparison.open_slots]
    log.type_readings(
        [f"{value:.8f}" for value in readings for _ in range(1 + log.comparison.meter.by_hand)], *map(str, minutes)
    )
    return due_comparison(work)


def run(work, ohm=None, compared=None, conditions=None, until=""):
    """Do each step up to `until`, a fault or the verdict. `ohm` goes by point or step, `compared` by point."""
    ohm = OHM | (ohm or {})
    while (step := (assessment := assess(work.job)).due) and step.key != until:
        if step.comparison:
            if step.comparison.immersed or step.comparison.point not in (compared or {}):
                break
            work.set_many({f"{step.key}.{suffix}": text for suffix, text in (conditions or {}).items()})
            compare(work, compared[step.comparison.point]).accept()
        elif (measurement := step.measurement) and not measurement.accepted:
            log = MeasurementLog(work, assessment.setup, measurement)
            log.immerse()
            checked = measurement.reference and not measurement.freezes
            usual = measurement.reference.r0_ohm * W_TRIPLE if checked else ohm.get(measurement.point)
            text = f"{ohm.get(step.key, usual):.8f}"
            work.write([work.entry(f"{step.key}.r", text, elapsed_s=120.0 * n) for n in range(15, 26)])
            log.accept()
        else:
            break
    return assessment

"""Typing one reading that takes several indications: both directions of the current, or a compensator's voltages."""

from collections.abc import Mapping
from statistics import fmean

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import parse_number
from tripoint.engine.text import tr
from tripoint.records.measurement_log import MeasurementLog


def type_indications(log: MeasurementLog, texts: Mapping[str, str], minute: str = "") -> None:
    """`texts` go by the entry's suffix, such as "u+". They are checked, and then saved together or not at all."""
    work, measurement, meter = log.work, log.measurement, log.setup.meter
    for suffix, text in texts.items():
        if not text:
            raise InputError(tr("Enter a value."), suffix)
    values = {suffix: abs(parse_number(text, suffix)) for suffix, text in texts.items()}
    elapsed_s = float(60 * parse_number(minute, "minute")) if minute else measurement.elapsed_s(work.now())
    if any(entry.elapsed_s == elapsed_s for entry in measurement.readings):
        raise InputError(tr("There is a reading at this minute already; strike it out first."), "minute")
    uw_mv = [float(value) for suffix, value in values.items() if suffix.startswith("uw")]
    for suffix, value in sorted(values.items(), key=lambda pair: not pair[0].startswith("uw")):
        try:
            if suffix.startswith("uw"):
                meter.check_current([float(value)], log.setup.current_ma)
            else:
                measurement.check_typed(meter.rough_ohm(float(value), fmean(uw_mv or [1.0])), elapsed_s)
        except InputError as error:
            raise InputError(str(error), "minute" if error.field == "minute" else suffix) from None
    key = measurement.key
    work.write([work.entry(f"{key}.{s}", format(value, "f"), elapsed_s=elapsed_s) for s, value in values.items()])

"""What the session says about a step: its advice, and its lines of the working."""

from dataclasses import replace

import numpy as np

from tripoint.engine.numbers import brief, fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.engine.thermometry.session.comparison import Comparison
from tripoint.engine.thermometry.session.measurement import Measurement
from tripoint.engine.thermometry.session.setup import Setup

HOTTEST_C = {"zn": 450, "sn": 263}  # §19.3


def _closing(made: Measurement | Comparison) -> str:
    return tr("This measurement is finished.") if made.done else tr("Look at the readings, then accept them.")


def measurement_advice(measurement: Measurement, setup: Setup) -> str:
    if measurement.r_ohm is not None:
        return _closing(measurement)
    current = brief(setup.current_ma)
    if not measurement.freezes:
        text = tr(
            "Immerse the sensor, let it settle for {wait} minutes, then take five pairs of readings at {current} mA.",
            wait=brief(setup.wait_s / 60),
            current=current,
        )
    elif measurement.point in HOTTEST_C:
        text = tr(
            "With the sensor in the crucible, melt the metal (never above {top} °C), hold it 10 °C above its freezing "
            "point for 15 minutes, cool it at no more than 1 °C/min, and read at {current} mA through the freeze "
            "(§19).",
            top=HOTTEST_C[measurement.point],
            current=current,
        )
    else:
        text = tr("Melt the sodium, cool it, and read at {current} mA through the freeze (§14.5).", current=current)
    if measurement.reference:
        return f"{tr('Use the reference thermometer {name} here.', name=measurement.reference.title)} {text}"
    return text


def comparison_advice(comparison: Comparison) -> str:
    if comparison.r_ohm is not None:
        return _closing(comparison)
    values = {"wait": brief(comparison.setup.wait_s / 60), "current": brief(comparison.current_ma)}
    if comparison.way == "barometer":
        return tr(
            "After {wait} minutes of boiling, read the barometer, then the sensor at {current} mA, then the barometer "
            "again (§25).",
            **values,
        )
    if comparison.way == "bath":
        return tr(
            "Hold the bath within 2.5 °C of {t} °C, wait {wait} minutes, and read two series at {current} mA while it "
            "rises slowly, then two while it falls (§29).",
            t=fixed(comparison.nominal_c, 0),
            **values,
        )
    text = tr(
        "Set the thermometers at one depth, wait {wait} minutes, then read them at {current} mA in the order shown "
        "(§§24, 27).",
        **values,
    )
    if comparison.way == "gas" and comparison.setup.scheme.gas == "o2":
        return f"{text} {tr('Liquid oxygen: goggles, gloves, no flame and no live wiring (§28).')}"
    return text


def titled(title: str, lines: tuple[Figure, ...]) -> list[Figure]:
    return [Figure(f"{title}, {line.label}", line.text, line.unit, line.clause) for line in lines]


def measurement_working(title: str, measurement: Measurement, decimals: int) -> list[Figure]:
    label = tr("{title}, mean of {count} readings", title=title, count=len(measurement.used))
    lines = [
        Figure(label, fixed(measurement.result_ohm - measurement.correction_ohm, 7), "Ω", "§31"),
        *titled(title, measurement.working),
        Figure(f"{title}, R", fixed(measurement.result_ohm, decimals), "Ω", "§31.3"),
    ]
    if measurement.analysis and (stretch := measurement.analysis.plateau):
        label = tr(
            "{title}, marked plateau of {minutes} min" if measurement.marked_s else "{title}, plateau of {minutes} min",
            title=title,
            minutes=fixed(stretch.duration_s / 60, 1),
        )
        lines.append(Figure(label, fixed(stretch.range_mk, 2), "mK", "§20.1"))
    return lines


def comparison_working(title: str, comparison: Comparison, decimals: int) -> list[Figure]:
    lines = [*comparison.working, Figure("R", fixed(comparison.result_ohm, decimals), "Ω", "§31.3")]
    for series in comparison.series if comparison.way == "bath" else ():
        label = tr("series {number}, drift", number=series.number)
        lines.append(Figure(label, fixed(1000 * series.rate_k_per_min, 2, signed=True), "mK/min", "§29.2"))
    return titled(title, tuple(lines))


def with_preparation(measurement: Measurement, point_c: float) -> Measurement:
    """What the log shows of the melt before the plateau, against §19. A departure is told, and refuses nothing."""
    stretch = measurement.analysis.plateau if measurement.analysis else None
    if stretch is None or measurement.point not in HOTTEST_C:
        return measurement
    before = measurement.readings[: stretch.first + 1]
    minutes = np.array([(entry.elapsed_s or 0) / 60 for entry in before])
    above_k = (np.array([float(entry.value) for entry in before]) - stretch.r_ohm) / measurement.ohm_per_k
    if above_k.max() < 2:  # the log began after the melt
        return measurement
    top, hottest_c = int(above_k.argmax()), point_c + float(above_k.max())
    later = np.searchsorted(minutes, minutes[top:] + 3)
    falls = [
        (above_k[start] - above_k[end]) / (minutes[end] - minutes[start])
        for start, end in enumerate(later.tolist(), top)
        if end < len(minutes) and above_k[end] > 0  # §20.2 lets the sensor be lifted out of supercooled metal
    ]
    held_min = float(np.diff(minutes)[(above_k[:-1] > 5) & (above_k[1:] > 5)].sum())
    cooling = round(float(max(falls, default=0.0)), 1)
    lines = (
        Figure(tr("Highest temperature"), fixed(hottest_c, 1), "°C", "§19.3"),
        Figure(tr("Time over 5 °C above the point"), fixed(held_min, 0), "min", "§19.4"),
        Figure(tr("Fastest cooling"), fixed(cooling, 1), "°C/min", "§19.5"),
    )
    kept = (hottest_c <= HOTTEST_C[measurement.point], held_min >= 15 or above_k[0] > 5, cooling <= 1)
    departures = [f"{line.label}: {line.shown} ({line.clause})" for line, ok in zip(lines, kept, strict=True) if not ok]
    note = f" {tr('Not as §19 prescribes: {what}.', what='; '.join(departures))}" if departures else ""
    return replace(measurement, working=(*measurement.working, *lines), status=measurement.status + note)

"""The working of a batch, a sensor at a time."""

from statistics import fmean

from tripoint.engine.numbers import brief, fixed
from tripoint.engine.outcome import Figure
from tripoint.engine.text import tr
from tripoint.engine.thermometry.rtd import sheets
from tripoint.engine.thermometry.rtd.judging import Judgement
from tripoint.engine.thermometry.rtd.series import Series
from tripoint.engine.thermometry.rtd.setup import Setup


def working(setup: Setup, judgement: Judgement, series: dict[str, Series]) -> list[Figure]:
    """One sensor's intermediate values, each with its clause."""
    sensor, lines = judgement.sensor, []

    def add(label: str, text: str, unit: str, clause: str) -> None:
        lines.append(Figure(f"{sensor.serial}: {label}", text, unit, clause))

    if judgement.ageing_ohm and judgement.change_ohm is not None:
        for key, r_ohm in zip((sheets.BEFORE, sheets.AFTER), judgement.ageing_ohm, strict=True):
            add(series[key].sheet.title, setup.series_text(r_ohm), "Ω", "§10.1")
        add("ΔR0", setup.series_text(judgement.change_ohm), "Ω", "§10.1")
    measured = "§17 (1)" if setup.meter.compensator else "§19.1"
    for result in judgement.points:
        point = result.point
        for cycle, r_ohm in result.series_ohm.items():
            one = series[f"{point.key}.{cycle}"]
            if point.reference:
                label = tr("{sheet}, as measured at {t} °C", sheet=one.sheet.title, t=fixed(fmean(one.t_c), 3))
                add(label, setup.series_text(fmean(one.r_ohm[sensor.row])), "Ω", measured)
            if sensor.lead_ohm:
                t_c = point.t_c if point.medium == "steam" else fmean(one.t_c)
                label = tr("leads at {point}", point=f"{brief(round(t_c, 2) + 0.0)} °C")
                add(label, setup.series_text(sensor.leads_ohm(t_c)), "Ω", "§21 (3)")
            clause = "§18 (2)" if point.medium == "steam" else "§24.1 (4)" if point.reference else measured
            add(one.sheet.title, setup.series_text(r_ohm), "Ω", clause)
        add(tr("{point}, mean", point=point.title), setup.mean_text(result.r_ohm), "Ω", "§20")
        add(tr("{point}, nominal", point=point.title), setup.mean_text(result.nominal_ohm), "Ω", "§24.2")
        add(tr("{point}, deviation", point=point.title), fixed(result.deviation_k, 3, signed=True), "°C", "§24.2")
    if judgement.ratio is not None:
        add("R100/R0", fixed(judgement.ratio, 4), "", "§22")
    return lines

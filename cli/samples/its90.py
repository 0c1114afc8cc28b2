"""Sample ITS-90 jobs: a certified thermometer, one waiting for its points, a comparison and a conversion."""

from datetime import datetime, timedelta

from tripoint.cli.samples import OPERATOR
from tripoint.devices.simulators.its90_cells import SimulatedSprt
from tripoint.engine.equipment import Equipment
from tripoint.engine.job import Customer, Header, Item
from tripoint.engine.thermometry.its90 import certificate
from tripoint.engine.thermometry.its90.fit import fit_its90
from tripoint.engine.thermometry.its90.points import POINTS
from tripoint.engine.thermometry.its90.session.measurement import Its90Measurement, second_setting
from tripoint.engine.thermometry.its90.session.procedure import assess
from tripoint.engine.thermometry.its90.session.setup import Its90Setup
from tripoint.records.book import Book
from tripoint.records.documents import issuing
from tripoint.records.measurement_log import MeasurementLog
from tripoint.records.open_job import OpenJob

# The depth of the sensor's middle in mm, and U in mK.
_CELLS = {"tpw": (250, 0.15), "ar": (110, 0.8), "hg": (170, 0.4), "ga": (190, 0.3), "in": (170, 0.8)}
_CELLS |= {"sn": (170, 0.9), "zn": (170, 1.2), "al": (170, 2.5), "ag": (170, 5.0)}
_PAPERWORK = {
    "calibration.state": "Undamaged (sample)",
    "calibration.conditions": "(23 ± 1) °C, (45 ± 10) % relative humidity (sample)",
    "calibration.authorised": "Sample Head of Laboratory",
}
_SESSION = {
    "sensor.nominal_ohm": "25",
    "current_ma": "1",
    "second_ma": "1.414",
    "wait_min": "20",
    "cells.checked": "yes",
}
_SESSION |= _PAPERWORK
_OLD = {"r0_ohm": "25.4812", "alpha": "0.0039266", "delta": "1.4964", "certificate": "SAMPLE-0901"}


def add(book: Book, now: datetime) -> None:
    def equipment(kind: str, name: str, serial: str, uncertainty: float, details: dict[str, str]) -> Equipment:
        record = Equipment(
            kind=kind,
            name=name,
            serial=serial,
            certificate=f"SAMPLE-{serial}",
            valid_until=now.date() + timedelta(420),
            uncertainty=uncertainty,
            details=details,
        )
        return book.registers.save_equipment(record, OPERATOR)

    def start(procedure: str, serial: str, days_ago: int, used: list[Equipment], entries: dict[str, str]) -> OpenJob:
        customer, then = Customer("Sample Research Institute", "9 Sample Lane, Sampletown"), now - timedelta(days_ago)
        header = Header(
            request=f"SAMPLE-9{serial[-1]}",
            operator=OPERATOR,
            customer=customer,
            item=Item("prt", serial, "Sample Maker", "Pt100" if "comparison" in procedure else "SPRT-25"),
            equipment=tuple(used),
            limits=book.registers.limits("its90") if procedure == "prt_its90" else None,
        )
        work = OpenJob(book, book.jobs.create(procedure, header, then), lambda: then)
        work.set_many(entries)
        return work

    cells = {}
    for point, (depth_mm, u_mk) in _CELLS.items():
        details = {"point": point, "depth_mm": str(depth_mm), "u_depth": "5", "u_flux": "0.1"}
        details |= {} if POINTS[point].state == "triple" else {"pressure_kpa": "101.3", "u_pressure": "0.2"}
        cells[point] = equipment(
            "its90_cell", f"Sample {POINTS[point].symbol} cell", f"C-{point.upper()}", u_mk, details
        )
    bridge = equipment("bridge", "Sample bridge for ITS-90", "B-90", 5e-6, {})
    resistor = {"r_ohm": "100.00123", "t_c": "23", "alpha_ppm": "1.5"}
    equipment("resistor", "Sample standard resistor", "N-100", 0.5, resistor)
    standard = SimulatedSprt.like("R-90", 25)
    r_ohm = {point: round(standard.true_ohm(POINTS[point].t_c), 6) for point in ("tpw", "ar", "hg", "sn", "zn")}
    details = certificate.certificate_details(fit_its90(r_ohm)) | {"values": "r", "current_ma": "1"}
    details |= {key: f"{float(text):.7e}" for key, text in details.items() if key[0].isdigit()}
    details |= {f"{point}.value": f"{r:.6f}" for point, r in r_ohm.items() if point != "tpw"}
    reference = equipment(certificate.KIND, "Sample reference SPRT", "R-90", 2.0, details)

    old = {f"old.{key}": value for key, value in _OLD.items()} | {"row.1.t68": "100", "row.2.t90": "20"}
    start("prt_its90_conversion", "S-9001", 25, [], old)
    rows = {"fit": "cvd", "reference": "r", "current_ma": "1", "u.drift": "1", "u.bath": "2", "u.sensor": "1.5"}
    for number, t_c in enumerate((0.01, -38.2, -20.1, 30.0, 60.1, 100.2, 140.0, 180.1, 0.01), 1):
        ohm = SimulatedSprt.like("S-9002", 100).true_ohm(t_c) + standard.noise.gauss(0, 6e-4)
        rows |= {f"row.{number}.ref": f"{standard.true_ohm(t_c):.6f}", f"row.{number}.r": f"{ohm:.4f}"}
    start("prt_its90_comparison", "S-9002", 20, [bridge, reference], rows | _PAPERWORK)
    used = [bridge, *(cells[point] for point in ("tpw", "ga", "sn", "zn"))]
    done = start("prt_its90", "S-9003", 15, used, _SESSION | {"subrange.8": "yes", "extra.ga": "yes"})
    fill(done, SimulatedSprt.like("S-9003", 25))
    issuing.issue(book, done.job, "calibration", "en", done.now().date())
    chosen = {"subrange.4": "yes", "subrange.6": "yes", "extra.ga": "yes", "extra.in": "yes"}
    start("prt_its90", "S-9004", 5, [bridge, *cells.values()], _SESSION | chosen)


def fill(work: OpenJob, sensor: SimulatedSprt) -> None:
    """Write whole measurements straight from the model, which is quicker than going through a port."""
    while (step := (assessment := assess(work.job, budgets=False)).due) and isinstance(
        made := step.measurement, Its90Measurement
    ):
        setup = assessment.setup
        assert isinstance(setup, Its90Setup) and not made.accepted, made.status
        log = MeasurementLog(work, setup, made)
        log.immerse()
        first, last, middle = {"freeze": (50, 112, 86), "melt": (10, 66, 40), "steady": (20, 35, 25)}[made.cell.way]
        entries = [work.entry(f"{step.key}.second", second_setting(setup))] if setup.second_ma else []
        for minute in range(first, last):
            second_ma = setup.second_ma if middle <= minute < middle + 5 else None
            r_ohm = sensor.resistance_ohm(made.cell, 60.0 * minute, second_ma or setup.current_ma)
            key, source = f"{step.key}.{'r2' if second_ma else 'r'}", "Simulated sample"
            entries.append(work.entry(key, f"{r_ohm:.7f}", elapsed_s=60.0 * minute, source=source, simulated=True))
        work.write(entries)
        log.accept()

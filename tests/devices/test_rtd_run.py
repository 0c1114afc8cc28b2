from contextlib import closing
from threading import Event

import pytest
from msgspec import structs

from support import rtd
from support.quick_book import no_waiting_for_the_disk  # noqa: F401
from tripoint.devices.rtd_run import RtdRun, unattended_sheets
from tripoint.devices.rtd_simulation import HiddenError, SimulatedRtdBench
from tripoint.engine.errors import InputError, TripointError
from tripoint.engine.thermometry.rtd.procedure import assess

IN_BATH = {"verification": "first", "curve": "pt385", "low_c": "-40", "high_c": "250", "class": "B"}
IN_BATH |= {
    "zero.medium": "bath",
    "hundred.medium": "bath",
    "p1.t_c": "-30",
    "p2.t_c": "150",
    "reference.9.channel": "1",
}
TWO_POINTS = IN_BATH | {"verification": "periodic", "p1.t_c": "", "p2.t_c": ""}
# IEC 60751 allows AA 0.1 + 0.0017|t|, A 0.15 + 0.002|t| and B 0.3 + 0.005|t|: at 150 °C, 0.355, 0.45 and 1.05 K.
HIDDEN = [
    (HiddenError(0.095), "Class AA"),
    (HiddenError(0.105), "Class A"),
    (HiddenError(-0.145), "Class A"),
    (HiddenError(-0.155), "Class B"),
    (HiddenError(0.295), "Class B"),
    (HiddenError(0.305), "Rejected"),
    (HiddenError(0.0, 0.350 / 150), "Class AA"),
    (HiddenError(0.0, -0.360 / 150), "Class A"),
    (HiddenError(0.0, 1.045 / 150), "Class B"),
    (HiddenError(0.0, -1.055 / 150), "Rejected"),
]


def prepared(book, count=2, entries=IN_BATH, reference=rtd.THERMOMETER, errors=None):
    serials = [f"S{row}" for row in range(1, count + 1)]
    channels = {
        f"sensor.{row}.channel": number
        for row, number in zip(range(1, count + 1), [*range(10, 18), 20, 21], strict=False)
    }
    bridge = structs.replace(rtd.BRIDGE, corrections=((0.0, 0.01), (400.0, 0.05)))
    work = rtd.in_book(book, rtd.batch(channels | entries, serials, (bridge, reference)))
    return work, SimulatedRtdBench(
        work.job, assess(work.job).setup, errors=dict(zip(serials, errors or (), strict=False))
    )


def test_ten_sensors_run_unattended_and_each_is_sorted_correctly(book):
    work, bench = prepared(book, 10, reference=rtd.SPRT, errors=[error for error, _ in HIDDEN])
    with closing(bench):
        assert RtdRun(bench, work, Event()).unattended() == []
        assert bench.station.connection("bath").set_point_c() == 25
    job = book.jobs.load(work.job.id)
    assert job.simulated
    assert [each.verdict for each in assess(job).judgements] == [verdict for _, verdict in HIDDEN]
    for judgement, (error, _) in zip(assess(job).judgements, HIDDEN, strict=True):
        for result in judgement.points:
            assert result.deviation_k == pytest.approx(error.at_zero_k + error.per_k * result.point.t_c, abs=0.003)


def test_a_stopped_run_keeps_its_readings_and_goes_on_later(book):
    work, bench = prepared(book, entries=TWO_POINTS)
    stop = Event()
    work.changed = lambda: stop.set() if work.job.text("zero.1.r2.1a") else None
    with closing(bench):
        RtdRun(bench, work, stop).unattended()
        assert assess(work.job).due == "zero.1"
        kept, half = work.job.series("hundred.1.r1.1a"), work.job.series("zero.1.r1.1a")
        assert half
        RtdRun(bench, work, Event()).unattended()
    assert assess(work.job).outcome.verdict == "passed"
    assert work.job.series("hundred.1.r1.1a") == kept
    assert work.job.series("zero.1.r1.1a") != half


def test_a_passing_overload_and_a_broken_sensor_hold_nobody_else_up(book):
    work, bench = prepared(book, entries=TWO_POINTS)
    scanner = bench.station.simulator("resistance")
    usual = scanner.begin_reading
    scanner.begin_reading = lambda: {"overload"} if scanner.channel == 11 else usual()
    scanner.coming.extend(["overload"])
    with closing(bench):
        notes = RtdRun(bench, work, Event()).unattended()
    assert len(notes) == 4
    assert all("S2" in note for note in notes)
    assert [each.state for each in assess(work.job).judgements] == ["passed", "open"]


def test_a_bath_that_never_settles_ends_the_run_and_is_set_back(book):
    work, bench = prepared(book)
    bench.station.simulator("bath").lag_s = 1e6
    with closing(bench):
        with pytest.raises(TripointError, match="did not settle near 100 °C"):
            RtdRun(bench, work, Event()).unattended()
        assert bench.station.connection("bath").set_point_c() == 25
    assert not work.job.simulated


def test_ice_steam_and_a_freezing_point_are_read_one_series_at_a_time(book):
    entries = {"p1.t_c": "232", "p1.medium": "freezing", "hundred.by": "8", "p1.by": "2"}
    work = rtd.in_book(book, rtd.batch(entries, equipment=(rtd.BRIDGE, rtd.THERMOMETER, rtd.BAROMETER)))
    bench = SimulatedRtdBench(work.job, assess(work.job).setup, errors={"A1": HiddenError(0.1)})
    with closing(bench):
        assert unattended_sheets(bench.station, assess(work.job)) == []
        for series in assess(work.job).series.values():
            RtdRun(bench, work, Event()).one(series.sheet)
    assert work.job.number("zero.1.waited_min") == 20
    assert [each.deviation_k for each in assess(work.job).judgements[0].points] == pytest.approx([0.1] * 3, abs=0.003)


def test_the_run_waits_for_the_ageing_and_skips_what_the_bath_cannot_reach(book):
    work, bench = prepared(book, entries=IN_BATH | {"high_c": "400", "p1.t_c": "300", "p2.t_c": ""})
    assert [sheet.key for sheet in unattended_sheets(bench.station, assess(work.job))] == ["before"]
    work.set_many({"ageing.t_c": "420", "ageing.hours": "4"})
    keys = [sheet.key for sheet in unattended_sheets(bench.station, assess(work.job))]
    assert keys == ["before", "after", "hundred.1", "zero.1", "hundred.2", "zero.2"]


@pytest.mark.parametrize(
    ("channel", "words"), [("", "channel of S2"), ("10", "given twice"), ("9", "S2: "), ("x", "not a number")]
)
def test_wrong_channels_are_refused_before_the_start(book, channel, words):
    work, bench = prepared(book, entries=IN_BATH | {"sensor.2.channel": channel})
    with pytest.raises(InputError, match=words):
        RtdRun(bench, work, Event()).check(unattended_sheets(bench.station, assess(work.job)), unattended=True)

"""The annexes of GOST 3900-85 against their printed values."""

from decimal import Decimal
from hashlib import sha256
from math import nan, nextafter

import pytest

from support.petroleum import DATA, table
from tripoint.engine import OutOfRange
from tripoint.engine.numbers import rounded
from tripoint.engine.petroleum import annex1_look_up, water_density_kg_m3
from tripoint.engine.petroleum.annex1 import look_up_many
from tripoint.engine.petroleum.annexes import mass_factor
from tripoint.engine.petroleum.smooth import smooth_density20_g_cm3
from tripoint.resources import FOLDER

GRID = FOLDER / "petroleum" / "annex1_grid.csv"


@pytest.fixture(scope="module")
def cells():
    return table(GRID)


def test_the_grid_is_the_transcribed_one():
    assert (
        sha256(GRID.read_text(encoding="utf-8").encode()).hexdigest()
        == "8c14bb2ce45fc884ff25106aaf53efbac0a31f9ddec7d437953f8421faac8f35"
    )


def test_every_cell_of_annex_1(cells):
    assert len(cells) == 12_183
    repairs = {(row["t_c"], row["reading_g_cm3"]) for row in table(DATA / "annex1_repairs.csv")}
    for cell in cells:
        found = annex1_look_up(float(cell["reading_g_cm3"]), float(cell["t_c"]))
        place = (str(found.row_t_c), str(found.column_g_cm3))
        assert (*place, str(found.density20_g_cm3)) == (cell["t_c"], cell["reading_g_cm3"], cell["rho20_g_cm3"])
        assert found.repaired == (place in repairs)
    columns = ([float(cell[name]) for cell in cells] for name in ("reading_g_cm3", "t_c"))
    assert look_up_many(*columns) == [cell["rho20_g_cm3"] for cell in cells]


def test_the_smooth_formula_is_within_a_digit_of_the_restored_cells(cells):
    for cell in (cell for cell in cells if cell["source"] == "repaired"):
        printed = Decimal(cell["rho20_g_cm3"])
        decimals = len(cell["rho20_g_cm3"]) - 2
        estimate = rounded(smooth_density20_g_cm3(float(cell["reading_g_cm3"]), float(cell["t_c"])), decimals)
        assert abs(estimate - printed).scaleb(decimals) <= 1, cell


@pytest.mark.parametrize(
    ("reading", "t_c", "row", "column", "result"),
    [
        (0.6448, 27.5, "27.5", "0.640", "0.652"),  # the standard's worked example
        (0.8463, 31.8, "32.0", "0.850", "0.8541"),
        (0.5040, 12.0, "12.0", "0.510", "0.492"),  # column 0.500 is blank here: 0.498 − 0.006
        (1.0970, 20.0, "20.0", "1.090", "1.0970"),  # there is no column 1.100
    ],
)
def test_look_up(reading, t_c, row, column, result):
    found = annex1_look_up(reading, t_c)
    assert tuple(map(str, (found.row_t_c, found.column_g_cm3, found.density20_g_cm3))) == (row, column, result)


def test_ties_go_upward_whatever_the_float():
    for thousandths in range(705, 1000, 10):
        tie = thousandths / 1000
        for reading in (nextafter(tie, 0), tie, nextafter(tie, 2), (tie - 0.0007) + 0.0007):
            assert annex1_look_up(reading, 30).column_g_cm3 == Decimal(thousandths + 5) / 1000
    for quarters in range(-99, 399, 2):
        tie = quarters / 4
        for t_c in (nextafter(tie, -99), tie, ((tie - 0.05) + (tie + 0.05)) / 2):
            assert annex1_look_up(0.85, t_c).row_t_c == Decimal(quarters + 1) / 4
    assert look_up_many([0.6415, 0.6425, 0.85005, 0.85015], [20] * 4) == ["0.642", "0.643", "0.8501", "0.8502"]


def test_each_column_ends_where_the_table_does():
    for column in table(DATA / "annex1_domain.csv"):
        reading, low, high = map(float, column.values())
        for t_c in (low - 0.5, high + 0.5):
            limits = (low, high) if -25 <= t_c <= 125 else (-25, 125)
            with pytest.raises(OutOfRange, match="{:g} °C to {:g} °C".format(*limits).replace("-", "−")):
                annex1_look_up(reading, t_c)


@pytest.mark.parametrize(
    ("reading", "t_c", "message"),
    [
        (850, 20, "unit here is g/cm³: enter 0.85"),
        (0.45, 20, "0.495"),
        (1.1, 20, "1.0999"),
        (nan, 20, "nan"),
        (0.85, nan, "nan"),
    ],
)
def test_refusals(reading, t_c, message):
    with pytest.raises(OutOfRange, match=message):
        annex1_look_up(reading, t_c)


def test_annex_2_at_both_ends_of_every_band():
    for band in table(FOLDER / "petroleum" / "annex2_air_vacuum.csv"):
        low, high = float(band["rho15_from_g_cm3"]), float(band["rho15_to_g_cm3"])
        assert {str(mass_factor(end, band["direction"])) for end in (low - 4e-5, low, high, high + 4e-5)} == {
            band["factor"]
        }
        middle = (low + high) / 2
        to_air = (1 - 0.00122 / middle) / (1 - 0.00122 / 8.1)
        physical = to_air if band["direction"] == "vacuum_to_air" else 1 / to_air
        assert float(band["factor"]) == pytest.approx(physical, abs=0.00005)
    with pytest.raises(OutOfRange, match=r"0\.5 g/cm³ to 1\.1"):
        mass_factor(1.1001, "air_to_vacuum")


def test_annex_3_is_the_polynomial_of_wagenbreth_and_blanke():
    terms = (999.8395639, 6.798299989e-2, -9.106025564e-3, 1.005272999e-4, -1.126713526e-6, 6.591795606e-9)
    for row in table(FOLDER / "petroleum" / "annex3_water_density.csv"):
        t_c = float(row["t_c"])
        assert water_density_kg_m3(t_c) == float(row["rho_kg_m3"])
        expected = sum(term * t_c**power for power, term in enumerate(terms))
        assert water_density_kg_m3(t_c) == pytest.approx(expected, abs=0.00015 if t_c == 34.4 else 0.00005)
    assert water_density_kg_m3(20.0) == 998.2019


@pytest.mark.parametrize(("t_c", "iapws_kg_m3"), [(50, 988.035), (60, 983.196), (80, 971.790), (90, 965.310)])
def test_water_above_the_table(t_c, iapws_kg_m3):
    t68_c = t_c * 1.00024
    assert water_density_kg_m3(t68_c) == pytest.approx(iapws_kg_m3, abs=0.02)

"""The limits that Instruction no. 5 itself sets, with the exponents that the scan garbles restored."""

from dataclasses import dataclass

from tripoint.engine.text import mark

ORDERS = ("I", "II", "III")
LARGEST_CURRENT_MA = 1.0  # §14.3, above 0 °C
LARGEST_COLD_CURRENT_MA = 2.0
LEAST_IMMERSION_MM = 300  # §12
LEAST_MANTLE_H = 24  # §16.5
BATH_RATE_K_PER_MIN = 0.01  # §29.2
WATER_READINGS = 10  # §14.4: five pairs
FIRST_CYCLES = 3  # §11.1
W_PER_MK = 4e-6  # how tables 2 and 3 relate their Ω and °C columns
WAIT_MIN = {"quartz": 20, "ceramic": 30}  # §13

BODIES = {"quartz": mark("Quartz, under 10 mm across"), "ceramic": mark("Ceramic, or 10 mm and over")}

# §4 delegates the details to Order no. 49, whose text was not at hand.
CHECKLIST = {
    "inspection.construction": mark("The construction and the four leads meet the regulations"),
    "inspection.condition": mark("The sheath, head and leads are clean and undamaged"),
    "inspection.marking": mark("The maker, type and serial number are marked legibly"),
    "inspection.range": mark("The measuring range is marked, or given in a document from the applicant"),
}


@dataclass(frozen=True)
class OrderRules:
    """`error_mk` is table 2 by point; the three changes of R0, as fractions of R0, are table 3."""

    error_mk: dict[str, float]
    two_cycles: float
    one_cycle: float
    extension: float
    freezing_range_mk: float  # §20.1
    cell_mk: float  # table 1: how far a cell may lie from its defined temperature
    fewer_digits: int = 0  # §31.3 and table 4


def _table_2(water: float, hot: float, **cold: float) -> dict[str, float]:
    return {"tpw": water, "ice": water, **dict.fromkeys(("steam", "na", "sn", "zn"), hot), **cold}


RULES = {
    "I": OrderRules(_table_2(10, 20, o2=20), 4e-5, 1.2e-5, 0.4e-5, 2, 2),
    "II": OrderRules(_table_2(30, 50, o2=200), 12e-5, 4e-5, 1.2e-5, 5, 10),
    "III": OrderRules(_table_2(100, 150), 2.4e-4, 1.2e-4, 0.4e-4, 10, 10, fewer_digits=1),
}


def from_order(order: str) -> tuple[str, ...]:
    """This order and the lower ones."""
    return ORDERS[ORDERS.index(order) :]


def resistance_decimals(r0_ohm: float, order: str) -> int:
    """§31.3: five decimals near 10 Ω, four near 25 Ω and 100 Ω, one fewer in order III."""
    return (5 if r0_ohm < 17.5 else 4) - RULES[order].fewer_digits

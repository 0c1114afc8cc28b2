"""A result for every row of a sheet. A bad row gets its reason and stops no other."""

from collections.abc import Iterator, Mapping

import numpy as np

from tripoint.engine.errors import InputError
from tripoint.engine.numbers import parse_number
from tripoint.records.batch.kind import Kind
from tripoint.records.batch.reader import Sheet


def calculate(kind: Kind, options: Mapping[str, str], sheet: Sheet) -> Iterator[list[str]]:
    """The header, then the rows: the input columns, the results, and `error`."""
    places = {name: place for name in kind.columns if (place := sheet.column(name)) is not None}
    plan = kind.plan(options, places)
    yield [*sheet.header, *plan.outputs, "error"]
    for row in sheet.rows:
        try:
            columns = plan.compute(*(np.array([float(parse_number(row[places[name]]))]) for name in plan.inputs))
            yield [*row, *(str(column[0]) for column in columns), ""]
        except InputError as error:
            yield [*row, *[""] * len(plan.outputs), str(error)]

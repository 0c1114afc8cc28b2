"""How a reference table is laid out on A4."""

import io
import re
from datetime import date

import pytest
from pypdf import PdfReader

from tripoint.records.tables.kind import all_tables, build_table
from tripoint.records.tables.layout import shown
from tripoint.records.tables.pages import table_pdf


def printed(name, **options):
    grid = build_table(all_tables()[name], options)
    return grid, [page.extract_text() for page in PdfReader(io.BytesIO(table_pdf(grid, date(2026, 1, 5)))).pages]


@pytest.mark.parametrize(("name", "most"), [("substances", 5), ("bwr", 2), ("barometer-latitude", 1)])
def test_long_labels_do_not_widen_the_other_columns_and_no_cell_is_lost(name, most):
    grid, pages = printed(name)
    assert len(pages) <= most
    lines = [" ".join(line.split()) for page in pages for line in page.splitlines()]
    for label, cells in zip(grid.rows.labels, grid.cells, strict=True):
        row = re.compile(rf"{re.escape(shown(label))}((?: [−\d]\S*)+)")
        found = [cell for match in map(row.fullmatch, lines) if match for cell in match[1].split()]
        assert found == [shown(cell) for cell in cells if cell]


def test_a_wide_table_is_cut_into_tens():
    _, pages = printed("alcohol-I", **{"strength-from": "40", "strength-to": "41", "t-from": "0", "t-to": "29"})
    assert [f": {start} … {start + 9}" in page for start, page in zip((0, 10, 20), pages, strict=True)] == [True] * 3

"""Files as people save them give the cells of a clean one."""

import csv
import io
import zipfile
from datetime import datetime
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tripoint.engine.errors import InputError
from tripoint.records.batch import source
from tripoint.records.batch.reader import Hints, open_sheet, read_records

CLEAN = "id,t_c,r_ohm\n007,-1.5,1025.25\nB,20,99.125\n"
RECORDS = [{"id": "007", "t_c": "-1.5", "r_ohm": "1025.25"}, {"id": "B", "t_c": "20", "r_ohm": "99.125"}]
quick = settings(max_examples=120, suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def saved(tmp_path):
    def save(content, encoding="utf-8"):
        (tmp_path / "file").write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return str(tmp_path / "file")

    return save


def records(path):
    return [cells for _, cells in read_records(path, ["id"], ["t_c", "r_ohm"])]


def numbers(path, name="r_ohm", **hints):
    """Each row's value, or the reason why it has none."""
    with open_sheet(path, ["t_c", name], Hints(**hints)) as sheet:
        read = [sheet.numbers(block, name, sheet.places()) for block in sheet.blocks()]
    return [one.problems.get(index, value) for one in read for index, value in enumerate(one.values.tolist())]


def workbook(*sheets, formats=None):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    for address, code in (formats or {}).items():
        sheet[address].number_format = code
    book.save(data := io.BytesIO())
    return data.getvalue()


def rewritten(data, change):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed := io.BytesIO(), "w", 8) as new:
        for name, part in change({name: old.read(name) for name in old.namelist()}).items():
            new.writestr(name, part)
    return packed.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", ", "),
        f"sep=;\n{CLEAN.replace(',', ';')};;\n;;",
        f"Log of 3 May; bath 2, lid on\nt_c,20\n\n{CLEAN}",
        f"```csv\n{CLEAN}```",
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("id,t_c,r_ohm", " ID ,t (°C),R [Ω]\n,°C,ohm"),
        CLEAN.replace("1025.25", '"1,025.25"'),
        CLEAN.replace("B", "B\0") + "\x1a",
        "id;t_c;r_ohm\n007;\u22121,5;1.025,25\nB;20;99,125",
        "id\tt_c\tr_ohm\n007\t-1,5\t1\u00a0025,25\nB\t20\t99,125",
    ],
)
def test_layouts(saved, text):
    assert records(saved(text)) == RECORDS


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *[(name, "cp1250") for name in ("Próbka", "Łódź", "żółw", "wódka czysta", "Plzeň", "20 °C")],
        *[(name, "cp1251") for name in ("Проба", "№ 5", "спирт-сырец", "ГОСТ", "кПа", "Київ")],
        ("Hélène à Besançon, Måløy", "cp1252"),
        *[("Żółć и", encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
    ],
)
def test_one_word_is_enough_to_tell_the_encoding(saved, name, encoding):
    assert records(saved(CLEAN.replace("B", f'"{name}"'), encoding))[1]["id"] == name


@pytest.mark.parametrize(
    ("name", "encoding"), [("сук".encode("cp1251"), "cp1251"), ("Łódź".encode() + b" \xf3w", None)]
)
def test_an_unclear_encoding_names_the_line(saved, name, encoding):
    path = saved(CLEAN.encode().replace(b"B", name))
    with pytest.raises(InputError, match="line 3"):
        records(path)
    if encoding:
        assert numbers(path, encoding=encoding) == [1025.25, 99.125]


@pytest.mark.parametrize(
    ("rows", "value"),
    [
        ("20;1,234\n20;5,5", 1.234),
        ("20;1,234\n20,5;5", 1.234),
        ("20;1,234\n20;1,000.5", 1234),
        ("20;1.234\n20;1.000,5", 1234),
        ("20;1.234\n20;5", 1.234),
        ("20,5;1.234\n20;5.5", 1.234),
        ("20;0,234", 0.234),
        ("20;1234,567", 1234.567),
        ("20;1,234,567", 1234567),
        pytest.param("20;1,234\n" + "20;5\n" * 9000 + "20;5,5", 1.234, id="evidence far below"),
    ],
)
def test_other_cells_settle_a_doubtful_mark(saved, rows, value):
    assert numbers(saved(f"t_c;r_ohm\n{rows}"))[0] == value


@pytest.mark.parametrize("rows", ["20;1,234\n20;5", "20;1,234\n20;5.5", "20;1.234\n20;5,5", "20;1,234\n1;5,5\n1;5.5"])
def test_an_ambiguous_cell_is_named_and_a_hint_settles_it(saved, rows):
    path = saved(f"Title\n\nt_c;r_ohm\n{rows}")
    assert "Cell B4 (r_ohm)" in numbers(path)[0]
    assert {numbers(path, decimal=mark)[0] for mark in ("comma", "point")} == {1.234, 1234}


@pytest.mark.parametrize("cell", ["nan", "inf", "1e999", "1_0", "0x10", "1 2", "1,2,3", "1.2,3", "--1", "5%", "١٢"])
def test_what_python_might_read_is_no_number(saved, cell):
    assert "not a number" in numbers(saved(f"t_c;r_ohm\n20;{cell}"))[0]


def test_a_file_of_one_column_may_have_decimal_commas(saved):
    assert numbers(saved("r_ohm\n25,5\n26,125\n")) == [25.5, 26.125]


@pytest.mark.parametrize("text", ["id,t_c,r_ohm\nA,20,5,100\n", "id,t_c,r_ohm,\nA,20,5,100,\n"])
def test_unquoted_decimal_commas_do_not_shift_the_columns(saved, text):
    with pytest.raises(InputError, match=r"Row 2 has more cells.*A,20,5,100"):
        records(saved(text))


def test_a_stray_quote_swallows_no_rows(saved):
    path = saved('id,t_c,r_ohm\n"a,1,2\nb,3,4\n"c,5,6\nd,7,8\ne,9,10\n"g,11,12\n')
    assert [(one["id"], one["t_c"]) for one in records(path)] == [
        *[('"a', "1"), ("b", "3"), ('"c', "5")],
        *[("d", "7"), ("e", "9"), ('"g', "11")],
    ]


def test_workbook_with_text_numbers_a_cover_sheet_and_a_margin(saved):
    rows = [
        ["Title"],
        [],
        [None, "ID", "T_C ", "r_ohm"],
        [None, 7, "\u22121,5", "1025,25"],
        [],
        [None, "B", 20, 99.125],
    ]
    data = workbook([["Cover"]], rows, formats={"B4": "000"})
    assert records(saved(data)) == RECORDS


def test_workbook_numbers_settle_nothing_and_need_no_settling(saved):
    first, second = numbers(saved(workbook([["t_c", "r_ohm"], [20.5, 1.234], [20, "1,234"]])))
    assert first == 1.234 and "Cell B3" in second


def test_workbook_percentages_dates_and_formulas_are_not_taken_for_their_stored_numbers(saved):
    rows = [["vol_pct"], [0.401], [datetime(2024, 5, 20)], ["=1+1"], [True]]  # noqa: DTZ001 - workbooks know no zones
    percent, day, formula, truth = numbers(saved(workbook(rows, formats={"A2": "0.0%"})), "vol_pct")
    assert percent == 40.1 and "2024-05-20" in day and "formula" in formula and "TRUE" in truth


def test_workbook_with_shared_strings_as_excel_writes_it(saved):
    space = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    items = "<si><t>id</t></si><si><r><t>t_</t></r><r><t>c</t></r></si><si><t>r_ohm</t></si><si><t>Żó_x000D_ł</t></si>"
    head = "".join(f'<c t="s"><v>{index}</v></c>' for index in range(3))
    body = '<c r="A3" t="s"><v>3</v></c><c r="B3"><v>20.100000000000001</v></c><c r="C3"><f>1+1</f><v>2</v></c>'
    parts = {
        "xl/sharedStrings.xml": f"<sst {space}>{items}</sst>",
        "xl/worksheets/sheet1.xml": f'<worksheet {space}><sheetData><row>{head}</row><row r="3">{body}</row>'
        "</sheetData></worksheet>",
    }
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/sharedStrings"
    link = f'<Relationship Id="s" Type="{kind}" Target="sharedStrings.xml"/></'.encode()
    links = "xl/_rels/workbook.xml.rels"
    path = saved(rewritten(workbook([["x"]]), lambda old: old | parts | {links: old[links].replace(b"</", link)}))
    assert list(read_records(path, ["id"], ["t_c", "r_ohm"])) == [(3, {"id": "Żó\nł", "t_c": "20.1", "r_ohm": "2"})]


def test_a_worksheet_can_be_chosen(saved):
    path = saved(workbook([["r_ohm"], [1]], [["r_ohm"], [2]]))
    assert (numbers(path), numbers(path, sheet="s2")) == ([1], [2])
    with pytest.raises(InputError, match="S1, S2"):
        numbers(path, sheet="S3")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \r\n\r\n", "empty"),
        (b"%PDF-1.7", "neither"),
        (b"\xd0\xcf\x11\xe0", "old XLS"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"id,t_c,T_C,r_ohm\n", "B, C"),
        (b"id,temp,r_ohm\n", "Its header has: “id”, “temp”"),
    ],
)
def test_unusable_files(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        records(saved(content))


def test_too_many_rows_are_refused_before_the_first(saved, monkeypatch):
    monkeypatch.setattr(source, "MOST_ROWS", 1000)
    assert len(numbers(saved("r_ohm\n" + "1\n\n" * 1000))) == 1000
    with pytest.raises(InputError, match="million rows"), open_sheet(saved("r_ohm\n" + "1\n" * 1001), ["r_ohm"]):
        pass


def test_a_workbook_of_too_many_rows_is_refused_unparsed(saved):
    rows = {"xl/worksheets/sheet2.xml": b"<row></row>" * 2_000_002}
    with pytest.raises(InputError, match="2 million rows"):
        records(saved(rewritten(workbook([["r_ohm"]]), lambda parts: parts | rows)))


def test_too_many_bytes_are_refused_unread(saved, monkeypatch):
    with open(path := saved(CLEAN), "ab") as file:
        file.truncate(200_000_001)
    with pytest.raises(InputError, match="200 MB"):
        records(path)
    monkeypatch.setattr(source, "MOST_BYTES", 1_000_000)
    packed = rewritten(workbook([["r_ohm"]]), lambda parts: parts | {"xl/padding": bytes(1_000_000)})
    assert len(packed) < 20_000
    with pytest.raises(InputError, match="1 MB"):
        records(saved(packed))


_NAMES = {
    "cp1250": ["Próbka żółta", "Łódź"],
    "cp1251": ["Проба", "Нефть №2"],
    **{name: ["Łódź", "Проба", "試料"] for name in ("utf-8", "utf-8-sig", "utf-16")},
}
_VALUES = st.builds(
    lambda digits, places: Decimal(digits).scaleb(-places), st.integers(-(10**7), 10**7), st.integers(0, 6)
)


@quick
@given(st.data())
def test_any_way_of_saving_gives_the_same_records(saved, data):
    def one_of(*choices):
        return data.draw(st.sampled_from(choices))

    encoding, mark = one_of(*_NAMES), one_of(".", ",")
    minus = one_of("-", "\u2212") if encoding.startswith("utf") else "-"
    names = st.sampled_from([*_NAMES[encoding], "007", "1,5", "1E5", 'a "b"; c,\td', "two\nlines", ""])
    rows = [*data.draw(st.lists(st.tuples(names, _VALUES, _VALUES), max_size=8)), ("z", Decimal("0.5"), Decimal(1))]
    expected = [{"id": name, "t_c": f"{t:f}", "r_ohm": f"{r:f}"} for name, t, r in rows]
    order = data.draw(st.permutations(["id", "t_c", "r_ohm"]))
    table = [*one_of([], [["Results, May; bath 2"], []]), [one_of(key, key.upper(), f" {key} ") for key in order]]
    for record in expected:
        cells = {key: record[key].replace(".", mark).replace("-", minus) for key in ("t_c", "r_ohm")}
        table += [[(record | cells)[key] for key in order], *one_of([], [[]], [["", "", ""]])]
    text, quoting = io.StringIO(), one_of(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    csv.writer(text, delimiter=one_of(*",;\t"), lineterminator=one_of("\n", "\r\n"), quoting=quoting).writerows(table)
    assert records(saved(text.getvalue(), encoding)) == expected


@quick
@given(st.lists(st.integers(1, 10**9), min_size=1, max_size=6), st.integers(0, 4), st.sampled_from([",.", ".,", " ,"]))
def test_grouped_numbers_are_read_rightly_or_not_at_all(saved, wholes, places, marks):
    values = [Decimal(whole).scaleb(-places) for whole in wholes]
    cells = [f"{value:,f}".translate(str.maketrans(",.", marks)) for value in values]
    found = numbers(saved("t_c;r_ohm\n" + "".join(f"0{marks[1]}5;{cell}\n" for cell in cells)))
    assert all(read == float(value) or "ambiguous" in read for read, value in zip(found, values, strict=True))


@quick
@given(st.sampled_from([CLEAN.encode(), CLEAN.encode("utf-16"), workbook([["r_ohm"], [1]])]), st.data())
def test_damage_gives_records_or_a_message(saved, whole, data):
    start = data.draw(st.integers(0, len(whole)))
    damaged = whole[:start] + data.draw(st.binary(max_size=8)) + whole[start + data.draw(st.integers(0, 8)) :]
    try:
        outcome = [cells["r_ohm"] for _, cells in read_records(saved(damaged), (), ["r_ohm"])]
    except InputError as error:
        outcome = str(error)
    assert outcome != "" and (isinstance(outcome, str) or all(Decimal(cell).is_finite() for cell in outcome))

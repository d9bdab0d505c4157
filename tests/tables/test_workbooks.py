"""XLSX, ODS and XLS, and the structure that every command's table gains."""

import datetime as dt
import random
import struct
import zipfile
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font
from sheet_cases import read as read_claims
from support import CASES, refusal, text
from workbooks import Page, ods_cell, ods_of, write_ods, write_xlsx

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.tables.columns import Column
from stalfactor.tables.grids import TableOptions, grids
from stalfactor.tables.table_reader import read_table
from stalfactor.tables.workbooks import plain_rows

FILES = CASES / "applications"
HEADER = f"<table:table-row>{''.join(map(ods_cell, ['Code', 'Aantal', 'Reductie']))}</table:table-row>"
LINE = ods_cell("HD5.100") + ods_cell(10)
DAYS = [
    Column("house", "name", "stal", grouped=True),
    Column("date", "moment", "datum", True),
    Column("nh3_ppm", "number"),
]


def ods(rows):
    return ods_of(f'<table:table table:name="A">{HEADER}{rows}</table:table>')


def told(reading):
    return " ".join(each.text.en for each in reading.remarks)


def test_what_an_xls_shows():
    claims, reading = read_claims(FILES / "looks.xls")
    assert [(each.situation, each.claimed_reduction_pct, each.built[0].day) for each in claims] == [
        ("permitted", 85, 1),
        ("permitted", 95, 2),
        ("requested", 70, 3),
    ]
    assert "row 3: Hidden" in told(reading)
    assert {each.code: each.subjects[0].place.en for each in reading.questions}["struck_out"].endswith("4")


def test_an_xls_gives_values_by_their_format_and_no_cell_for_a_format_alone():
    first, empty = grids(FILES / "formats.xls", TableOptions())
    row = ["é", 81.5, 5, dt.datetime(2020, 2, 29, 12), "06:00:00", "36:00:00", "yes", "#DIV/0!", 1]
    assert list(first.rows) == [(1, row)]
    assert (first.looks.hidden_columns, empty.looks.hidden, list(empty.rows)) == ({1}, True, [])


def in_small_sectors(last):
    """old.xls with its workbook in 63 small sectors, of which the last leads to `last`."""
    data = bytearray((FILES / "old.xls").read_bytes())
    table, directory, end = 512 * 9, 512 * 10, -2
    struct.pack_into("<ii", data, 60, 10, 1)  # the table of small sectors is added as sector 10
    struct.pack_into("<i", data, table + 4 * 10, end)
    struct.pack_into("<ii", data, directory + 116, 0, 4096)
    struct.pack_into("<ii", data, directory + 128 + 116, 0, 63 * 64)
    Path("a.xls").write_bytes(data + struct.pack("<128i", *range(1, 63), last, *[-1] * 65))
    return Path("a.xls")


def test_an_xls_whose_sectors_form_a_circle_is_refused():
    assert read_claims(in_small_sectors(-2))[0][0].places == 1000
    assert "not a readable workbook" in refusal("check", in_small_sectors(0))


def test_what_an_ods_shows():
    share = '<table:table-cell office:value-type="percentage" office:value="0.85"/>'
    comment = "<office:annotation><text:p>LW4.1?</text:p></office:annotation>"
    code = f"<table:table-cell>{comment}<text:p>D<text:s/>3.100</text:p></table:table-cell>"
    claims, reading = read_claims(
        ods(
            f'<table:table-row table:number-rows-repeated="2" table:visibility="collapse">'
            f"{LINE}{share}</table:table-row>"
            f'<table:table-row>{code}{ods_cell(5)}<table:table-cell table:formula="of:=1"/></table:table-row>'
            '<table:table-row table:number-rows-repeated="1048000">'
            '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
        )
    )
    assert [(each.housing_code, each.claimed_reduction_pct) for each in claims] == [
        *[("HD5.100", 85)] * 2,
        ("D 3.100", None),
    ]
    assert "no stored value" in claims[2].problems[0].en
    assert "rows 2, 3: Hidden" in told(reading)


def test_an_xlsx_gives_the_values_that_openpyxl_does():
    row = [1.5, None, "é & <b>\nx", dt.datetime(2020, 2, 29, 13, 5, 7), -3e-7, "#REF!"]
    path = write_xlsx(Page(rows=[[], row]))
    expected = [
        "" if value is None else value for value in list(openpyxl.load_workbook(path).active.values)[-1]
    ]
    assert list(grids(path, TableOptions())[0].rows) == [(2, expected)]


def test_limits_hold_before_the_cells_are_made(monkeypatch):
    wide = ods_cell(1, ' table:number-columns-repeated="999999999"')
    assert "500 columns" in refusal("check", ods(f"<table:table-row>{wide}</table:table-row>"))
    long = f'<table:table-row table:number-rows-repeated="999999999">{LINE}</table:table-row>'
    assert "000 rows" in refusal("check", ods(long))
    assert "000 cells" in refusal("check", FILES / "far-corner.xls")
    assert "500 columns" in refusal("check", write_xlsx(Page(rows=[[""] * 600 + [1]])))
    monkeypatch.setattr(limits, "CLAIM_LINES", 1)
    for path in (FILES / "looks.xls", ods(f"<table:table-row>{LINE}</table:table-row>" * 2)):
        assert "limit of 1 rows" in refusal("check", path)


def test_a_cell_keeps_its_code_when_its_place_is_added():
    Path("a.csv").write_text("datum;nh3_ppm\n2025-01-01;veel\n2025-01-02;5\n")
    with pytest.raises(InputError) as caught:
        read_table(Path("a.csv"), DAYS).values("nh3_ppm")
    assert (caught.value.notice.code, caught.value.place) == ("not_a_number", "line 2, nh3_ppm")


def test_entities_are_refused():
    with zipfile.ZipFile("a.ods", "w") as archive:
        archive.writestr("content.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a><table:table>&b;</table:table></a>')
    assert "not a readable workbook" in refusal("check", "a.ods")


@pytest.mark.parametrize("name", ["looks.xls", "calc.ods", "merged-situation.xlsx"])
def test_damage_gives_a_message(name):
    draw, refused = random.Random(1), 0

    def damaged(data):
        data = bytearray(data)
        for _ in range(3):
            data[draw.randrange(8, len(data))] = draw.choice(b"019AZ\xff")
        return bytes(data)

    for _ in range(60):
        if name.endswith(".xls"):
            Path(name).write_bytes(damaged((FILES / name).read_bytes()))
        else:
            with zipfile.ZipFile(FILES / name) as source, zipfile.ZipFile(name, "w") as target:
                chosen = draw.choice(source.namelist())
                for part in source.namelist():
                    target.writestr(part, damaged(source.read(part)) if part == chosen else source.read(part))
        refused += 1
        with suppress(InputError):
            read_claims(Path(name))
            refused -= 1
    assert refused


@pytest.mark.parametrize("write", [write_xlsx, write_ods])
def test_any_table_has_its_structure_read(write):
    rows = [
        ["Metingen 2025"],
        ["Stal", "Datum", "NH3"],
        ["", "", "ppm"],
        ["A", "2025-01-01", 5],
        ["", "2025-01-02", 6],
        ["B", "2025-01-01", 7],
        ["", "2025-01-02", 8],
        ["Gemiddelde", "", 6.5],
        ["* gemeten in de koker"],
    ]
    table = read_table(write(Page(rows=rows, merges=[(3, 0, 4, 0)])), DAYS)
    assert list(zip(table.values("house"), table.values("nh3_ppm"), strict=True)) == [
        ("A", 5),
        ("A", 6),
        ("B", 7),
        ("B", 8),
    ]
    assert all(f"row {number}: " in told(table.reading()) for number in (7, 8, 9))


def test_aligned_text():
    lines = "date  nh3 (ppm)  house\n2025-01-01 10:00  1,5  A\n2025-01-01 11:00  2,5  A\n"
    for content in (lines, lines.replace("  ", " ")):
        assert read_table(text("log.dat", content), DAYS).values("nh3_ppm") == [1.5, 2.5]
    with pytest.raises(InputError, match="line 4: the line has fewer cells"):
        read_table(text("log.dat", lines + "2025-01-02  3\n"), DAYS)


def test_a_few_unreadable_lines_are_forgiven():
    table = read_table(
        text("log.csv", "date,nh3_ppm\n" + "2025-01-01,1\n" * 9 + "2025-01-02,x\n"), DAYS, tolerant=True
    )
    table.values("nh3_ppm")
    assert table.forgive(0.1) == [9]
    with pytest.raises(InputError, match="line 11, nh3_ppm"):
        table.forgive(0.01)


def test_the_short_cut_through_plain_rows_reads_what_the_parser_reads(monkeypatch):
    draw, book = random.Random(3), openpyxl.Workbook()
    cells = [None, None, 0, 0.85, 2400, "D 3.100", " a ", "a<b & é", True, dt.datetime(2021, 3, 1), "=1+1"]
    for number in range(1, 300):
        book.active.append(draw.choices(cells, k=draw.randrange(5)))
        book.active.row_dimensions[number].hidden = draw.random() < 0.1
        cell = book.active.cell(number, draw.randrange(1, 7))
        cell.font = Font(strike=draw.random() < 0.1)
        cell.number_format = "0%" if cell.value == 0.85 else cell.number_format
    book.save("mixed.xlsx")

    def read():
        (grid,) = grids(Path("mixed.xlsx"), TableOptions())
        return list(grid.rows), grid.looks

    taken, row = [], plain_rows._row
    monkeypatch.setattr(plain_rows, "_row", lambda *given: taken.append(row(*given)) or taken[-1])
    quick = read()
    monkeypatch.setattr(plain_rows, "_row", lambda *given: None)
    assert quick == read()
    assert 100 < sum(map(bool, taken)) < 280

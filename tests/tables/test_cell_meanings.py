"""One cell has one meaning in every kind of workbook. LibreOffice saved one workbook as each of them."""

import datetime as dt
import zipfile
from pathlib import Path

import pytest
from support import CASES, text
from workbooks import Page, ods_of, write_xlsx

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.tables.cells import UNCOMPUTED
from stalfactor.tables.grids import TableOptions, grids

KINDS = ("xlsx", "xls", "ods")
every_workbook = pytest.mark.parametrize(
    "path",
    [CASES / "workbooks" / f"{name}.{kind}" for name in ("meanings", "meanings-1904") for kind in KINDS],
    ids=lambda path: path.name,
)


def first(path):
    grid = grids(path, TableOptions())[0]
    return dict(grid.rows), grid.looks


@every_workbook
def test_values(path):
    assert {row[0]: [*row, ""][1] for row in first(path)[0].values()} == {
        "year": 2021,
        "date": dt.datetime(2021, 3, 1),
        "moment": dt.datetime(2021, 3, 1, 13, 5),
        "time": "06:00:00",
        "duration": "36:00:00",
        "share": 85,
        "flag": "yes",
        "error": "#DIV/0!",
        "missing": "#N/A",
        "sum": 3,
        "empty text": "",
        "repeated empty text": "",
        "lines": "a\nb",
        "partly struck": "HD5.100 + LW2.5",
        "struck": 120,
        "partly standing": "120 150",
        "footnote": "120¹",
        "comment": 5,
        "hidden": 6,
        "merged": "Stal 1",
    }


@every_workbook
def test_struck_text(path):
    looks = first(path)[1]
    assert looks.struck == {(14, 1), (15, 1), (16, 1)}
    assert looks.struck_parts == {(14, 1): "HD5.100", (16, 1): "150"}


@every_workbook
def test_notes_and_pictures(path):
    looks = first(path)[1]
    assert sorted(looks.notes) == [
        (0, 0, "Stal 2 & 3 vervallen"),  # the page header; the footer has only a page number and the name
        (0, 0, "Stal 4 is nooit gebouwd"),  # a text box
        (2, 4, "lege cel"),
        (18, 1, "moet 33.500 zijn"),
        (20, 2, "77"),  # lies under a merged cell
    ]
    assert looks.pictures == [25]  # and not the logo in row 1


@every_workbook
def test_what_is_hidden_or_merged(path):
    rows, looks = first(path)
    assert (looks.hidden_rows, looks.hidden_columns, looks.merges) == ({19}, {3}, [(20, 1, 20, 2)])
    assert 77 not in rows[20]
    assert [grid.looks.hidden for grid in grids(path, TableOptions())] == [False, True]


@every_workbook
def test_too_many_notes_are_refused(path, monkeypatch):
    monkeypatch.setattr(limits, "NOTES", 2)
    with pytest.raises(InputError, match=f"{path.name}.*limit of 2 comments"):
        first(path)


@pytest.mark.parametrize("kind", KINDS)
def test_a_formula_without_a_value(kind):
    cell = '<table:table-row><table:table-cell table:formula="of:=1"/></table:table-row>'
    path = {
        "xlsx": write_xlsx(Page(rows=[["=1"]])),
        "xls": CASES / "applications" / "error-cells.xls",
        "ods": ods_of(f"<table:table>{cell}</table:table>"),
    }[kind]
    assert sum(row.count(UNCOMPUTED) for row in first(path)[0].values()) == 1


def test_a_thread_takes_the_place_of_the_comment_that_stands_in_for_it():
    link = '<Relationship Id="t" Type="x/threadedComment" Target="/t.xml"/></Relationships>'
    thread = "".join(
        f'<threadedComment ref="B18"><text>{each}</text></threadedComment>' for each in ("5?", "nee")
    )
    with (
        zipfile.ZipFile(CASES / "workbooks" / "meanings.xlsx") as given,
        zipfile.ZipFile("a.xlsx", "w") as copy,
    ):
        copy.writestr("t.xml", f"<ThreadedComments>{thread}</ThreadedComments>")
        for name in given.namelist():
            content = given.read(name)
            copy.writestr(
                name, content.replace(b"</Relationships>", link.encode()) if "sheet1" in name else content
            )
    assert [note.text for note in first(Path("a.xlsx"))[1].notes if note.row == 18] == ["5?", "nee"]


def test_places():
    sheet = grids(CASES / "workbooks" / "meanings.xlsx", TableOptions())[0]
    plain = grids(text("a.csv", "a,b"), TableOptions())[0]
    assert [
        str(each) for each in (sheet.place(7, 2), sheet.place(7), sheet.place(0), plain.place(7, 27))
    ] == [
        "sheet Dieren, cell C7",
        "sheet Dieren, row 7",
        "sheet Dieren",
        "line 7, column AB",
    ]


@pytest.mark.parametrize(
    ("pasted", "rows"),
    [
        (
            'Stal\t"Aantal\ndieren"\r\n"De ""Hoek"""\t1.200\r\n',
            [["Stal", "Aantal\ndieren"], ['De "Hoek"', "1.200"]],
        ),
        ('Stal\tAantal\n"De Hoek" oost\t5\n\t6\n', [["Stal", "Aantal"], ["De Hoek oost", "5"], ["", "6"]]),
    ],
)
def test_pasted_cells(pasted, rows):
    (grid,) = (each for each in grids(text("pasted.txt", pasted), TableOptions()) if each.delimiter == "\t")
    assert [row for _, row in grid.rows] == rows

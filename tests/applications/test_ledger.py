"""Whatever is put into a sound file, it changes nothing for a stated reason, or it is asked about."""

import copy
from contextlib import suppress
from dataclasses import replace
from functools import cache

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from sheet_cases import law
from support import CASES

from stalfactor.applications import sheet_blocks
from stalfactor.applications.claim_reader import read_ledger
from stalfactor.applications.ledger import Ledger
from stalfactor.errors import InputError
from stalfactor.tables.cell_looks import Looks
from stalfactor.tables.grids import Grid, TableOptions, grids

FOLDER = CASES / "applications" / "sheets"
SOUND = (
    "dairy-title-block.xlsx",
    "pigs-side-by-side.xlsx",
    "sows-two-sheets.xlsx",
    "layers.ods",
    "cattle-side-by-side.docx",
)
# Words that are in no list, and words that are.
STRANGE = st.text("bcdfgjkqxzëøж", min_size=5, max_size=9)
KNOWN = st.sampled_from(
    ["de", "stal", "2", "totaal", "vergund", "beoogd", "niet", "paarden", "HD5.100", "1-3-2026", "aantal"]
)
TEXTS = st.lists(STRANGE | KNOWN, min_size=1, max_size=7).map(" ".join)
CONTENT = TEXTS | st.integers(1, 99_999).map(float) | st.text(min_size=1, max_size=20)
WHERE = st.sampled_from(("row", "cell", "comment", "sheet"))


@pytest.fixture(scope="module")
def patch():
    with pytest.MonkeyPatch.context() as patch:
        yield patch


@cache
def sound(name):
    return [(list(grid.rows), grid) for grid in grids(FOLDER / name, TableOptions())]


def read(sheets, patch):
    patch.setattr(sheet_blocks, "grids", lambda *_: [replace(grid, rows=iter(rows)) for rows, grid in sheets])
    ledger = Ledger(FOLDER / "aanvraag")
    claims, reading = read_ledger(ledger, TableOptions(), law())
    lines = [(each.situation, each.housing_code, each.techniques, each.places) for each in claims]
    return ledger, lines, bool(reading.questions or any(each.problems for each in claims)), reading, claims


def insert(name, where, content, row, column):
    """The sheets with something put in, and the sheet, row and column at which it stands."""
    sheets = [
        (copy.deepcopy(rows), replace(grid, looks=copy.deepcopy(grid.looks))) for rows, grid in sound(name)
    ]
    rows, grid = sheets[0]
    number, cells = rows[row % len(rows)]
    if where == "sheet":
        return [*sheets, ([(1, [content])], Grid(iter(()), "Blad9", looks=Looks()))], (len(sheets), 1, 0)
    if where == "comment":
        grid.looks.note(number, 0, str(content))
        return sheets, None
    if where == "row":  # in the first free row from there on
        number = next(each for each in range(number, 1_000) if each not in dict(rows))
        rows.append((number, cells := []))
        rows.sort()
    column = next(at for at in range(column, 1_000) if cells[at : at + 1] in ([], [""]))
    cells += [""] * (column + 1 - len(cells))
    cells[column] = content
    return sheets, (0, number, column)


def adds_up(reading, claims):
    sums = ((each, [claims[at] for at in each.lines]) for each in reading.totals)
    return all(
        abs(each.value - sum(getattr(line, each.key) or 0 for line in lines)) < 1 for each, lines in sums
    )


@settings(max_examples=120, deadline=None)
@given(st.sampled_from(SOUND), WHERE, CONTENT, st.integers(0, 30), st.integers(0, 12))
@example("layers.ods", "row", "vergund", 9, 0)
def test_every_cell_has_one_role_and_nothing_changes_in_silence(patch, name, where, content, row, column):
    before = read(sound(name), patch)[1]
    try:
        ledger, lines, open_, reading, claims = read(insert(name, where, content, row, column)[0], patch)
    except InputError:
        return
    marks = [
        sheet.mark_at(at, each) for sheet in ledger.sheets for at in sheet.rows for each in sheet.filled(at)
    ]
    assert all(mark and str(mark.reason) for mark in marks)
    assert {mark.subject for mark in marks if mark.role == "questioned"} <= {"", *ledger.asked}
    assert lines == before or open_ or not adds_up(reading, claims)


@settings(max_examples=80, deadline=None)
@given(
    st.sampled_from(SOUND),
    WHERE,
    st.lists(STRANGE, min_size=2, max_size=4).map(" ".join),
    st.integers(0, 30),
    st.integers(0, 12),
)
def test_unknown_words_are_asked_about_unless_they_are_a_title(patch, name, where, content, row, column):
    sheets, at = insert(name, where, content, row, column)
    ledger, _, open_, _, _ = read(sheets, patch)
    if not open_:
        assert where in ("row", "cell")
        assert at[1] < min(ledger.sheets[0].starts) or at[1] in ledger.sheets[0].grid.looks.margins
        assert "a title" in str(ledger.sheets[0].mark_at(*at[1:]).reason)


@settings(max_examples=60, deadline=None)
@given(
    st.sampled_from(SOUND),
    WHERE,
    st.integers(300_000, 900_000),
    KNOWN,
    st.integers(0, 30),
    st.integers(0, 12),
)
def test_a_count_that_no_line_has_is_never_cleared(patch, name, where, count, word, row, column):
    assert read(insert(name, where, f"{count} {word}", row, column)[0], patch)[2]


HEADERS = st.sampled_from(
    ["Stal", "Factor", "kg NH3", "Vergund", "Beoogd", "Situatie", "Aantal vergund", "Code nieuw", "Geur", ""]
)
CELLS = st.sampled_from(
    ["HD5.100", "+ LW4.1", 100.0, 3.0, 0.0, "", "-", "vervalt", "Totaal", "Stal 1", "vergund", "idem", "xqz"]
)


@settings(max_examples=150, deadline=None)
@given(
    st.lists(HEADERS, max_size=4).flatmap(lambda more: st.permutations(["Code", "Aantal", *more])),
    st.lists(st.lists(CELLS, max_size=7), max_size=5),
)
@example(
    ["Aantal", "Code", "Aantal vergund", "Code vergund", "Stal"],
    [["xqz", "", 3.0, "HD5.100"], [3.0, "HD5.100"]],
)
def test_any_grid_is_refused_or_has_a_role_for_every_cell(patch, header, rows):
    with suppress(InputError):
        grid = Grid(iter(()), "Blad1")
        (sheet,) = read([(list(enumerate([list(header), *rows], start=1)), grid)], patch)[0].sheets
        assert all(sheet.mark_at(at, column) for at in sheet.rows for column in sheet.filled(at))

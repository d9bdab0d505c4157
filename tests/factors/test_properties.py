"""Any scenario or table gives either a finite, balanced result or a clear error."""

import csv
import io
import json
import tomllib
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st
from support import ACID, CASES, EXAMPLES, METAL, PIGS, PROTEIN, SCRUBBER, SLOPED, case, text

from stalfactor import paths
from stalfactor.cli import main
from stalfactor.errors import InputError
from stalfactor.language import Language
from stalfactor.measurements import timestamps
from stalfactor.messages import msg
from stalfactor.reports.formats.sheets import Field, Sheet, to_csv
from stalfactor.tables import cells, number_columns
from stalfactor.tables.columns import Column
from stalfactor.tables.table_reader import read_table

ODD_VALUES = st.sampled_from(
    [0, -1, 1e-6, 1e-300, 1e9, 1e300, float("inf"), "", "x", True, [], [1, 2], {}, None]
)
ODD_CELLS = st.text(max_size=6) | st.sampled_from(
    ["", "-", "0", "-1", "1e999", "1e11", "1,5", "2.400", "31-02-2020", "=1+1", '"', "NaN"]
)


def outcome(*arguments):
    """The JSON of a command, which cannot hold NaN; or None if it names the file that it refuses."""
    ended = CliRunner().invoke(main, [*map(str, arguments), "--json"], catch_exceptions=False)
    if ended.exit_code == 2:
        assert ended.stderr.startswith(f"Error: {arguments[1]}: "), ended.stderr
        assert "balance" not in ended.stderr
        return None
    return json.loads(ended.stdout)


@st.composite
def changed_case(draw, name):
    leaves = list(paths.leaves(tomllib.loads((CASES / f"{name}.toml").read_text("utf-8"))))
    changes = {}
    for path, value in draw(st.lists(st.sampled_from(leaves), min_size=1, max_size=4)):
        odd = not isinstance(value, int | float) or draw(st.integers(0, 5)) == 5
        changes[paths.spell(path)] = draw(ODD_VALUES) if odd else type(value)(value * draw(st.floats(0, 3)))
    return changes


@pytest.mark.parametrize("name", [*PIGS, "sloped_walls"])
@given(data=st.data())
def test_any_scenario(name, data):
    measures = data.draw(st.lists(st.sampled_from([PROTEIN, ACID, METAL, SLOPED, SCRUBBER]), max_size=2))
    if found := outcome("run", case(name, data.draw(changed_case(name)), measure=measures), "--draws", 3):
        n = found["nitrogen"]
        assert min(*n.values(), *found["sources"].values()) >= -1e-9
        assert n["intake_kg"] == pytest.approx(n["retained_kg"] + n["emitted_kg"] + n["slurry_kg"], abs=1e-7)


@given(changed_case("slurry_fattening"))
def test_any_slurry_file(changes):
    if found := outcome("slurry", case("slurry_fattening", changes)):
        assert min(found["volume_l"], found["n_air_kg"], found["n_slurry_kg"], found["dry_matter_kg"]) >= 0
        assert found["n_excreted_kg"] == pytest.approx(found["n_air_kg"] + found["n_slurry_kg"])


@given(changed_case("veal_white"))
def test_any_derivation(changes):
    if found := outcome("derive", case("veal_white", changes)):
        assert found["factor"] == pytest.approx(sum(found["sources"].values()))


@pytest.mark.parametrize(
    ("command", "source", "options"),
    [
        ("check", CASES / "claims.csv", []),
        ("tan", EXAMPLES / "tan_records.csv", []),
        ("measure", EXAMPLES / "reference_days.csv", ["--category", "fattening_pigs", "--places", 96]),
    ],
    ids=["check", "tan", "measure"],
)
@given(changes=st.lists(st.tuples(st.integers(1, 5), st.integers(0, 7), ODD_CELLS), min_size=1, max_size=4))
def test_any_table(command, source, options, changes):
    rows = [line.split(",") for line in source.read_text("utf-8").splitlines()]
    for row, column, cell in changes:
        rows[row][column] = '"' + cell.replace('"', '""') + '"'
    found = outcome(command, text("table.csv", "\n".join(map(",".join, rows))), *options)
    if found and command == "check":
        assert len(found["rows"]) == 5
        assert (found["total_kg"] or 0) == pytest.approx(sum(row["total_kg"] or 0 for row in found["rows"]))


@given(st.binary(max_size=200), st.sampled_from(["run a.toml", "check a.csv", "check a.gml", "verify a.pdf"]))
def test_any_bytes(content, command):
    Path(command.split()[1]).write_bytes(content)
    assert outcome(*command.split()) is None


@given(st.decimals(-(10**9), 10**9, places=2))
def test_a_number_reads_the_same_in_dutch_and_english(number):
    english = f"{number:,f}"
    assert (
        cells.as_number(english)
        == cells.as_number(english.translate(str.maketrans(".,", ",.")))
        == Decimal(number)
    )


@given(st.lists(st.text(), min_size=2, max_size=2), st.booleans())
def test_any_text_comes_back_from_a_csv_and_is_no_formula(row, dutch):
    written = to_csv(Sheet(msg("Days"), [Field("a", "a"), Field("b", "b")], [row]), Language("en"), dutch)
    _, found = csv.reader(
        io.StringIO(written.decode("utf-8-sig"), newline=""), delimiter=";" if dutch else ","
    )
    for cell, original in zip(found, row, strict=True):
        assert cell in (original, f"'{original}")
        assert not cell.startswith(("=", "+", "-", "@"))


NUMBERS = [
    "1",
    "-2.5",
    "2,5",
    "1.250",
    "1,250",
    "0.125",
    "1.234,5",
    "1e3",
    "",
    "---",
    " 7 ",
    "1_0",
    "٣",
]
MOMENTS = [
    "2025-01-02 03:04",
    "2025-01-02T03:04:05",
    "2-1-2025 24:00",
    "1/13/2025 1:05 PM",
    "3 OKT 2025",
    "45000",
    "",
    "x",
]


@pytest.mark.parametrize(
    ("kind", "choices", "fast"),
    [("number", NUMBERS, number_columns.numbers), ("moment", MOMENTS, timestamps.moments)],
    ids=["number", "moment"],
)
@given(data=st.data())
def test_long_columns_are_read_as_short_ones_are(kind, choices, fast, data):
    column = data.draw(st.lists(st.sampled_from(choices), min_size=1, max_size=4))
    table = read_table(
        text("log.csv", "a;b\n" + "".join(f"{cell};1\n" for cell in column)), [Column("a", kind), Column("b")]
    )
    try:
        expected = table.values("a")
    except InputError as error:
        with pytest.raises(InputError) as raised:
            fast(table, "a")
        assert str(raised.value) == str(error)
    else:
        if kind == "moment":
            expected = [each and (each - datetime(1970, 1, 1)).total_seconds() for each in expected]
        np.testing.assert_array_equal(fast(table, "a"), np.array(expected, float))

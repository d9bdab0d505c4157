"""The legal lists and their rules."""

from decimal import Decimal
from pathlib import Path

import pytest
from support import as_json, cli, edit

from stalfactor.evidence.published_figures import scrubber_rows
from stalfactor.inputs.list_files import read_lists
from stalfactor.law.codes import is_under
from stalfactor.law.listed_factors import listed_factor
from stalfactor.law.lookup import Law


@pytest.mark.parametrize(
    ("codes", "factor"),
    [
        ("D 3.100", "3.0"),
        ("d3.100", "3.0"),
        (" d 3,100 ", "3.0"),
        ("hd5.100 + lw2.5", "0.15"),
        ("HD5.14 + LW4.1", "0.135"),  # 0.3 × 3.0 × 0.15
        ("HD5.100 + AV100.1 + LW1.1", "0.639"),  # 3.0 × 0.71 × 0.3
        ("HD5.14 + AV100.1 + LW1.1", "0.1917"),  # the floor comes before both
        ("D 3.2.7.2.1 + D 3.2.17", "0.225"),
        ("D 3.2.17 + D 3.2.7.2.1", "0.225"),
        ("D 1.2.100 + D 1.2.18", "1.3"),  # listed, where the rule gives 1.245
        ("D 3.100 + PAS 2015.02-01", "1.8"),
        ("D 3.100 + PAS 2015.01-01 + PAS 2015.05-01", "1.95"),  # 32.8% becomes 35%
        ("D 1.1.100 + PAS 2015.03-01 + PAS 2015.04-01", "0.3795"),  # 100 − 7.56 − 48.6 = 43.84% becomes 45%
    ],
)
def test_arithmetic(codes, factor):
    assert listed_factor(Law(read_lists()), codes).factor_kg == Decimal(factor)


def test_the_scrubber_rows_of_2015_follow_from_their_percentages():
    rows = list(scrubber_rows(read_lists(families=["rav"])[0]))
    exceptions = {row.label: (row.computed, row.published) for row in rows if not row.matches}
    assert len(rows) == 116
    assert exceptions == dict.fromkeys(
        ("D 1.2.17.1", "D 1.2.17.3", "D 1.2.17.4", "D 1.2.17.5", "D 1.2.18"), (1.245, 1.3)
    )


def test_codes_nest_by_their_parts():
    assert is_under("HD5.1", "HD")
    assert is_under("D 3.2.1", "d3.2")
    assert not is_under("HD5.10", "HD5.1")


@pytest.mark.parametrize(
    ("words", "code"),
    [
        (["d3.100"], "D 3.100"),
        (["BWL", "2004.05"], "D 3.2.7.2.1"),
        (["schuine", "putwanden", "vleesvarkens"], "HD5.9.1.2"),
    ],
)
def test_list_finds_codes_system_numbers_and_words(words, code):
    entries = {entry["code"]: entry for entry in as_json("list", *words)["entries"]}
    assert "unofficial copy" in entries[code]["list"]


def test_list_shows_the_mapping_and_what_is_built_in():
    assert as_json("list", "D 3.100")["mapping"][0]["new_housing"] == ["HD5.100"]
    assert "unofficial" in cli("list", "--mapping").stdout
    assert {each["name"] for each in as_json("list")["editions"]} >= {"2014-veal", "2026"}
    assert as_json("list", "nothing-like-it", status=1)["entries"] == []


def test_a_newer_list_needs_no_code():
    cli("init", "lists", "--name", "new")
    folder = Path("new/omgevingsregeling")
    edit(folder / "housing.csv", "HD5.100,HD5,3.0", "HD5.100,HD5,3.4")
    edit(folder / "list.toml", "date = 2026-05", "date = 2027-01")
    row = as_json("check", "--code", "HD5.100", "--places", 1, "--claimed", 3, "--lists", folder, status=1)[
        "rows"
    ][0]
    assert (row["factor"], row["verdict"]) == (3.4, "not_supported")
    assert "2027-01" in row["list"]

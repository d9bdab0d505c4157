"""The built-in editions, their files, and the yearly routine."""

import json
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from pytest import approx
from support import PIGS, PROTEIN, as_json, cli, edit, four_houses, refusal, rows_of, toml

import stalfactor
from stalfactor.rounding import to_decimals, to_significant

TABLE_6 = {
    "A4.1": ("0.3", "0.4"),
    "A4.2": ("0.9", "1.1"),
    "A4.3": ("0.9", "1.1"),
    "A4.4": ("0.2", "0.2"),
    "A4.5.1": ("0.5", "0.6"),
    "A4.5.2": ("0.9", "1.1"),
    "A4.5.3": ("0.5", "0.6"),
    "A4.5.4": ("0.5", "0.6"),
    "A4.5.5": ("0.5", "0.6"),
    "A4.5.6": ("0.3", "0.4"),
    "A4.6": ("0.6", "0.7"),
    "A4.7": (None, "2.7"),
    "A4.100": ("3.1", "3.7"),
}


def test_table_6_of_groenestein_2014_cell_for_cell():
    cli("build", "2014-veal", "--no-pdf")
    rows = json.loads(Path("output/2014-veal/factors.json").read_text())["rows"]
    found = {(row["code"].replace(" ", ""), row["category"]): row["rounded"] for row in rows}
    cells = {
        (code, name): cell
        for code, pair in TABLE_6.items()
        for name, cell in zip(("white_veal", "rose_veal"), pair, strict=True)
        if cell
    }
    assert found == cells
    assert len(rows) == 25


def test_rounding_is_decimal_and_half_up():
    assert [str(to_decimals(value, 1)) for value in (0.25, 0.35, 3.5 * (1 - 0.9))] == ["0.3", "0.4", "0.4"]
    assert [str(to_significant(value, 2)) for value in (0.0345, 0.995, 3)] == ["0.035", "1.0", "3.0"]


def test_the_default_edition():
    rows = stalfactor.factor_table(draws=0).set_index("id")
    assert len(rows) >= 50
    assert set(rows.basis) == {"modelled", "derived", "declared_efficiency", "lower_bound", "indicative"}
    for category in PIGS:
        assert {70, 85, 90, 95} <= set(rows[rows.category == category].reduction_pct.round())
    assert set(
        rows[rows.category.isin(["young_stock", "suckler_cows", "beef_cattle", "lactating_sows"])].basis
    ) == {"indicative"}
    shown = ["rav_code", "omgevingsregeling_code", "listed_factor", "rounded"]
    assert list(rows.loc["fattening-reference", shown]) == ["D 3.100", "HD5.100", 3.0, "2.7"]
    assert rows.method["farrowing-reference"] == "slurry_model"
    assert rows.factor["suckler-cows"] == approx(13 * 85 / 112)


def anchored_on(campaign, parameters):
    rows = [
        {"id": "measured", "campaign": campaign},
        {"id": "protein", "scenario": "fattening_pigs", "measure": [PROTEIN], "anchor": "measured"},
    ]
    edition = toml("anchored.toml", parameters=parameters, row=rows)
    return stalfactor.factor_table(edition, draws=0).set_index("id")


def test_four_measured_houses_anchor_a_modelled_row():
    rows = anchored_on(four_houses(), "wlr-2018")
    assert rows.anchored_factor["protein"] == approx(rows.factor["measured"] * (1 - 0.297), rel=0.001)


def test_a_weighed_row_carries_the_interval_of_its_measured_anchor():
    rows = anchored_on(four_houses(), "field-2026")
    low, high = rows["interval.factor"]["measured"]
    assert rows["weighed.factor"]["protein"] == approx(rows.factor["measured"] * (1 - 0.232), rel=0.001)
    assert rows.recommended_interval["protein"] == approx([low * (1 - 0.349), high * (1 - 0.094)], rel=0.002)


def test_one_house_anchors_nothing():
    rows = anchored_on("VV1", "wlr-2018")
    assert rows.anchored_factor["protein"] == approx(3 * (1 - 0.297), rel=0.001)
    assert "give no level" in rows.warnings["protein"][0]


def test_the_workbook_has_numbers_and_units_and_the_report_decimal_commas():
    cli("build", "2014-veal", "--no-pdf", "--out", "b", "--dutch-csv")
    header, first, *_ = openpyxl.load_workbook("b/factors.xlsx").active.values
    assert dict(zip(header, first, strict=True))["Modelfactor (kg NH₃/plaats/jaar)"] == approx(
        0.30743, rel=1e-4
    )
    assert ";0,3074" in Path("b/factors.csv").read_text("utf-8-sig")
    html = Path("b/report.html").read_text("utf-8")
    assert ">3,1<" in html
    assert "niet de wettelijke lijst" in html


def adds_up(row):
    assert sum(cause["effect"] for cause in row["causes"]) == approx(row["new"] - row["old"], abs=1e-9)
    if row["new_anchored"]:
        whole = row["new_anchored"] - row["old_anchored"]
        assert sum(cause["anchored_effect"] for cause in row["causes"]) == approx(whole, abs=1e-9)
    return [cause["input"] for cause in row["causes"]]


def test_the_yearly_routine():
    cli("build", "--no-pdf", "--draws", 0)
    cli("init", "2026", "--name", "2027")
    assert as_json("diff", "output/2026", "2027")["rows"] == []

    edit("2027/cattle.csv", "2014,white_veal", "2027,dairy_cows,75,,,Made up\n2014,white_veal")
    edit("2027/fattening_pigs.toml", "crude_protein_g_kg = 155", "crude_protein_g_kg = 150")
    edit("2027/edition.toml", 'id = "beef-cattle"', 'id = "beef"')
    cli("build", "2027", "--no-pdf", "--draws", 0)
    found = as_json("diff", "output/2026", "output/2027", "--out", "changes.xlsx", "--report", "changes.pdf")

    rows = {row["id"]: row for row in found["rows"]}
    assert (rows.pop("beef")["status"], rows.pop("beef-cattle")["status"]) == ("added", "removed")
    assert {row["category"] for row in rows.values()} == {"fattening_pigs", "white_veal", "rose_veal"}
    for row in rows.values():
        first = (
            "scenario.diet[2].crude_protein_g_kg" if row["new_anchored"] else "derivation.reference.tan_kg"
        )
        assert adds_up(row)[0] == first
        assert row["new"] < row["old"]
    assert rows["white-veal-reference"]["new"] == approx(1.2090 * 71.4 / 75 + 1.8653, abs=1e-4)
    built = {row["id"]: float(row["factor"]) for row in rows_of("output/2027/factors.csv")}
    assert rows["fattening-reference"]["new"] == built["fattening-reference"]
    assert openpyxl.load_workbook("changes.xlsx").sheetnames[0] == "Oorzaken"
    cli("verify", "changes.pdf")

    cli("init", "2027", "--name", "2028")
    assert as_json("diff", "2027", "2028")["rows"] == []


def test_several_causes_add_up():
    toml("house.toml", extends="fattening_pigs", round={"water_kg": 600}, climate={"temperature_c": 21})
    toml(
        "set.toml",
        name="own",
        extends="wlr-2018",
        values={"emission": {"top_layer_share": {"value": 0.7, "assumed": True}}},
    )
    old = toml("old.toml", row=[{"id": "a", "scenario": "fattening_pigs"}])
    new = toml(
        "new.toml", parameters="set.toml", row=[{"id": "a", "scenario": "house.toml", "measure": [PROTEIN]}]
    )
    assert adds_up(as_json("diff", old, new)["rows"][0]) == [
        "scenario.round.water_kg",
        "scenario.climate.temperature_c",
        "scenario.measure",
        "parameters.emission.top_layer_share",
    ]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"row": [{"id": "a", "derivation": "white_veal"}] * 2}, "used twice"),
        ({"row": [{"id": "a"}]}, "exactly one of"),
        ({"row": [{"id": "a", "derivation": "white_veal", "rav": "Z 9"}]}, "row[1], rav"),
        ({"row": [{"id": "a", "scenario": "fattening_pigs", "anchor": "b"}]}, "not a measured row"),
        ({"extends": "2026", "name": "2026", "seed": 2}, "released edition"),
    ],
)
def test_a_bad_edition(keys, words):
    assert words in refusal("build", toml("edition.toml", **keys))
    assert not Path("output").exists()


def test_init_gives_a_scenario_that_runs_and_overwrites_nothing():
    cli("init", "weaned_piglets", "--name", "mine")
    edit(
        "mine.toml",
        '# [[measure]]\n# kind = "air_scrubber"\n# removal_pct',
        '[[measure]]\nkind = "air_scrubber"\nremoval_pct',
    )
    assert "already exists" in refusal("init", "weaned_piglets", "--name", "mine")
    assert Decimal(as_json("run", "mine.toml", "--draws", 0)["recommended"]) == Decimal("0.21")

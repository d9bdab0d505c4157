"""What `diff` says of the factors that two editions print differently."""

import json
import shutil
from pathlib import Path

import openpyxl
import pypdf
import pytest
from editions.test_annex import LAW, NEW, ROWS, decision, small
from pytest import approx
from support import TABLES, as_json, cli, edit, toml

from stalfactor.audit import printed_lines
from stalfactor.schemas.manifest import sha256

VEAL = ROWS[2:]
DECISIONS = [decision("HD5.100", 2.7, "<b>Leaner</b> feed."), decision("HA1.100", 12)]
LIST = "omgevingsregeling-2026-05"


def edition(name, *more, rows=VEAL, **keys):
    return Path(small(*more, rows=rows, **keys)).rename(f"{name}.toml")


def moves(found, what="systems"):
    key = "code" if what == "systems" else "id"
    return {each[key]: (each["old"], each["new"], each["cause"]) for each in found[f"moved_{what}"]["moves"]}


def own_list():
    return shutil.copytree(TABLES / "lists" / LIST, "own")


def test_a_decision_on_a_reference_is_the_whole_cause_of_each_row_that_rests_on_it():
    rows = [*ROWS[1:], {"id": "measured", "campaign": "VV1"}]
    found = as_json("diff", edition("old", rows=rows), edition("new", NEW, rows=rows, decision=DECISIONS))
    systems = moves(found)
    assert systems["HD5.100"] == ("3.0", "2.7", "decision")
    assert systems["HD5.6"] == ("1.2", "1.1", "reference")
    assert systems["HD5.9.1.2"] == ("2.0", "1.8", "reference")
    assert systems["HD5.15"] == (None, "2.4", "new_code")
    assert {cause for *_, cause in moves(found, "rows").values()} == {"reference"}
    for row in found["rows"]:
        if row["old_recommended"]:
            whole = row["new_recommended"] - row["old_recommended"]
            assert [each["recommended_effect"] for each in row["causes"]] == approx([whole])


def test_45_rescaled_systems_are_told_on_one_page_that_verifies():
    old, new = edition("old"), edition("new", decision=DECISIONS)
    found = as_json("diff", old, new, "--report", "note.pdf", "--out", "note.xlsx", "--lang", "en")
    systems = moves(found)
    assert found["moved_systems"]["by_cause"]["reference"] == len(systems) - 2 > 45
    first, second = (page.extract_text() for page in pypdf.PdfReader("note.pdf").pages[:2])
    assert all(word in first for word in [*systems, "<b>Leaner</b> feed.", "Rosé veal"])
    assert "Every system that moves" in second
    cli("verify", "note.pdf")
    sheet = openpyxl.load_workbook("note.xlsx")["Moved systems"]
    assert {(line[1], line[4]) for line in list(sheet.values)[1:]} == {
        (code, float(factor)) for code, (_, factor, _) in systems.items()
    }


def test_systems_that_do_not_fit_on_the_first_page_follow_it_and_all_are_read_back():
    new = edition("new", decision=[decision(each["code"], 0.123) for each in LAW])
    found = as_json("diff", edition("old"), new, "--report", "note.html", "--lang", "en")
    blocks, text = printed_lines.collect(Path("note.html").read_text("utf-8"))
    assert "not all fit on this page" in text
    assert printed_lines.unmarked(Path("note.html").read_text("utf-8")) == []

    def faults():
        return len(printed_lines.read_back(blocks, printed_lines.essence(text), found, "en").faults)

    assert faults() == 0
    found["moved_systems"]["moves"][0]["new"] = "1.6"
    assert faults() == 2
    found["moved_systems"]["moves"][-1]["new"] = "1.6"
    assert faults() == 3


def test_an_edition_without_an_annex_is_compared_by_its_list():
    old = toml("old.toml", row=ROWS[1:2], parameters="field-2026-3", lists=["omgevingsregeling-2025-07"])
    new = edition("new", rows=ROWS[1:2])
    cli("build", old, "--no-pdf", "--draws", 0, "--out", "built")
    expected = {"HA1.34": ("8.3", "8", "list"), "HD5.9.1.2": ("1.0", "2.0", "evidence")}
    assert moves(as_json("diff", "built", new)) == expected
    shown = " ".join(cli("diff", new, old, "--lang", "nl").stdout.split())
    assert shown.startswith("Systemen met een andere factor: 2 van 233. Editie old heeft geen bijlage")
    assert "lijst is gewijzigd (1) HA1.34 8 8,3" in shown
    assert "HD5.9.1.2 2,0 1,0" in shown


def test_the_date_and_the_source_of_a_list_are_no_cause():
    edit(f"{own_list()}/list.toml", "date = 2026", "date = 2027")
    old, new = edition("old"), edition("new", annex="own")
    found = as_json("diff", old, new)
    assert found["rows"] == found["moved_systems"]["moves"] == []
    edit("own/housing.csv", "HA1.3,HA1,9.2", "HA1.3,HA1,9.1")
    edit("own/housing.csv", "HA1.4,HA1", "HA1.99,HA1")
    assert moves(as_json("diff", old, new)) == {
        "HA1.3": ("9.2", "9.1", "list"),
        "HA1.99": (None, "10.2", "new_code"),
        "HA1.4": ("10.2", None, "removed_code"),
    }


@pytest.mark.parametrize(
    ("row", "keys", "cause"),
    [
        ({"measure": [*ROWS[1]["measure"], {"kind": "low_protein", "reduction_g_kg": 10}]}, {}, "inputs"),
        ({}, {"rounding": {"decimals": 2}}, "rounding"),
    ],
    ids=["inputs", "rounding"],
)
def test_a_replaced_factor_moves_for_the_cause_of_its_row(row, keys, cause):
    old = edition("old", rows=[ROWS[1]])
    found = as_json("diff", old, edition("new", rows=[ROWS[1] | row], **keys))
    assert moves(found)["HD5.9.1.2"] == moves(found, "rows")["sloped"]
    assert moves(found)["HD5.9.1.2"][2] == cause


def test_a_row_that_is_printed_as_it_was_does_not_move_and_one_that_is_withdrawn_does():
    rows = [ROWS[2], ROWS[-1]]
    old, new = (
        toml("old.toml", row=rows),
        toml("new.toml", row=[rows[0] | {"rav": "A 4.100"}, rows[1]], parameters="field-2026"),
    )
    found = as_json("diff", old, new)
    assert (found["counts"]["changed"], found["same_as_printed"], found["moved_systems"]) == (2, 1, None)
    assert moves(found, "rows") == {"suckler": ("9.9", None, "not_recommended")}
    assert moves(as_json("diff", new, old), "rows") == {"suckler": (None, "9.9", "recommended_again")}


def test_a_build_is_compared_as_it_was_stored():
    cli("build", old := edition("old"), "--no-pdf", "--out", "built")
    results, manifest = Path("built/factors.json"), Path("built/manifest.json")
    before, data = sha256(results.read_bytes()), json.loads(results.read_bytes())
    data["annex"][0]["proposed"], data["rows"][0]["recommended"] = "5.5", "3.3"
    results.write_text(json.dumps(data))
    edit(manifest, before, sha256(results.read_bytes()))
    found = as_json("diff", "built", old)
    assert moves(found) == {"HA1.1": ("5.5", "5.7", "program")}
    assert moves(found, "rows") == {"white": ("3.3", "3.1", "program")}

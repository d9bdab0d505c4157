"""Files as users save them give the clean file's result."""

import datetime as dt
import zipfile
from pathlib import Path

import openpyxl
import pytest
from support import as_json, case, refusal, text

from stalfactor import limits
from stalfactor.inputs.list_files import read_lists
from stalfactor.tables.columns import Column
from stalfactor.tables.grids import TableOptions
from stalfactor.tables.table_reader import read_table

CLEAN = """id,housing_code,techniques,places,claimed_factor,built,ippc
é1,HD5.100,LW2.5,2400,0.15,2020-01-02,yes
2,D 3.100,,80,3.5,2015-07-03,no
"""
DUTCH = """Nr;Stalcode;Technieken;Dierplaatsen;Opgegeven factor;Bouwdatum;IPPC\r
é1;HD5.100;LW2.5;2.400;0,15;02-01-2020;ja\r
2;D 3.100;n.g.;80;3,5;3-7-2015;Nee\r
"""
VARIANTS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without mark": CLEAN.encode("utf-16-le"),
    "dutch": DUTCH.encode("cp1252"),
    "sep line": f"sep=;\r\n{DUTCH}".encode(),
    "dashes": DUTCH.replace("n.g.", "---").encode(),
    "excel dates": DUTCH.replace("02-01-2020", "43832").replace("3-7-2015", "3 juli 2015").encode(),
    "title and empty rows": ("Aanvraag 2026;;\n\n" + DUTCH.replace("\r\n", "\r\n;;;\r\n")).encode(),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()).encode(),
    "case and spaces": CLEAN.replace("housing_code", "HOUSING CODE").replace(",", " , ").encode(),
    "thousands": CLEAN.replace("2400", '"2,400"').encode(),
    "repeated header": CLEAN.replace("\n2,", f"\n{CLEAN.splitlines()[0]}\n2,").encode(),
}


def verdicts(path, *options):
    return as_json("check", path, *options)["rows"]


@pytest.mark.parametrize("name", VARIANTS)
def test_text_files(name):
    Path("saved.csv").write_bytes(VARIANTS[name])
    expected = verdicts(text("clean.csv", CLEAN))
    assert verdicts("saved.csv") == expected
    assert [(row["total_kg"], row["maximum"]) for row in expected] == [(360, 1.1), (240, 1.5)]


def test_a_workbook_with_text_numbers_on_a_later_sheet():
    book = openpyxl.Workbook()
    book.active.append(["Read this first"])
    sheet = book.create_sheet("Opgave")
    for row in (["Aanvraag"], [], DUTCH.split("\r")[0].split(";")):
        sheet.append([None, *row])
    sheet.append([None, "é1", "HD5.100", "LW2.5", "2.400", "0,15", dt.datetime(2020, 1, 2), True])
    sheet.append([None, 2, "D 3.100", "-", 80, 3.5, 42188, "nee"])
    book.save("saved.xlsx")
    assert verdicts("saved.xlsx") == verdicts(text("clean.csv", CLEAN))
    book.copy_worksheet(sheet)
    book.save("saved.xlsx")
    assert [each["code"] for each in as_json("check", "saved.xlsx", status=1)["questions"]] == [
        "situation_unclear"
    ]
    assert len(verdicts("saved.xlsx", "--sheet", "opgave")) == 2


def test_a_doubtful_number_names_the_option_that_settles_it():
    path = text(
        "farm.csv", "category\tfeed_kg_d\tdigestible_protein_g_kg\tgrowth_kg_d\nbiggen\t1,250\t125\t0\n"
    )
    message = refusal("tan", path)
    assert "farm.csv: line 2, feed_kg_d" in message
    assert "--decimal" in message
    assert as_json("tan", path, "--decimal", "comma")["rows"][0]["tan_g_d"] == 25
    columns = [Column("feed_kg_d", "number")]
    assert read_table(path, columns, TableOptions(decimal="point")).values("feed_kg_d") == [1250]


def test_a_misspelt_column_is_not_ignored():
    assert "Did you mean 'ippc'" in refusal("check", text("claims.csv", CLEAN.replace("ippc", "iippc")))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is empty"),
        (b"housing_code,places\n", "no rows"),
        (b"\xd0\xcf\x11\xe0", "not a readable workbook"),
        (b"PK\x03\x04", "damaged"),
        (bytes(range(256)), "encoding"),
        (b'id,housing_code,places,built\n1,"D 3.100,5,2001\n2,D 3.100,5,2001\n3,D 3.100,5,2001\n', "quote"),
    ],
)
def test_unreadable_files(content, words):
    Path("claims.csv").write_bytes(content)
    assert words in refusal("check", "claims.csv")


@pytest.mark.parametrize("limit", ["TABLE_BYTES", "TABLE_COLUMNS", "CLAIM_LINES", "REPORT_LINES"])
def test_limits_on_tables(limit, monkeypatch):
    read_lists()  # the built-in tables are read once, under the usual limits
    monkeypatch.setattr(limits, limit, 5)
    path = text("claims.csv", CLEAN + CLEAN.split("\n", 1)[1] * 50)
    assert "more than the limit of 5 " in refusal("check", path, "--report", "report.html")


@pytest.mark.parametrize("name", ["claims.xlsx", "export.zip"])
def test_an_archive_is_refused_by_its_unzipped_size(name, monkeypatch):
    monkeypatch.setattr(limits, "UNZIPPED_BYTES", 10_000)
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.gml", " " * 100_000)
    assert "bytes unzipped" in refusal("check", name)


def test_limits_on_scenarios():
    assert "nest" in refusal("run", text("deep.toml", "format = 1\na = " + "[" * 5000 + "]" * 5000))
    assert "bytes" in refusal("run", text("long.toml", "#" * (limits.TOML_BYTES + 1)))
    assert "--draws" in refusal("run", case(), "--draws", limits.DRAWS + 1)
    assert "limit" in refusal(
        "sweep", "case.toml", "--vary", "round.feed_kg=1:2:200", "--vary", "round.water_kg=1:2:200"
    )

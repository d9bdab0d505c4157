"""Every workbook that the page offers opens in LibreOffice, and shows there the figures of the page."""

import contextlib
import csv
import io
import re
import shutil
import subprocess
import zipfile
from decimal import Decimal
from pathlib import Path

import pytest
from editions.test_annex import decision, small
from shown_pages import part, shown
from support import EXAMPLES

from stalfactor.jobs.edition_job import edition_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.web import downloads
from stalfactor.web.exchange import Upload, Visit
from stalfactor.web.pages import check_page, claim_page, lists_page, table_page

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice (soffice) is not installed")

APPLICATION = EXAMPLES / "aanvraag.xlsx"
CLAIM = {"housing_code": "HD5.100", "techniques": "LW2.5", "places": "2000", "claimed_factor": "0,15"}
# Commas, quotes, UTF-8, English numbers, each cell as it is shown, and every sheet to a file of its own.
AS_SHOWN = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,true,false,false,-1"


def offered():
    """The pages in Dutch, and their workbooks. A small edition stands in for the built-in ones."""
    sent = (Upload("file", APPLICATION.name, APPLICATION.read_bytes()),)
    books = {
        "check": check_page.page(Visit("nl", {"download": "workbook"}, sent)).body,
        "claim": claim_page.page(Visit("nl", CLAIM | {"download": "workbook"})).body,
        "blank": check_page.page(Visit("nl", {"download": "blank"})).body,
        "lists": lists_page.page(Visit("nl", {"download": "workbook"})).body,
    }
    pages = {"check": shown(check_page.page, {}, APPLICATION, lang="nl")}
    pages["claim"] = shown(claim_page.page, CLAIM, lang="nl")
    job = edition_job(Path(small(decision=[decision("HD5.100", 2.7)])), Options())
    result = compute(job)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(table_page, "_job", lambda _: job)
        patch.setattr(table_page, "_result", lambda _: result)
        patch.setattr(downloads, "makes_pdf", bool)
        books["edition"] = table_page.files("small", "nl", False)["workbook"].body
        with zipfile.ZipFile(io.BytesIO(table_page.files("small", "nl", True)["zip"].body)) as build:
            [books["zip"]] = [build.read(name) for name in build.namelist() if name.endswith(".xlsx")]
        data = table_page.rows("small")
    pages |= {
        view: table_page.edition(Visit("nl", {"view": view}), data).body.decode()
        for view in ("annex", "rows")
    }
    return pages, books


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    """The pages, and for each workbook its sheets as LibreOffice shows them. It is started only once."""
    folder = tmp_path_factory.mktemp("libreoffice")
    with contextlib.chdir(folder):
        pages, books = offered()
    for name, content in books.items():
        (folder / f"{name}.xlsx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        AS_SHOWN,
        *(f"{name}.xlsx" for name in books),
    ]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=600)
    sheets = {name: {} for name in books}
    for path in folder.glob("*-*.csv"):
        name, _, title = path.stem.partition("-")
        with path.open(encoding="utf-8", newline="") as stream:
            sheets[name][title] = list(csv.DictReader(stream))
    return pages, sheets


def cell(row, head):
    """The cell under a head, whatever its unit."""
    return next(text for key, text in row.items() if re.fullmatch(rf"{head}( \(.*\))?", key))


def dutch(text):
    """A figure of a page, as a sheet in English spells it."""
    return text.replace(".", "").replace(",", ".").replace("−", "-").strip("+–")


def test_every_workbook_opens_without_an_error_in_any_cell(opened):
    for name, sheets in opened[1].items():
        assert len(sheets) >= 2, name
        cells = [text for rows in sheets.values() for row in rows for text in row.values()]
        assert not [text for text in cells if re.match(r"#[A-Z#]|Err:", text)], name
    assert opened[1]["zip"].keys() == opened[1]["edition"].keys()
    assert "HD5.100" in opened[1]["blank"]["Opgaven"][0].values()


@pytest.mark.parametrize("name", ["check", "claim"])
def test_an_assessment_has_the_figures_of_its_lines(opened, name):
    page, sheets = opened[0][name], opened[1][name]
    heads = {"Herberekende factor": "Herberekende factor", "Herberekend kg": "Herberekend"}
    for on_page, in_sheet in heads.items():
        figures = re.findall(rf"<dt>{on_page}</dt><dd>(.*?)</dd>", page)
        assert figures
        assert [Decimal(dutch(each)) for each in figures] == [
            Decimal(cell(row, in_sheet)) for row in sheets["Opgaven"]
        ]


def test_an_assessment_has_the_totals_of_the_page(opened):
    page, rows = opened[0]["check"], opened[1]["check"]["Totalen"]
    totals = re.findall(r'<dd class="figure">(.*?)</dd>', page)
    assert len(totals) == 3
    assert [Decimal(dutch(each)) for each in totals] == [
        Decimal(cell(row, "Herberekend")) for row in rows[-3:]
    ]


@pytest.mark.parametrize("name", ["edition", "zip"])
def test_an_edition_has_the_digits_of_its_annex_and_its_rows(opened, name):
    pages, sheets = opened[0], opened[1][name]
    figures = r'id="system-(.*?)".*?Lijst </span>(.*?)</span>.*?Voorstel </span>(.*?)</span>'
    annex = [(code, *map(dutch, own)) for code, *own in re.findall(figures, pages["annex"], re.DOTALL)]
    rows = sheets["Bijlage V, voorstel"]
    assert annex == [
        (row["Code"], cell(row, "Lijstfactor"), cell(row, "Voorgestelde factor")) for row in rows
    ]
    assert len(annex) == 233
    computed = dict(re.findall(r'<tr id="row-(.*?)".*?"n strong"[^>]*>(.*?)<', pages["rows"], re.DOTALL))
    assert {key: dutch(text.replace("geen", "")) for key, text in computed.items()} == {
        next(iter(row.values())): cell(row, "Aanbevolen factor") for row in sheets["Factoren"]
    }


@pytest.mark.parametrize("code", ["HA1.39", "HA3.1", "HD5.100", "HE3.5", "LW1.7", "E 6.8", "PAS 2015.06-01"])
def test_the_lists_keep_factors_deadlines_and_maximum_values(opened, code):
    sheets, page = opened[1]["lists"], shown(lists_page.page, {"q": code}, lang="nl")
    row = next(each for each in sheets["Wettelijke lijsten"] if each["Code"] == code)
    said = part(page, re.search('id="(entry-.*?)"', page)[1])
    [figure] = filter(None, (cell(row, head) for head in ("Lijstfactor", "Reductie", "Opslag op de factor")))
    assert dutch(re.search(r'<b class="n">([\d,]+)', page)[1]) == figure
    deadline = re.search("<dt>Alleen als vergund voor</dt><dd>(.*?)</dd>", page)
    assert row["Alleen als vergund voor"] == (deadline[1] if deadline else "")
    maxima = [each for each in sheets["Maximale emissiewaarden"] if each["Code"] == code]
    assert len(maxima) == len(re.findall("Bal art", said))
    assert bool(maxima) == code.startswith("H")
    for each in maxima:
        where = ", ".join(filter(None, [each["Kolom"] and f"kolom {each['Kolom']}", each["Bron"]]))
        assert f"{cell(each, 'Maximale emissiewaarde').replace('.', ',')}: {each['Stal']} ({where})" in said

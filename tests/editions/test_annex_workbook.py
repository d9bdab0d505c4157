"""The annex in an edition's workbook, and what verify says of it."""

import json
from contextlib import chdir
from pathlib import Path

import openpyxl
import pytest
from support import SLOPED, rows_of
from test_amendment import list_with_descriptions
from test_annex import LAW, NEW, ROWS, decision, small

from stalfactor.audit.build_tables import cell_hashes, check_table
from stalfactor.audit.mismatches import Doubt
from stalfactor.audit.verify import verify
from stalfactor.inputs.stored_results import read_manifest
from stalfactor.jobs.edition_job import edition_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.reports.result_files import write_edition

TECHNIQUE = {
    "id": "walls",
    "scenario": "weaned_piglets",
    "measure": [SLOPED],
    "omgevingsregeling": "HD1.100 + AV1.1",
}
BOOK = "factors.xlsx"


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    with chdir(tmp_path_factory.mktemp("annex")):
        decisions = [decision("HA1.2", "9.50", "=1+1")]
        path = small(NEW, TECHNIQUE, rows=ROWS[:2], annex=list_with_descriptions(), decision=decisions)
        write_edition(Path("b"), compute(edition_job(path, Options(draws=0))), "en", False, False)
        return Path("b").resolve()


def findings(build, change, forged=False):
    """The doubts and the words of verify on a workbook that was saved again. A forger renews its hashes."""
    book = openpyxl.load_workbook(build / BOOK)
    change(book)
    book.save(BOOK)
    content, manifest = Path(BOOK).read_bytes(), read_manifest(build)
    if forged:
        manifest = manifest.changed(cells=cell_hashes(BOOK, content, ","))
    found = list(check_table(BOOK, content, manifest, json.loads((build / "factors.json").read_bytes())))
    return {each.doubt for each in found}, "\n".join(str(each.what) for each in found)


def test_the_annex_comes_first_with_numbers_as_they_are_printed(build):
    book = openpyxl.load_workbook(build / BOOK)
    assert book.sheetnames == ["Annex V, proposed", "Annex VI, compared", "Factors", "About"]
    rows = {row[0].value: row for row in book.active.iter_rows(2)}
    assert [code for code in rows if code != "HD5.15"] == [each["code"] for each in LAW]
    _, description, numbers, listed, proposed, ground, computed, low, high, own, _, odour, dust, _ = (
        cell.value for cell in rows["HD5.9.1.2"]
    )
    assert description == "Tekst van HD5.9 – Tekst van HD5.9.1 – Tekst van HD5.9.1.2"
    assert (numbers, listed, proposed, ground, own) == ("OW 2004.03.V1", 1, 2, "replaced", "sloped")
    assert listed < low < computed < high
    assert (odour, dust, rows["HD5.15"][3].value, rows["HA1.2"][10].value) == (
        17.9,
        153,
        None,
        "Decided: =1+1.",
    )
    formats = [rows[code][4].number_format for code in ("HD5.9.1.2", "HA1.2", "HA1.100")]
    assert formats == ["0.0", "0.00", "General"]
    _, (code, _, housing, listed, computed, low, high, *_) = book.worksheets[1].values
    assert (code, housing, listed) == ("AV1.1", "HD1.100", 40)
    assert low < computed < high
    assert [each["id"] for each in rows_of(build / "factors.csv")] == ["reference", "sloped", "mine", "walls"]


def test_a_build_holds_and_its_figures_still_do_after_saving_again(build):
    assert verify(build).ok
    assert findings(build, lambda book: None) == (set(), "")
    assert findings(build, lambda book: setattr(book.active, "title", "Mine"))[0] == {Doubt.PAGES}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda book: book.active.cell(3, 5, 9.4), "row 'HA1.2', proposed: 9.4 is stored, but 9.50"),
        (lambda book: book.worksheets[1].cell(2, 5, 40), "row 'walls', computed_pct: 40 is stored"),
        (lambda book: book.active.delete_rows(2), "these rows are missing: 'HA1.1'"),
        (lambda book: book.remove(book.active), "the figures of sheet 'Annex V, proposed' are missing"),
    ],
    ids=["factor", "technique", "row", "sheet"],
)
def test_a_changed_annex_is_caught_whatever_the_hashes_say(build, change, words):
    doubts, said = findings(build, change, forged=True)
    assert doubts & {Doubt.FIGURES, Doubt.BOTH}
    assert words in said


def test_a_changed_ground_is_caught(build):
    assert "'Ground' holds other values" in findings(build, lambda book: book.active.cell(2, 6, "decided"))[1]

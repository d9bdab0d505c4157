"""Verification of builds and lone PDFs, and what it must notice."""

import json
import shutil
from pathlib import Path

import openpyxl
import pypdf
import pytest
from pdf_edits import with_attachments
from support import CASES, EXAMPLES, as_json, cli, edit, refusal, text

from stalfactor.reports import html_report


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    cli("build", "2014-veal", "--out", folder, "--draws", 50)
    return folder


@pytest.fixture
def build(built):
    return Path(shutil.copytree(built, "build"))


def mismatches(path):
    found = as_json("verify", path, status=1)
    assert not found["ok"]
    return "\n".join(found["mismatches"])


def test_a_build_and_its_lone_pdf_verify_and_nothing_is_written(build):
    shutil.copy(build / "report.pdf", "lone.pdf")
    before = sorted(Path().rglob("*"))
    assert as_json("verify", build)["mismatches"] == as_json("verify", "lone.pdf")["mismatches"] == []
    assert sorted(Path().rglob("*")) == before


def test_the_pdf_is_pdf_a_3_with_its_inputs_and_library_versions(built):
    reader = pypdf.PdfReader(built / "report.pdf")
    assert reader.xmp_metadata.pdfaid_part == "3"
    assert json.loads(reader.attachments["inputs.json"][0])["job"]["setup"]["seed"] == 1
    assert "numpy" in json.loads(reader.attachments["manifest.json"][0])["libraries"]


def test_a_changed_digit_in_the_csv(build):
    edit(build / "factors.csv", "3.074", "3.075")
    assert "factors.csv: row 'white-A4.100', factor: 3.075" in mismatches(build)


def test_a_changed_cell_in_the_workbook(build):
    book = openpyxl.load_workbook(build / "factors.xlsx")
    book.active["G2"] = 0.2
    book.save(build / "factors.xlsx")
    assert "factors.xlsx: row 'white-A4.1', factor: 0.2" in mismatches(build)
    assert "rij 'white-A4.1', kolom '" in cli("verify", build, "--lang", "nl", status=1).stdout


def test_a_changed_figure_in_the_html(build):
    edit(build / "report.html", ">2,7<", ">2,1<")
    assert "report.html: row 'rose-A4.7'" in mismatches(build)


def test_a_missing_file(build):
    (build / "report.pdf").unlink()
    assert "report.pdf: the file is missing" in mismatches(build)


def test_a_changed_embedded_input_fails_even_with_new_hashes(built):
    assert as_json("verify", with_attachments(built / "report.pdf", lambda files: {}))["ok"]
    changed = with_attachments(
        built / "report.pdf", lambda files: {"inputs.json": files["inputs.json"].replace(b"10.2", b"9.2")}
    )
    assert "results.json: row 'white-A4.100', factor" in mismatches(changed)


def test_a_printed_table_that_disagrees_with_sound_attachments(monkeypatch):
    render = html_report.render
    monkeypatch.setattr(html_report, "render", lambda *job: render(*job).replace(">2,7<", ">2,1<"))
    cli("build", "2014-veal", "--out", "b", "--draws", 0)
    assert "row 'rose-A4.7': the printed line is not the recomputed" in mismatches("b/report.pdf")


def test_a_removed_page(built):
    writer = pypdf.PdfWriter(clone_from=built / "report.pdf")
    writer.remove_page(len(writer.pages) - 1)
    writer.write("short.pdf")
    assert "pages instead of" in mismatches("short.pdf")


def test_damaged_foreign_and_newer_files_get_a_clear_error(build):
    Path("cut.pdf").write_bytes((build / "report.pdf").read_bytes()[:5000])
    writer = pypdf.PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write("foreign.pdf")
    edit(build / "manifest.json", '"format": 1', '"format": 2')
    assert "damaged" in refusal("verify", "cut.pdf")
    assert "no attachments" in refusal("verify", "foreign.pdf")
    assert "not a PDF" in refusal("verify", text("note.pdf", "hello"))
    assert "newer release" in refusal("verify", build)
    assert "no manifest.json" in refusal("verify", ".")


def test_a_manifest_cannot_point_outside_its_folder(build):
    edit(build / "manifest.json", '"factors.csv"', '"../secret.txt"')
    assert "cannot be used" in refusal("verify", build)


@pytest.mark.parametrize(
    ("command", "status"),
    [
        (["run", CASES / "measures.toml", "--draws", 30, "--lang", "en"], 0),
        (["derive", EXAMPLES / "veal.toml"], 0),
        (["slurry", "farrowing_sows"], 0),
        (["slurry", EXAMPLES / "herd.toml"], 0),
        (["check", EXAMPLES / "claims.csv", "--draws", 30], 1),
        (["measure", "BG1", "VV1"], 0),
        (["validate"], 0),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_every_kind_of_report_verifies(command, status):
    cli(*command, "--report", "report.pdf", status=status)
    assert as_json("verify", "report.pdf")["ok"]


def test_a_report_on_the_pig_model_quotes_the_validation():
    cli("run", "fattening_pigs", "--draws", 0, "--report", "report.html")
    assert "VV1 +111%" in Path("report.html").read_text("utf-8")


def test_a_measured_factor_is_explained_from_its_pdf():
    factor = as_json("measure", EXAMPLES / "campaign.toml", "--report", "measured.pdf")["factor"]
    assert as_json("explain", "measured.pdf")["factor"] == factor
    cli("verify", "measured.pdf")

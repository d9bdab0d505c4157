"""What is written: repeatable, never half, and with users' text as text."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pypdf
import pytest
from support import CASES, SCRUBBER, as_json, case, cli, refusal, rows_of, table, text, toml

from stalfactor.jobs.factor_jobs import any_factor_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.reports.formats import pdf_file

HOSTILE = '=SUM(A1)<script>alert("x")</script><img src="file:///nothing.png">{{ 7*7 }} $x^2$ [b]'


def build(*options, status=0, **row):
    edition = toml("small.toml", row=[{"id": "veal", "derivation": "white_veal"} | row])
    return cli("build", edition, "--out", "b", *options, status=status)


def hashes(folder="b"):
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in Path(folder).iterdir()}


def process(*arguments, **environment):
    command = [sys.executable, "-m", "stalfactor", *map(str, arguments)]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, check=True)


def test_the_same_inputs_give_the_same_bytes():
    toml("small.toml", draws=20, row=[{"id": "a", "scenario": "weaned_piglets"}])
    for threads in "12":
        process(
            "build",
            "small.toml",
            "--out",
            threads,
            SOURCE_DATE_EPOCH="1700000000",
            PYTHONHASHSEED=threads,
            OPENBLAS_NUM_THREADS=threads,
        )
    first, second = hashes("1"), hashes("2")
    assert {name for name in first if first[name] != second[name]} <= {"factors.xlsx", "manifest.json"}
    assert "report.pdf" in first


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (PermissionError, 2)])
def test_a_build_that_stops_halfway_leaves_the_earlier_one_whole(error, status, monkeypatch):
    build("--no-pdf")
    before, replace = hashes(), Path.replace

    def failing(source, target):
        if source.name == "new-3":
            raise error
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", failing)
    message = build("--no-pdf", title="Another", status=status).stderr
    assert hashes() == before
    assert ("open in Excel" in message) == (error is PermissionError)


def test_a_build_leaves_other_files_alone():
    Path("b").mkdir()
    text("b/notes.txt", "mine")
    text("b/factors.csv", "mine")
    assert "not overwritten" in build("--no-pdf", status=2).stderr
    Path("b/factors.csv").rename("b/report.pdf")
    build("--no-pdf")
    build("--no-pdf")
    assert Path("b/notes.txt").read_text() == Path("b/report.pdf").read_text() == "mine"


def test_without_pango_the_other_files_are_written(monkeypatch):
    build()
    text("weasyprint.py", "print('A banner'); raise OSError('cannot load library')")
    monkeypatch.syspath_prepend(Path.cwd())
    monkeypatch.delitem(sys.modules, "weasyprint")
    ended = build("--json", title="Another", status=2)
    assert ended.stdout.startswith("{")
    assert all(words in ended.stderr for words in ("apt install", "brew install", "pacman -S"))
    assert "report.pdf" not in hashes()
    assert "report.previous.pdf" in hashes()
    assert as_json("verify", "b")["ok"]


def test_an_input_is_not_overwritten():
    claims = text("claims.csv", (CASES / "claims.csv").read_text())
    assert "one of the inputs" in refusal("check", claims, "--out", claims)
    assert claims.read_text() == (CASES / "claims.csv").read_text()


def test_users_text_stays_text_in_a_build():
    build(id=HOSTILE, title=HOSTILE)
    assert rows_of("b/factors.csv")[0]["title"] == f"'{HOSTILE}"
    cell = openpyxl.load_workbook("b/factors.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == (HOSTILE, "s")
    html = Path("b/report.html").read_text("utf-8")
    assert "<script" not in html
    assert '<img src="file' not in html
    assert "{{ 7*7 }}" in html
    assert "<script>" in "".join(page.extract_text() for page in pypdf.PdfReader("b/report.pdf").pages)
    assert as_json("verify", "b")["ok"]


def test_users_text_stays_text_in_proposals_and_assessments():
    cli("run", case(title=HOSTILE, notes=HOSTILE, author=HOSTILE), "--draws", 0, "--report", "run.html")
    line = dict.fromkeys(("id", "farm", "house", "housing_code", "techniques", "=remark"), HOSTILE) | {
        "places": HOSTILE
    }
    shown = cli("check", table("claims.csv", [line]), "--report", "check.html", "--out", "out.xlsx", status=1)
    assert "[b]" in shown.stdout
    for name in ("run.html", "check.html"):
        html = Path(name).read_text("utf-8")
        assert "&lt;script&gt;" in html
        assert "<script" not in html
    assert all(
        cell.data_type != "f" for sheet in openpyxl.load_workbook("out.xlsx") for row in sheet for cell in row
    )


def test_a_build_with_unprintable_characters_verifies():
    build(id=" a\x00\u202e\r\nb ", title="Calves\x1b \U000f1234", measure=[SCRUBBER])
    assert "Calves [U+F1234]" in "".join(
        page.extract_text() for page in pypdf.PdfReader("b/report.pdf").pages
    )
    assert as_json("verify", "b")["ok"]


def test_rendering_fetches_no_file():
    result = compute(any_factor_job(CASES / "veal_white.toml", Options(draws=0)))
    picture = (
        text("own.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>').resolve().as_uri()
    )
    with pytest.raises(BaseException, match=r"own\.svg"):
        pdf_file.to_pdf(f'<img alt="" src="{picture}">', result, "en")


@pytest.mark.parametrize("encoding", ["cp437", "cp1252", "ascii"])
def test_output_suits_a_windows_console_and_a_pipe(encoding):
    shown = process("explain", "white_veal", PYTHONIOENCODING=encoding).stdout.decode(encoding)
    assert "3.1 kg NH3/place/year" in shown
    assert "?" not in shown
    assert "\x1b" not in shown


def test_published_figures_and_remarks_follow_the_language():
    cli("validate", "--out", "validation.xlsx", "--report", "validation.html")
    figures = [row[:2] for row in openpyxl.load_workbook("validation.xlsx").worksheets[2].values]
    assert ("Dourmad et al. 2003, figuur 6", "140 g/kg eiwit, kg") in figures
    assert "Dourmad et al. 2003, figuur 6: 140 g/kg eiwit, kg" in Path("validation.html").read_text("utf-8")
    for lang, words in (("nl", "naaste dagen"), ("en", "nearest")):
        cli("measure", "DZ1", "--out", f"{lang}.xlsx", "--lang", lang)
        assert words in openpyxl.load_workbook(f"{lang}.xlsx").worksheets[2]["D2"].value

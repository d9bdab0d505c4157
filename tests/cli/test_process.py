"""The command as a process: broken streams and Ctrl-C."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

import pypdf
import pytest
from support import CASES, as_json, rows_of, text

from stalfactor.audit.pdf.page_contents import read_pdf
from stalfactor.audit.pdf.page_order import place
from stalfactor.inputs.stored_results import read_stored
from stalfactor.jobs.factor_jobs import any_factor_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.reports import result_files

CHECK = ("check", "--code", "HD5.100", "--places", "10", "--claimed", "3.0")
posix = pytest.mark.skipif(os.name != "posix", reason="needs the pipes and signals of POSIX")


def started(*arguments, buffered=True, env=None, **streams):
    environment = os.environ | {"PYTHONUNBUFFERED": "" if buffered else "1"} | (env or {})
    command = [sys.executable, "-m", "stalfactor", *arguments]
    return subprocess.run(command, env=environment, text=True, **{"stderr": subprocess.PIPE} | streams)


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@posix
@pytest.mark.parametrize(("flags", "buffered"), [((), True), (("--json",), False)])
def test_a_closed_pipe_does_not_stop_the_files(flags, buffered, closed_pipe):
    ended = started(
        *CHECK, *flags, "--out", "v.csv", "--report", "v.html", stdout=closed_pipe, buffered=buffered
    )
    assert (ended.returncode, "Wrote v.csv\nWrote v.html\n" in ended.stderr) == (0, True)
    assert rows_of("v.csv")[0]["verdict"] == "supported"


@posix
def test_a_finding_keeps_its_status_when_both_streams_are_closed(closed_pipe):
    ended = started(*CHECK[:-1], "1.0", "--out", "v.csv", stdout=closed_pipe, stderr=closed_pipe)
    assert (ended.returncode, rows_of("v.csv")[0]["verdict"]) == (1, "not_supported")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("arguments", [(*CHECK, "--out", "v.csv"), ("--help",), ("completion", "zsh")])
def test_a_full_standard_output_is_an_error_without_a_traceback(arguments):
    with Path("/dev/full").open("w") as full:
        ended = started(*arguments, stdout=full)
    assert ended.returncode == 2
    assert ended.stderr.endswith("Error: standard output could not be written (No space left on device).\n")
    assert Path("v.csv").exists() == ("--out" in arguments)


@posix
@pytest.mark.parametrize("library", ["click", "pydantic"])
@pytest.mark.parametrize(
    "source",
    [
        "signal.raise_signal(signal.SIGINT)",
        "try: signal.raise_signal(signal.SIGINT)\nexcept KeyboardInterrupt: raise ImportError from None",
        "class Lost:\n def __del__(self): signal.raise_signal(signal.SIGINT)\nLost()\n"
        "for _ in range(3000): time.sleep(0.01)\nprint('it goes on')",
    ],
    ids=["plain", "disguised", "lost"],
)
def test_ctrl_c_while_a_library_loads(library, source):
    handled = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    text(f"{library}.py", f"import signal, time\n{source}")
    code = f"{handled}; from stalfactor.__main__ import main; main()"
    ended = subprocess.run(
        [sys.executable, "-c", code, "derive", "white_veal"], capture_output=True, text=True
    )
    assert (ended.returncode, ended.stdout) == (130, "")
    assert ended.stderr in ("", "Interrupted. Earlier output is unchanged.\n")


@pytest.mark.parametrize("lang", ["nl", "en"])
def test_a_pdf_has_the_same_bytes_each_time_and_the_hashes_that_verify_reads(monkeypatch, lang):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    notes = "Aa" * 90 + "\\tafter a tab,  two spaces \\nand a line: שלום עולם " + "word " * 60
    file = text(
        "h.toml", f'format = 1\nextends = "fattening_pigs"\ntitle = "{"Long" * 30}"\nnotes = "{notes}"'
    )
    result = compute(any_factor_job(file if lang == "nl" else CASES / "veal_white.toml", Options(draws=0)))
    Path("r.pdf").write_bytes(result_files.report(result, lang, "pdf"))
    assert result_files.report(result, lang, "pdf") == Path("r.pdf").read_bytes()
    manifest = read_stored(Path("r.pdf")).manifest
    pages = place(read_pdf(Path("r.pdf")).pages, manifest)
    assert [each.layer.plain for each in pages] == [{each} for each in manifest.pages]
    assert [each.layer.meaning for each in pages] == manifest.drawings
    assert [each.numbers for each in pages] == manifest.numbers
    assert {mark.shapes for each in pages for mark in each.letters} == set(manifest.fonts)


def test_a_pdf_has_its_charts_and_sorted_attachments_and_reads_in_order():
    factor = as_json("run", "fattening_pigs", "--draws", 200, "--lang", "en", "--report", "r.pdf")
    reader = pypdf.PdfReader("r.pdf")
    names = reader.root_object["/Names"]["/EmbeddedFiles"]["/Names"][::2]
    assert names == ["inputs.json", "manifest.json", "printed.json", "results.json"]
    assert reader.metadata.title == factor["title"]["en"]
    for each in reader.attachment_list:
        assert (each.size, each.checksum.original_bytes) == (
            len(each.content),
            hashlib.md5(each.content).digest(),
        )
    pages = [" ".join(page.extract_text().split()) for page in reader.pages]
    assert "Day of the round" in " ".join(pages)
    assert pages[0].count(factor["title"]["en"]) == 2  # as the subject and as the system, and in no header
    assert pages[0].index("legal force") > pages[0].index(factor["recommended"])

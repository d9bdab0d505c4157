"""The manual works as it is written."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
import reference_pages
from support import EXAMPLES, ROOT, cli

from stalfactor import limits
from stalfactor.cli import main
from stalfactor.jobs import edition_job
from stalfactor.jobs.results import inputs_json
from stalfactor.reports.formats import pdf_file

PAGES = [ROOT / "README.md", EXAMPLES / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text("utf-8"))


def commands(content):
    return re.findall(r"(?m)^stalfactor .*", content)


RUNNABLE = [
    page for page in PAGES if any(kind == "python" or commands(content) for kind, content in blocks(page))
]


# Each has tests of its own. The one never returns, and the law's files are not in the project.
NOT_RUN = ("stalfactor serve", "stalfactor init lists --from")


TYPESET = {}


@pytest.fixture
def shared_pdfs(monkeypatch):
    """The terminal's language does not change a report, so the same one is typeset once."""
    to_pdf = pdf_file.to_pdf

    def once(html, result, lang):
        key = html, inputs_json(result.job), lang
        return TYPESET.get(key) or TYPESET.setdefault(key, to_pdf(html, result, lang))

    monkeypatch.setattr(pdf_file, "to_pdf", once)


@pytest.fixture
def few_rows(page, monkeypatch):
    """Editions keep their first and last row, one for each derivation, and those that the page names."""
    read_rows, words = edition_job._rows, page.read_text("utf-8")

    def some_rows(*arguments):
        rows = read_rows(*arguments)
        derived = {row.derivation.category: row for row in rows[::-1] if row.derivation}
        kept = {row.id for row in (rows[0], rows[-1], *derived.values())}
        return [row for row in rows if len(rows) < 10 or row.id in kept or row.id in words]

    monkeypatch.setattr(edition_job, "_rows", some_rows)


def arguments_of(line):
    """A command that takes draws gets few."""
    words = shlex.split(line, comments=True)[1:]
    takes_draws = words[0] in ("run", "build", "check") and "--draws" not in words
    return words + ["--draws", 20] * takes_draws


@pytest.mark.usefixtures("few_rows", "shared_pdfs")
@pytest.mark.parametrize("lang", ["en", "nl"])
@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_the_commands_of_a_page(page, lang, monkeypatch):
    """A block of TOML that starts with a file name in a comment is saved under that name, or added to it."""
    if lang == "nl":
        monkeypatch.setenv("STALFACTOR_LANG", lang)
    if page.parent == EXAMPLES:
        shutil.copytree(EXAMPLES, ".", dirs_exist_ok=True)
    for kind, content in blocks(page):
        if named := re.match(r"# (Add to )?(\S+\.toml)\n", content):
            earlier = Path(named[2]).read_text("utf-8") if named[1] else ""
            Path(named[2]).write_text(earlier + content, "utf-8")
        elif kind == "python":
            exec(content, {})
        for line in commands(content):
            if not line.startswith(NOT_RUN):
                cli(*arguments_of(line), status=int("# exits with 1" in line))


def test_every_command_and_example_is_shown():
    shown = {line.split()[1] for page in PAGES for _, content in blocks(page) for line in commands(content)}
    assert set(main.commands) <= shown
    named = " ".join(path.read_text("utf-8") for path in (EXAMPLES / "README.md", *EXAMPLES.glob("*.toml")))
    assert all(path.name in named for path in EXAMPLES.iterdir() if path.suffix != ".md")


def test_links_lead_somewhere():
    links = [
        (page, link) for page in PAGES for link in re.findall(r"\]\(([\w./-]+)", page.read_text("utf-8"))
    ]
    assert {(page.parent / link).resolve() for page, link in links} >= set(PAGES[2:])
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def test_generated_parts_are_current():
    for path, content in reference_pages.pages().items():
        assert path.read_text("utf-8") == content, "Run make docs"


def test_the_readme_repeats_the_validation_correctly():
    readme = " ".join((ROOT / "README.md").read_text("utf-8").split())
    found = reference_pages.validated()
    for key in ("model", "listed"):
        assert f"{found['summary'][key]['mean_relative_error_pct']:.0f}%" in readme
    left_out = found["trial_summary"]["left_out_error_points"]
    assert re.search(rf"({left_out:.0f}|{left_out:.1f}) (percentage )?points", readme)


def test_every_limit_is_stated():
    stated = (ROOT / "docs" / "files.md").read_text("utf-8")
    for name, value in vars(limits).items():
        if name.isupper() and name != "MB":
            assert (
                f"| {value // limits.MB} MB |" if name.endswith("BYTES") else f"| {value:,} |"
            ) in stated, name

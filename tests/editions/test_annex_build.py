"""The build of an edition with an annex: its opening page, its other files, and what verify notices."""

import hashlib
import io
import json
import re
import shutil
import tomllib
import zipfile
from pathlib import Path

import pypdf
import pytest
from pdf_edits import with_attachments
from support import TABLES, as_json, cli, edit, refusal, table, text, toml
from test_annex import ROWS, decision, small

from stalfactor.audit import printed_lines
from stalfactor.inputs.list_files import list_files, read_list_named
from stalfactor.jobs.edition_job import edition_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.reports import html_report
from stalfactor.reports.formats.canvas import Chart
from stalfactor.reports.formats.provenance import now
from stalfactor.reports.formats.typesetting import typeset
from stalfactor.web import downloads
from stalfactor.web.pages import table_page

LAW = read_list_named("omgevingsregeling-2026-05")
SHIPPED = {
    row["id"]: row for row in tomllib.loads((TABLES / "editions" / "2026-3.toml").read_text("utf-8"))["row"]
}


def cattle(dairy=12):
    """An edition on seven systems, in which a decision on dairy moves HA1.2 from 10.2 to 9.4."""
    housing = [each for each in LAW.housing if re.fullmatch(r"HA[13]\.(1|2|100)|HA1\.3", each.code)]
    categories = [each for each in LAW.categories if each.code in ("HA1", "HA3")]
    heading = LAW.headings[0].changed(description="HOOFDCATEGORIE A: RUNDVEE")
    short = LAW.changed(housing=housing, categories=categories, headings=[heading], techniques=[])
    Path("law").mkdir(exist_ok=True)
    for name, content in list_files(short).items():
        Path("law", name).write_bytes(content)
    return small(rows=ROWS[3:4], annex="law", decision=[decision("HA1.100", dairy, "<b>Herd</b> & feed")])


def without_annex():
    return toml("plain.toml", row=ROWS[3:4], draws=0)


def html_of(path, lang="en"):
    result = compute(edition_job(Path(path), Options(draws=0)))
    return html_report.render(result, lang), result.plain()


def words(html):
    return " ".join(re.sub(r"<[^>]*>", " ", re.sub(r"</?span[^>]*>", "", html)).split())


def front(html):
    return html[: html.index("</section>")]


def contents(folder):
    return {each.as_posix(): each.is_file() and each.read_bytes() for each in Path(folder).rglob("*")}


def mismatches(path):
    return "\n".join(as_json("verify", path, status=1)["mismatches"])


def rehashed(folder):
    manifest = json.loads((folder / "manifest.json").read_bytes())
    manifest["files"] = {
        name: hashlib.sha256((folder / name).read_bytes()).hexdigest() for name in manifest["files"]
    }
    (folder / "manifest.json").write_text(json.dumps(manifest))
    return folder


@pytest.fixture(scope="module", autouse=True)
def without_charts():
    """Drawing takes longer than all the rest."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Chart, "address", "")
        yield


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("annex")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        said = cli("build", cattle(), "--out", "build", "--no-pdf", "--lang", "en").stdout
        cli("build", cattle(), "--out", "whole", "--lang", "en")
    return folder, said


@pytest.fixture
def build(built):
    return Path(shutil.copytree(built[0] / "build", "build"))


def test_the_terminal_leads_with_the_grounds_and_what_moves(built):
    said = built[1]
    assert said.startswith("Ground")
    assert re.search(r"HA1\.2 .* 10\.2 +9\.4 +rescaled", said[: said.index("Recommended")])
    assert "!" not in said


def test_the_pdf_opens_with_one_page_and_verifies_alone(built):
    shutil.copy(built[0] / "whole" / "report.pdf", "lone.pdf")
    first, second = (" ".join(page.extract_text().split()) for page in pypdf.PdfReader("lone.pdf").pages[:2])
    assert "<b>Herd</b> & feed" in first
    assert "Rescaled with this reference (3): HA1.1, HA1.2, HA1.3" in first
    assert "annex VI are carried" in first
    assert re.search(r"Annex V as proposed .* HA1\.2 .* 10\.2 9\.4 – 148 rescaled", second)
    assert "Ground HOOFDCATEGORIE A: RUNDVEE HA1 " in second
    assert "(proposal), HA1.100" in words((built[0] / "whole" / "report.html").read_text("utf-8"))
    assert as_json("verify", "lone.pdf")["mismatches"] == []


def test_the_opening_page_words_its_limits_from_the_rows():
    ids = ("piglets-sloped-10", "piglets-sloped-10-large-groups", "fattening-convex-22")
    html, results = html_of(small(*(SHIPPED[each] for each in ids), rows=ROWS[:2]))
    opening = words(front(html))
    assert "Nothing was tested for 1 of those not contradicted" in opening
    assert re.search(
        r"HD1\.6\.2 and HD1\.6\.3 are computed at .* first gets 0\.21 and the second 0\.3", opening
    )
    assert "HD5.9.1.1 gets 1.0, and HD5.9.1.2 gets 2.0" in opening
    assert re.search(r"As B1, except: .* width at the top 1\.1 m†.* Channel 2: kind water", words(html))
    assert "↓" not in html
    assert printed_lines.unmarked(html) == []
    blocks, printed = printed_lines.collect(html)
    assert printed_lines.read_back(blocks, printed_lines.essence(printed), results, "en").faults == []
    # The opening page also prints this system's factors, which does not make up for its line in the annex.
    blocks, printed = printed_lines.collect(re.sub(r'<tr data-printed="system HD1.6.3".*?</tr>', "", html))
    [fault] = printed_lines.read_back(blocks, printed_lines.essence(printed), results, "en").faults
    assert str(fault) == "the annex has no line for HD1.6.3"
    assert "Near-equal" not in html_of(cattle())[0]


def test_many_decisions_with_long_reasons_leave_the_opening_at_one_page():
    reason = "Na nieuwe metingen. " + "WWWM " * 300
    codes = ["HA1.100", "HE5.100", "HD3.100", *(each.code for each in LAW.housing[120:160])]
    decisions = [decision(code, 12, reason) for code in dict.fromkeys(codes)]
    html, _ = html_of(small(rows=ROWS[2:4], decision=decisions, title=reason[:290].strip()), "nl")
    assert "Met deze referentie herschaald (39)" in front(html)
    assert "de overige wijzigingen" in front(html)
    assert reason.strip() in html
    assert len(pypdf.PdfReader(io.BytesIO(typeset(front(html), {}, now()))).pages) == 1


def test_an_edited_printed_factor_is_caught_in_the_pdf(monkeypatch):
    render = html_report.render
    monkeypatch.setattr(html_report, "render", lambda *job: render(*job).replace(">9.4<", ">8.4<", 1))
    cli("build", cattle(), "--out", "b", "--lang", "en")
    assert "system HA1.2: the printed line is not the recomputed" in mismatches("b/report.pdf")


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("inputs.json", '"factor_kg":12.0', '"factor_kg":11.0', "row 'rose', reference: 11.0 is stored"),
        ("lists/housing.csv", ",9.4,", ",8.4,", "lists: housing 'HA1.2', factor_kg: 8.4 is stored"),
        ("lists/list.toml", "proposal = true", "proposal = false", "lists: proposal: False is stored"),
    ],
)
def test_an_edit_is_caught_even_with_new_hashes(build, name, old, new, said):
    edit(build / name, old, new)
    assert said in mismatches(rehashed(build))


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        (
            "results.json",
            b'"proposed": "9.4"',
            b'"proposed": "8.4"',
            "annex 'HA1.2', proposed: 8.4 is stored",
        ),
        ("inputs.json", b'"factor_kg":"12"', b'"factor_kg":"11"', "system HA1.2: the printed line is not"),
    ],
)
def test_an_edited_attachment_is_caught_in_the_pdf(built, name, old, new, said):
    pdf = built[0] / "whole" / "report.pdf"
    assert said in mismatches(with_attachments(pdf, lambda files: {name: files[name].replace(old, new)}))


def test_an_edited_amendment_is_caught(build):
    assert as_json("verify", build)["ok"]
    with zipfile.ZipFile(build / "annex.docx") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(build / "annex.docx", "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content.replace(b">9,4<", b">8,4<", 1))
    assert "annex.docx: the file does not have the hash" in mismatches(build)
    assert "annex.docx: HA1.2 does not stand there with the recomputed factor 9.4" in mismatches(
        rehashed(build)
    )
    text(build / "annex.docx", "no Word file")
    assert "annex.docx: the file is damaged" in mismatches(rehashed(build))


def test_check_takes_the_list_and_calls_it_a_proposal(build):
    claims = table("claims.csv", [{"housing_code": "HA1.2", "places": 100, "claimed_factor": 9.4}])
    assert (
        "a proposal, not the law" in cli("check", claims, "--lists", build / "lists", "--lang", "en").output
    )


@pytest.mark.parametrize(
    "name", ["lists/../../x.csv", "lists/..", "other/x.csv", "/lists/x.csv", "lists\\\\x"]
)
def test_a_manifest_names_no_other_folder(build, name):
    edit(build / "manifest.json", '"lists/housing.csv"', f'"{name}"')
    assert "cannot be used" in refusal("verify", build)


def test_a_failure_leaves_the_earlier_build_whole(build, monkeypatch):
    replace = Path.replace

    def failing(source, target):
        if Path(target).name == "manifest.json" and source.name.startswith("new-"):
            raise PermissionError
        return replace(source, target)

    cli("build", without_annex(), "--out", "plain", "--no-pdf")
    monkeypatch.setattr(Path, "replace", failing)
    for edition, folder in ((cattle(11), build), (without_annex(), build), (cattle(11), "plain")):
        before = contents(folder)
        refusal("build", edition, "--out", folder, "--no-pdf")
        assert contents(folder) == before


def test_a_users_files_are_kept(build):
    text(build / "lists" / "notes.txt", "mine")
    text(build / "annex.docx", "filled in")
    assert "had been edited" in cli("build", cattle(11), "--out", build, "--no-pdf").stderr
    assert (build / "annex.previous.docx").read_text() == "filled in"
    cli("build", without_annex(), "--out", build, "--no-pdf")
    kept = {"notes.txt", *(f"{each}.previous.csv" for each in ("headings", "categories", "housing"))}
    assert {each.name for each in (build / "lists").iterdir()} == kept | {"list.previous.toml"}
    assert as_json("verify", build)["ok"]
    toml(build / "lists" / "list.toml")
    assert "so it is not overwritten" in refusal("build", cattle(), "--out", build, "--no-pdf")


def test_the_web_pages_archive_holds_the_whole_build(monkeypatch):
    monkeypatch.setattr(downloads, "makes_pdf", lambda: False)
    replies = table_page._build(compute(edition_job(cattle(), Options())), "nl", "build")
    zipfile.ZipFile(io.BytesIO(replies["zip"].body)).extractall()
    assert {"annex.docx", "lists/housing.csv"} < set(as_json("verify", "build")["files"])


def test_a_file_in_the_place_of_the_folder_is_refused():
    text("lists", "mine")
    assert "not an ordinary folder" in refusal("build", cattle(), "--out", ".", "--no-pdf")

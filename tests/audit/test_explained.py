"""Verify tells people which figure on which page differs, in their language. Its JSON keeps the keys."""

import json

import pytest
from pdf_edits import with_attachments
from support import EXAMPLES, ROOT, as_json, cli

from stalfactor.audit import misprints, printed_lines
from stalfactor.reports import html_report
from stalfactor.reports.formats.figure_references import Ref


def assessed(path):
    cli("check", EXAMPLES / "aanvraag.xlsx", "--report", path, "--lang", "nl", status=1)
    return path


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return assessed(tmp_path_factory.mktemp("explained") / "report.pdf")


def told(path):
    return cli("verify", path, "--lang", "nl", status=1).stdout


def test_a_figure_that_is_printed_otherwise(monkeypatch):
    render = html_report.render
    monkeypatch.setattr(html_report, "render", lambda *job: render(*job).replace(">0,225<", ">0,15<"))
    said = told(assessed("report.pdf"))
    assert (
        "pagina 1, aangevraagd, regel '4': meegetelde factor: er staat 0,15, maar herberekend is 0,225."
        in said
    )
    assert "1 verschil" in said


def test_changed_inputs_are_told_by_the_figures_that_they_change_and_each_once(report):
    changed = with_attachments(
        report, lambda files: {"inputs.json": files["inputs.json"].replace(b'"1500"', b'"1600"')}
    )
    said = told(changed)
    assert "pagina 1: herberekende emissie: er staat 1.695,0, maar herberekend is 1.710,0." in said
    assert (
        "pagina 1, aangevraagd, regel '5': dierplaatsen: er staat 1.500, maar herberekend is 1.600;" in said
    )
    assert (said.count("dierplaatsen"), "_" in said, "row" in said) == (1, False, False)
    assert "results.json: row '5', total_kg: 225.0 is stored" in "".join(
        as_json("verify", changed, status=1)["mismatches"]
    )


def test_a_stored_figure_is_named_with_its_page_and_one_without_a_name_is_counted(report):
    def change(files):
        results = json.loads(files["results.json"])
        results["rows"][3] |= {"verdict": "supported", "total_kg": 180.5, "needs_decision": True}
        return {"results.json": json.dumps(results).encode()}

    said = told(with_attachments(report, change))
    assert "regel '4', herberekende emissie: opgeslagen is 180,5" in said
    assert "270 (afgedrukt op pagina 1)" in said
    assert "oordeel: opgeslagen is onderbouwd" in said
    assert "Aantal overige opgeslagen waarden dat afwijkt van de herberekende: 1." in said


def test_the_report_of_an_earlier_release_is_explained_too():
    old = ROOT / "tests" / "stored" / "format-1" / "assessment-law.pdf"

    def change(files):
        inputs = json.loads(files["inputs.json"])
        inputs["job"]["claims"][0]["places"] = "7"
        return {"inputs.json": json.dumps(inputs).encode()}

    explained = as_json("verify", with_attachments(old, change), status=1)["explained"]
    assert any(": page " in each and "animal places: " in each and "but 7 is" in each for each in explained)


def explained(html, results, change):
    blocks, text = printed_lines.collect(html)
    first, _, second = change(text).partition("Second")
    shown = misprints.Shown([(4, first), (5, "Second" + second)])
    reading = printed_lines.read_back(blocks, shown.essence, results, "en")
    return [str(each.said) for each in misprints.findings(reading, shown, results)]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("27.5", "127.5", "page 5: recomputed emission: 127.5 is printed, but 27.5 is recomputed."),
        ("2.0", "2.1", "page 4: factor, upper end of the interval: 2.1 is printed, but 2.0 is recomputed."),
        ("18.0", "1", "page 5: 1 is printed, but 18.0 is recomputed. The line reads 'Second line 1 27.5'"),
        ("18.0", "", "page 5: this line is not printed as it is recomputed: 'Second line 18.0 27.5'"),
        ("Second line", "Second thing", "this line is not printed as it is recomputed: 'Second line 18.0"),
    ],
)
def test_only_a_figure_that_is_surely_found_is_named(old, new, said):
    results = {"interval": {"factor": [1.0, 2.0]}, "nameless": 18.0, "total_kg": 27.5}
    r = Ref(results, "en")
    html = f"<p>First {r['interval']['factor'].span('f1')}</p>"
    html += f"<p>Second line {r['nameless']('f1')} {r['total_kg']('f1')}</p>"
    [found] = explained(html, results, lambda text: text.replace(old, new))
    assert found.startswith(said)


def test_a_line_does_not_take_the_number_that_the_next_one_starts_with():
    results = {"lower": 0.7, "higher": 0.8}
    r = Ref(results, "en")
    html = f"<p>10% less {r['lower']('f1')}</p><p>10% more {r['higher']('f1')}</p>"
    found = explained(html, results, lambda text: text.replace("0.7", "0.6").replace("0.8", "0.9"))
    assert [each.partition(", but")[0] for each in found] == [
        "page 4: 0.6 is printed",
        "page 4: 0.9 is printed",
    ]

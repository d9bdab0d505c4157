"""What the templates print: no key that results never have, and no figure that is not read back."""

import pytest
from jinja2 import Template
from support import CASES, EXAMPLES, cli

from stalfactor.audit import printed_lines
from stalfactor.reports import html_report
from stalfactor.reports.formats.canvas import Chart
from stalfactor.reports.formats.figure_references import Ref
from stalfactor.shipped import TEMPLATES

NEWER = ("--parameters", "field-2026")
REPORTS = {
    "proposal": ("run", CASES / "measures.toml", "--draws", 30, "--report"),
    "weighed proposal": ("run", CASES / "measures.toml", "--draws", 30, *NEWER, "--report"),
    "reference housing": ("run", "fattening_pigs", "--draws", 0, *NEWER, "--report"),
    "derivation": ("derive", EXAMPLES / "veal.toml", "--report"),
    "slurry": ("slurry", "farrowing_sows", "--report"),
    "herd": ("slurry", EXAMPLES / "herd.toml", "--report"),
    "assessment": (
        "check",
        EXAMPLES / "claims.csv",
        "--permitted",
        CASES / "claims.csv",
        "--draws",
        30,
        "--report",
    ),
    "campaign": ("measure", EXAMPLES / "campaign.toml", "--report"),
    "logs": (
        "measure",
        CASES / "campaigns" / "log-day-night.csv",
        "--category",
        "vleesvarkens",
        "--places",
        100,
        "--report",
    ),
    "campaigns": ("measure", "BG1", "VV1", "--report"),
    "validation": ("validate", "--report"),
    "validation by trials": ("validate", *NEWER, "--report"),
    "differences": ("diff", "2014-veal", EXAMPLES / "edition.toml", "--report"),
    "edition": ("build", "2026", "--draws", 20, "--no-pdf", "--out"),
    "weighed edition": ("build", "2026-2", "--draws", 20, "--no-pdf", "--out"),
}


def keys_in(data, table=""):
    """Each key of some JSON, with the key of the table that holds it. A row is like a result of its own."""
    if isinstance(data, dict):
        for key, value in data.items():
            yield table, key
            yield from keys_in(value, "" if key in ("rows", "groups") else key)
    elif isinstance(data, list | tuple):
        for item in data:
            yield from keys_in(item, table)


def watch(monkeypatch):
    """The keys that templates ask for, and those that their results have."""
    asked, present, lookup = set(), set(), Ref.__getitem__

    def watched(ref, key):
        if not ref._path:
            present.update(keys_in(ref.v) if id(ref) not in seen else ())
            seen[id(ref)] = ref
        if isinstance(key, str) and ref.v is not None:
            table = next((part for part in reversed(ref._path) if isinstance(part, str)), "")
            asked.add(("" if table in ("rows", "groups") else table, key))
        return lookup(ref, key)

    seen = {}
    monkeypatch.setattr(Ref, "__getitem__", watched)
    return asked, present


@pytest.fixture(scope="module")
def rendered(tmp_path_factory):
    folder, html, used, results = tmp_path_factory.mktemp("reports"), {}, set(), {}
    with pytest.MonkeyPatch.context() as patch:
        asked, present = watch(patch)
        render, report = Template.render, html_report.render
        patch.setattr(
            Template, "render", lambda *given, **data: used.add(given[0].name) or render(*given, **data)
        )

        def recorded(result, lang):
            results[name] = result.plain(), lang
            return report(result, lang)

        patch.setattr(html_report, "render", recorded)
        patch.setattr(Chart, "address", "")  # drawing takes longer than all the rest
        for name, command in REPORTS.items():
            target = folder / f"{name}.html"
            cli(*command, target, status=int(name == "assessment"))
            html[name] = (target / "report.html" if target.is_dir() else target).read_text("utf-8")
    return html, used, asked - present, results


def test_every_template_is_among_these_reports(rendered):
    assert rendered[1] == {path.name for path in TEMPLATES.glob("*.html.j2")} - {"base.html.j2"}


def test_no_template_asks_for_a_key_that_no_result_has(rendered):
    assert rendered[2] == set(), "Mend the key, add a report that has it, or ask for it with maybe()"


def test_a_mistyped_key_is_noticed_and_an_optional_one_is_not(monkeypatch):
    asked, present = watch(monkeypatch)
    source = "{{ r.interval.factor() }} {{ r.interval.factr() }} {{ r.factor() }} {{ r.maybe('rare')() }}"
    assert Template(source).render(r=Ref({"interval": {"factor": 1.5}}, "en")).endswith("– – –")
    assert asked - present == {("interval", "factr"), ("", "factor")}


@pytest.mark.parametrize("name", REPORTS)
def test_every_figure_in_a_summary_is_held_against_the_results(rendered, name):
    assert printed_lines.unmarked(rendered[0][name]) == [], 'Print it through r.…("format")'


@pytest.mark.parametrize("name", REPORTS)
def test_every_report_prints_all_that_verify_asks_for(rendered, name):
    blocks, text = printed_lines.collect(rendered[0][name])
    assert printed_lines.read_back(blocks, printed_lines.essence(text), *rendered[3][name]).faults == []


def test_a_count_in_a_summary_must_be_marked_too():
    html = "<div data-summary><p><b>Added: 9</b></p><table><tr><td>HD5</td><td>21</td></tr></table></div>"
    assert printed_lines.unmarked(html) == ["9", "21"]


def test_figures_in_sentences_are_read_back_without_marking():
    results = {"recommended": "1.6", "reduction_pct": 45.04}
    r = Ref(results, "nl")
    html = (
        f'<div class="box"><p>Factor {r["recommended"]("g")}<br>kg</p>'
        "<p>Lijst 3,0 en 70%, HD5.100, 95%</p></div>"
        f"<ul><li>Dat is <b>{r['reduction_pct']('f1')}</b>% minder.</li></ul><p>Zie tabel 2.</p>"
    )
    blocks, text = printed_lines.collect(html)

    def faults(text, **changes):
        return list(
            map(
                str,
                printed_lines.read_back(blocks, printed_lines.essence(text), results | changes, "nl").faults,
            )
        )

    assert (len(blocks), faults(text), printed_lines.unmarked(html)) == (3, [], ["3,0", "70%"])
    assert "not the recomputed 'Dat is 46,0 % minder.'" in faults(text, reduction_pct=46.0)[0]
    assert "Lijst 3,0" in faults(text.replace("3,0", "2,0"))[0]


def test_a_row_without_a_factor_need_not_print_one():
    rows = [{"recommended": None}, {"recommended": "1.6"}]
    assert [str(each) for each in printed_lines.read_back([], "", {"rows": rows}, "en").faults] == [
        "1 of the results are not printed"
    ]
    assert printed_lines.read_back([], "", rows[0], "en").faults == []

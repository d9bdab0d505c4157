"""Reports as a reviewer reads them: sums that come out on a calculator, and sources that are all listed."""

import html
import math
import re
from collections import Counter
from functools import cache
from pathlib import Path

import pytest
from support import BY_STUDIES, CASES, EXAMPLES, TABLES, cli, rows_of, toml

from stalfactor.inputs.parameter_files import read_catalogue
from stalfactor.jobs.factor_jobs import any_factor_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.language import Language
from stalfactor.reports import html_report
from stalfactor.reports.formats.canvas import Chart
from stalfactor.reports.parts.formulas import Typesetter
from stalfactor.reports.parts.sources import publications

PROPOSALS = {
    "weighed": (EXAMPLES / "measures.toml", "field-2026"),
    "sloped walls": (EXAMPLES / "new_design.toml", "field-2026"),
    "own circumstances": (EXAMPLES / "own_farm.toml", "field-2026"),
    "by studies": (CASES / "treated_slurry.toml", BY_STUDIES),
    "own trials": (CASES / "own_trials.toml", BY_STUDIES),
    "anchored": (EXAMPLES / "measures.toml", "wlr-2018"),
    "derived": (EXAMPLES / "veal.toml", None),
}
FUNCTIONS = {"ln": math.log, "exp": math.exp, "sqrt": math.sqrt, "max": max, "min": min}
MODELS = [path.stem for path in (TABLES / "equations").glob("*.toml")]


@cache
def page(name, lang):
    path, parameters = PROPOSALS[name]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Chart, "address", "")  # drawing takes longer than all the rest
        return html_report.render(compute(any_factor_job(path, Options(parameters, draws=0))), lang)


def plain(markup):
    return html.unescape(re.sub(r"<[^>]+>", "", markup))


def keyed_in(markup, lang):
    """What a calculator gives for a printed sum."""
    text = plain(markup.replace("<sup>", "**(").replace("</sup>", ")")).rstrip("†")
    text = text.replace(".", "").replace(",", ".") if lang == "nl" else text.replace(",", "")
    for printed, typed in {"×": "*", "−": "-", "√": "sqrt", ";": ","}.items():
        text = text.replace(printed, typed)
    return eval(text, dict(FUNCTIONS))


def rows(markup):
    return [re.findall(r"<td[^>]*>(.*?)</td>", row, re.S) for row in re.findall(r"<tr.*?</tr>", markup, re.S)]


@pytest.mark.parametrize("lang", ["en", "nl"])
@pytest.mark.parametrize("name", PROPOSALS)
def test_each_printed_sum_gives_its_printed_value(name, lang):
    sums = [cells for cells in rows(page(name, lang)) if len(cells) == 4 and "<br>= " in cells[1]]
    assert len(sums) >= 8
    for _, formula, value, _ in sums:
        found = keyed_in(formula.partition("<br>= ")[2], lang)
        assert found == pytest.approx(keyed_in(value, lang), rel=3e-3, abs=5e-4), plain(formula)


def test_a_weighed_factor_follows_from_the_printed_trials_alone():
    """From the trials' reductions and emissions to the summary, by the rules that the report states."""
    markup, effects = page("weighed", "en"), []
    emissions = [
        keyed_in(cells[2], "en")
        for cells in rows(markup)
        if len(cells) == 4 and re.fullmatch(r"E(reference|ref|step,\d)", plain(cells[1]))
    ]
    tables = [each for each in re.findall(r"<table.*?</table>", markup, re.S) if ">Trial</th>" in each]
    for table, before, after in zip(tables, emissions[:-1], emissions[1:], strict=True):
        precision = support = 1 / 0.35**2
        for cells in filter(None, rows(table)):
            r, control, case, _, _, s = (keyed_in(cell, "en") for cell in cells[1:7])
            x, y = math.log(case / control), math.log(1 - r / 100)
            precision += x * x / (s**2 + (0.2 * x) ** 2)
            support += x * y / (s**2 + (0.2 * x) ** 2)
        x = math.log(after / before)
        effects.append((support / precision * x, x * x * (1 / precision + 0.2**2)))
    effect, spread = sum(each for each, _ in effects), math.sqrt(sum(each for _, each in effects))
    low, mid, high = (
        3.0 * math.exp(effect + sign * 1.96 * spread) * left
        for sign, left in ((-1, 0.25), (0, 0.3), (1, 0.35))
    )
    interval = f"Its 95% interval is {low:.2f} to {high:.2f} kg"
    assert f"{mid:.2f} kg NH₃ per animal place per year. {interval}" in plain(markup)


def test_a_factor_by_studies_follows_from_the_printed_trials_alone():
    """Less protein, water in the pit and acid, with the channels' bound; the cooling has no trial."""
    markup, effects = page("by studies", "en"), []
    values = {plain(cells[1]).partition(" =")[0]: cells[2] for cells in rows(markup) if len(cells) == 4}
    names = ("Eref", "Estep,1", "Estep,2", "Estep,3", "Estep,4", "Echannels")
    *emissions, cooled, channels = (keyed_in(values[name], "en") for name in names)
    tables = [each for each in re.findall(r"<table.*?</table>", markup, re.S) if ">Trial</th>" in each]
    for table, before, after in zip(tables, emissions[:-1], emissions[1:], strict=True):
        studies = {}
        for cells in filter(None, rows(table)):
            r, control, case, _, _, s = (keyed_in(cell, "en") for cell in cells[1:7])
            arm = math.log(case / control) / s, math.log(1 - r / 100) / s
            studies.setdefault(re.search(r"study S\d+", plain(cells[0]))[0], []).append(arm)
        precision = support = 1 / 0.35**2
        for arms in studies.values():
            own = sum(x * x for x, _ in arms)
            precision += 1 / (1 / own + 0.35**2)
            support += sum(x * y for x, y in arms) / own / (1 / own + 0.35**2)
        x = math.log(after / before)
        effects.append((support / precision * x, x * x * (1 / precision + 0.35**2)))

    def factor(sign, untried=0):
        free, bounded = (
            sum(each for each, _ in some) + sign * 1.96 * math.sqrt(sum(each for _, each in some))
            for some in (effects, effects[:1])
        )
        return 3.0 * math.exp(max(free + untried, bounded + math.log(1 - channels / emissions[1])))

    text = plain(markup)
    interval = f"Its 95% interval is {factor(-1):.2g} to {factor(1):.2g} kg"
    assert f"{factor(0):.2g} kg NH₃ per animal place per year. {interval}" in text
    assert f"the factor would be {factor(0, math.log(cooled / emissions[-1])):.2g}." in text
    assert "partly slatted floor, like the reference housing's, found 39% less" in text
    assert "that gain could be chance. Of the trials, 19 lie inside" in text


def test_the_inputs_show_the_drinking_water_that_was_used():
    markup = page("own circumstances", "en")
    solved = float(re.search(r"solved for: ([\d.]+) kg", plain(markup))[1])
    shown = next(cells[1] for cells in rows(markup) if cells and cells[0] == "Drinking water (kg)")
    assert keyed_in(shown, "en") == pytest.approx(solved, abs=0.05) != 575


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("a - (b - c)", "a − (b − c)"),
        ("a / (b * c)", "a / (b × c)"),
        ("(a + b)^2", "(a + b)<sup>2</sup>"),
        ("(-3)^2 - -4", "(−3)<sup>2</sup> − (−4)"),
        ("a + -2 * b", "a − 2 × b"),
        ("max(0.5, 86400 * E_pit)", "max(0,5; 86.400 × E<sub>kelder</sub>)"),
        ("3.54e-07^2", "(3,54 × 10<sup>−7</sup>)<sup>2</sup>"),
    ],
)
def test_formulas_keep_the_brackets_that_matter(formula, printed):
    assert Typesetter(Language("nl")).expression(formula) == printed


@pytest.mark.parametrize("lang", ["en", "nl"])
@pytest.mark.parametrize("model", MODELS)
def test_no_two_symbols_of_a_model_print_alike(model, lang):
    typeset = Typesetter(Language(lang))
    printed = Counter(typeset.symbol(name) for name in read_catalogue(model).symbols)
    assert [name for name, count in printed.items() if count > 1] == []


@pytest.mark.parametrize("name", PROPOSALS)
def test_a_dutch_report_shows_no_name_from_the_program_outside_the_key(name):
    body = page(name, "nl").partition("<body")[2].partition("Sleutel tot de symbolen")[0]
    assert re.findall(r"\w+_\w+", plain(body)) == []


@pytest.mark.parametrize("name", PROPOSALS)
def test_every_author_and_year_in_a_report_is_among_its_sources(name):
    before, _, rest = page(name, "en").partition('id="sources"')
    listed, _, after = rest.partition("</ul>")
    items = [plain(each) for each in re.findall(r"<li>(.*?)</li>", listed)]
    cited = set(
        re.findall(
            r"([A-Z]\w+) (?:et al\.|& [A-Z]\w+) \(?(\d{4})", plain((before + after).replace("<td", " <td"))
        )
    )
    assert cited
    assert {each for each in cited if not any(all(part in item for part in each) for item in items)} == set()


def test_every_publication_in_the_data_of_the_models_has_its_full_source():
    folders = ("equations", "parameters", "plausible")
    data = " ".join(path.read_text("utf-8") for each in folders for path in (TABLES / each).glob("*.toml"))
    cited = set(re.findall(r"[A-Z]\w+ (?:et al\.|& [A-Z]\w+) \d{4}", data))
    assert len(cited) > 3
    assert {
        each for each in cited if not any(known["cited"].endswith(each) for known in publications())
    } == set()


def test_the_water_in_a_slurry_is_not_taken_for_drinking_water():
    cli("slurry", "farrowing_sows", "--report", "slurry.html", "--lang", "en")
    assert "kg of drinking water" not in Path("slurry.html").read_text("utf-8")


def test_an_edition_without_its_reference_row_still_says_what_each_row_is():
    row = {"id": "a", "scenario": "weaned_piglets", "measure": [{"kind": "slurry_cooling", "drop_c": 3}]}
    edition = toml("edition.toml", name="own", parameters="field-2026", row=[row])
    cli("build", edition, "--draws", 0, "--no-pdf", "--lang", "en", "--out", "own")
    markup = Path("own/report.html").read_text("utf-8")
    cells = [[plain(cell).strip() for cell in each] for each in rows(markup)]
    assert rows_of("own/factors.csv")[0]["title"].endswith("+ slurry cooled by 3 °C")
    assert next(each for each in cells if each[:1] == ["Weaned piglets"])[3] == "0.69"
    assert "cooling 3 °C." in plain(markup)


def test_a_proposal_has_the_equations_of_the_other_animals_in_its_trials():
    assert "Feed intake, gestating sows" in plain(page("sloped walls", "en"))
    assert "Feed intake, gestating sows" not in plain(page("weighed", "en"))


def test_a_step_marks_the_standard_shape_as_assumed_but_not_what_the_measure_states():
    after = {cells[0]: cells[2] for cells in rows(page("sloped walls", "en")) if len(cells) == 3}
    assert after["Channel 1: left after draining (kg)"] == "2†"
    assert after["Channel 1: depth (m)"] == "1†"
    assert after["Channel 1: drained at a surface of (m²)"] == "0.18"


def test_the_report_of_a_herd_has_no_note_on_a_factor_that_it_does_not_show():
    cli("slurry", "farrowing_sows", "--report", "one.html", "--lang", "en")
    cli("slurry", EXAMPLES / "herd.toml", "--report", "herd.html", "--lang", "en")
    assert "For the anchored factor" in Path("one.html").read_text("utf-8")
    assert "For the anchored factor" not in Path("herd.html").read_text("utf-8")


def test_an_empty_list_of_sources_says_so():
    cli("diff", "2014-veal", "2014-veal", "--report", "changes.html", "--lang", "nl")
    assert "<li>Dit rapport haalt er geen aan.</li>" in Path("changes.html").read_text("utf-8")


def test_the_dutch_advice_cites_a_table_in_dutch():
    cli("derive", EXAMPLES / "veal.toml", "--draws", 0, "--report", "veal.html", "--lang", "nl")
    page = Path("veal.html").read_text("utf-8")
    assert ("2014, tabel 4 (2014))" in page, "table 4" in page) == (True, False)

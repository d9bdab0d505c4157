"""What the pages compute and hand out, without a browser."""

import io
import json
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from editions.test_annex import LAW, decision, small
from hypothesis import given, settings
from hypothesis import strategies as st
from serving import form_of
from shown_pages import address_of, designed, part, shown
from support import CASES, EXAMPLES, PIGS, TABLES, as_json, factor_of, toml

from stalfactor import paths
from stalfactor.errors import InputError
from stalfactor.inputs.parameter_files import NEWEST_SET
from stalfactor.inputs.scenario_files import read_scenario, reference_housing
from stalfactor.jobs.check_job import check_job
from stalfactor.jobs.edition_job import edition_job
from stalfactor.jobs.factor_jobs import factor_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.measurements.tried_scenarios import read_system
from stalfactor.schemas.measures import KINDS
from stalfactor.web.designs import address, form_fields
from stalfactor.web.designs.design_form import reference
from stalfactor.web.exchange import Visit
from stalfactor.web.pages import check_page, claim_page, code_suggestions, design_page, lists_page, table_page

SCENARIOS = [["new_design.toml"], ["measures.toml"], ["own_farm.toml"], ["daily_climate.toml", "climate.csv"]]
GUTTER = [EXAMPLES / name for name in ("flush_gutter.toml", "campaign.toml", "reference_days.csv")]
APPLICATIONS = sorted(path for path in (CASES / "applications").glob("*.*") if path.suffix != ".toml")


def saved(page, lang="en"):
    Path("saved.toml").write_text(designed({"download": "scenario"}, page, lang), "utf-8")
    return Path("saved.toml")


@pytest.mark.parametrize("lang", ["nl", "en"])
@pytest.mark.parametrize("names", SCENARIOS, ids=lambda names: names[0])
def test_a_scenario_comes_back_whole_from_the_form_and_from_its_address(names, lang):
    page = shown(design_page.page, {}, *(EXAMPLES / name for name in names), lang=lang)
    original = factor_of(EXAMPLES / names[0])
    assert part(page, "recommended").replace(",", ".") == original.recommended
    for each in (page, shown(design_page.page, address_of(page), lang=lang)):
        again = factor_of(saved(each, lang))
        assert (again.factor, again.weighed.plain()) == (original.factor, original.weighed.plain())
        first, second = original.row.scenario, again.row.scenario
        assert (second.title, second.notes, second.states_water) == (
            first.title,
            first.notes,
            first.states_water,
        )
        for path, value in paths.leaves(second.plain()):
            if path[0] in form_fields.TABLES and value not in (None, []):
                name = paths.spell(path)
                assert paths.is_under(name, second.assumed) == paths.is_under(name, first.assumed), name


@pytest.mark.parametrize("category", PIGS)
def test_every_input_has_a_field_and_the_reference_housing_earns_its_listed_factor(category):
    page = designed({"category": category})
    inputs = {paths.spell(path) for path, _ in paths.leaves(reference_housing(category).plain())}
    assert {name for name in inputs if name.startswith(form_fields.TABLES)} - set(form_of(page)) == {
        form_fields.SCHEDULE
    }
    assert float(part(page, "recommended")) == float(part(page, "listed"))


@pytest.mark.parametrize("kind", KINDS)
def test_every_measure_gives_what_the_command_gives(kind):
    example = {key: value for key, value in KINDS[kind].example.items() if not isinstance(value, list)}
    measure = [{"kind": kind} | example]
    own = as_json(
        "run", toml("own.toml", parameters=NEWEST_SET, extends=PIGS[0], measure=measure), "--draws", 0
    )
    page = designed({kind: "1", "other.description": "flush gutters"})
    assert part(page, "recommended") == (own["recommended"] or "none")
    assert (own["recommended"] == "3.0") == (kind == "slurry_cooling")  # it has no trial
    assert read_scenario(saved(page)).measure == read_scenario(Path("own.toml")).measure


def test_the_applicant_is_in_the_downloads_and_not_in_the_address():
    details = {
        "advice.applicant": "?Stal B.V. <&>",
        "advice.date": "2027-03-01",
        "advice.comparable": "HD5.6",
    }
    page = designed(details | {"low_protein": "1"}, lang="nl")
    assert address_of(page) == address_of(designed({"low_protein": "1"}, lang="nl"))
    assert details.items() <= form_of(shown(design_page.page, {}, saved(page, "nl"), lang="nl")).items()
    word = design_page.page(Visit("nl", form_of(page) | {"download": "advice"}))
    assert b"?Stal B.V. &lt;&amp;&gt;" in zipfile.ZipFile(io.BytesIO(word.body)).read("word/document.xml")
    for name in ("advice.date", "advice.comparable"):
        assert "soon" in part(designed({name: "soon"}), f"f-{name}-error")


def test_an_own_trial_gives_what_the_command_gives():
    trial = {
        "reduction_pct": 60,
        "design": "concurrent",
        "houses": 2,
        "meets_protocol": False,
        "source": "R. 1",
    }
    measure = [
        {"kind": "other", "description": {"en": "belt", "nl": "band"}},
        {"kind": "low_protein", "reduction_g_kg": 10},
    ]
    file = toml("own.toml", parameters=NEWEST_SET, extends=PIGS[0], measure=measure, own_trial=[trial])
    own, page = as_json("run", file, "--draws", 0), shown(design_page.page, {}, file)
    for each in (designed({}, page), shown(design_page.page, address_of(page))):
        assert (part(each, "recommended"), part(each, "provisional")) == (own["recommended"], "provisional")
        assert f"This design: {own['advice']['maximum'][0]['rounded']} " in part(each, "maxima")
    again, first = read_system(saved(page)), read_system(file)
    assert (again.own_trial, again.others) == (first.own_trial, first.others)
    assert "below 100" in part(
        designed({"own_trial.reduction_pct": "100"}, page), "f-own_trial.reduction_pct-error"
    )
    assert part(designed({"low_protein": ""}, page), "old-trial")
    assert not part(designed({"air_scrubber": "1"}, page), "old-trial")
    assert part(designed({"own_trial": ""}, page), "maxima") is None
    assert "Own trial 1 60.0%" in part(page, "steps")
    assert "as ‘Own trial’" in part(designed({"own_trial": ""}, page), "warnings")


@pytest.mark.parametrize("files", [GUTTER, [Path(__file__).parents[1] / "cases" / "own_trials.toml"]])
def test_a_campaign_becomes_its_figures_and_gives_the_same_factor(files):
    page = shown(design_page.page, {}, *files, lang="nl")
    assert "omgezet in haar uitkomsten" in part(page, "otherwise")
    original = factor_of(files[0], parameters=NEWEST_SET)
    again = factor_of(saved(shown(design_page.page, address_of(page), lang="nl"), "nl"))
    assert (again.best, again.recommended_interval) == (original.best, original.recommended_interval)
    assert (again.basis, again.weighed.others) == (original.basis, original.weighed.others)
    pairs = zip(again.weighed.own_trials, original.weighed.own_trials, strict=True)
    assert all(named.source.en.startswith(each.source.en) for each, named in pairs)


@pytest.mark.parametrize("target", ["1,2", "b"])
def test_a_package_opens_with_its_factor_and_does_not_outlast_the_design(target):
    asked = {"low_protein": "1", "target": target, "without.air_scrubber": "1"}
    page = designed(asked | {"search": "1"})
    rows = re.findall(r'name="take" value="(.*?)".*?<td.*?>(.*?)</td>', page)
    assert rows
    assert "scrubber" not in part(page, "package-list").lower()
    assert bool(part(page, "feed-dropped")) == (target == "b")
    for package, factor in rows[:3]:
        opened = designed({"take": package, "advice.signer": "Me"}, page)
        assert factor_of(saved(opened)).best == pytest.approx(float(factor), abs=0.005)
        assert (form_of(opened)["title"], form_of(opened)["advice.signer"]) == ("", "Me")
    late = designed({"take": rows[0][0], "low_protein": ""}, page)
    assert (part(late, "recommended"), "Search again" in part(late, "otherwise")) == ("3.0", True)
    assert part(designed({"low_protein": ""}, page), "packages") is None


def test_a_package_keeps_an_own_title_and_says_so():
    page = designed({"title": "Mine", "target": "2.8", "search": "1"})
    after = designed({"take": re.search('name="take" value="(.*?)"', page)[1]}, page)
    assert (part(after, "conclusion"), bool(part(after, "old-title"))) == ("Mine", True)


def test_a_target_that_cannot_be_read_leaves_the_factor():
    page = designed({"target": "D", "search": "1"})
    assert ("not a target" in part(page, "f-target-error"), part(page, "recommended")) == (True, "3.0")


def test_two_measures_of_one_kind_are_both_kept():
    twice = [{"kind": "low_protein", "reduction_g_kg": dose} for dose in (5, 10)]
    file = toml("own.toml", extends=PIGS[0], measure=twice)
    page = shown(design_page.page, {}, file)
    assert NEWEST_SET in part(page, "otherwise")
    assert read_scenario(saved(page)).measure == read_scenario(file).measure


def test_a_changed_value_is_no_longer_assumed_and_a_circumstance_earns_nothing():
    page = designed({"climate.temperature_c": "19,5; 18", "round.water_kg": "900"}, lang="nl")
    scenario = read_scenario(saved(page, "nl"))
    assert (scenario.climate.temperature_c, scenario.states_water) == ([19.5, 18], True)
    assert not paths.is_under("climate.temperature_c", scenario.assumed)
    assert paths.is_under("climate.ventilation_m3_h", scenario.assumed)
    assert (part(page, "recommended"), "Temperatuur" in part(page, "aside")) == ("3,0", True)


@pytest.mark.parametrize(
    ("changes", "name", "words"),
    [
        ({"round.days": ""}, "round.days", "Fill it in"),
        ({"round.days": "112.5"}, "round.days", "whole number"),
        ({"round.feed_kg": "1,245"}, "round.feed_kg", "two ways"),
        ({"room.area_m2": "0.9 m2"}, "room.area_m2", "not a number"),
        ({"round.end_weight_kg": "20"}, "round.end_weight_kg", "above ‘Start weight’"),
        ({"diet[2].digestibility_pct.fat": "101"}, "diet[2].digestibility_pct.fat", "at most 100"),
        ({"diet[2].starch_g_kg": "900"}, "diet[2].starch_g_kg", "more than 1000"),
        ({"climate.temperature_c": "20; 21; 22"}, "climate.temperature_c", "3 values"),
        ({"channel[1].wall_angles_deg": "45"}, "channel[1].wall_angles_deg", "not a pair"),
        ({"channel[1].excreta_pct": "90"}, "channel[1].excreta_pct", "add up to 100"),
        ({"slurry_cooling": "1", "slurry_cooling.drop_c": "40"}, "slurry_cooling.drop_c", "at most 15"),
        ({"low_protein": "1", "low_protein.reduction_g_kg": "160"}, "low_protein.reduction_g_kg", "less"),
        ({"pit_water": "1", "pit_water.water_kg": "5000"}, "pit_water.water_kg", "less water"),
        (
            {"acidifying_feed": "1", "acidifying_feed.benzoic_acid_g_kg": ""},
            "acidifying_feed.benzoic_acid_g_kg",
            "dose",
        ),
        ({"slurry.dry_matter_g_kg": "900"}, "slurry.dry_matter_g_kg", "dry matter"),
    ],
)
def test_an_error_stands_beside_its_field_and_leaves_no_factor(changes, name, words):
    page = designed(changes | {"download": "report"})
    for each in (page, shown(design_page.page, address_of(page))):
        assert words in part(each, f"f-{name}-error".replace("[", "%5B").replace("]", "%5D"))
        assert part(each, "recommended") is None
        assert changes.items() <= form_of(each).items()


def test_a_design_that_emits_nothing_is_refused():
    page = designed({"diet[1].crude_protein_g_kg": "0"}, designed({"category": "weaned_piglets"}))
    assert ("protein" in part(page, "problem"), part(page, "recommended")) == (True, None)


def test_tables_are_added_and_removed():
    more = designed({"diet[3].from_day": "80"}, designed({"add": "diet"}))
    fewer = read_scenario(saved(designed({"remove": "diet[2]"}, more)))
    assert [(each.from_day, each.crude_protein_g_kg) for each in fewer.diet] == [(1, 170), (80, 155)]
    sows = designed({"add": form_fields.SCHEDULE}, designed({"category": "gestating_sows"}))
    fed = designed({"round.feed_schedule[1].kg_d": "2.8", "round.feed_kg": ""}, sows)
    assert read_scenario(saved(fed)).round.feed_schedule[0].kg_d == 2.8


def test_the_law_beside_a_design():
    walls = designed({"sloped_pit_walls": "1", "sloped_pit_walls.max_surface_m2": "0.18", "low_protein": "1"})
    assert (part(walls, "listed"), "HD5.9.2.1" in part(walls, "nearest")) == ("1.5", True)
    assert re.findall(r"\(column \w, Bal[^)]*\) ([\d.]+)", part(walls, "maxima")) == ["1.6", "1.5", "1.1"]
    alone = designed({"low_protein": ""}, walls)
    assert f"gives {part(alone, 'recommended')}. " in part(walls, "maxima-note")
    assert part(walls, "recommended") != part(alone, "recommended")
    scrubbed = designed({"air_scrubber": "1"})
    assert float(part(scrubbed, "listed")) == 0.9
    assert part(scrubbed, "maxima").count("Not above it") == 3


def test_an_address_keeps_its_meaning_and_a_damaged_one_gives_no_factor():
    stored = "eNqLVkpLLClJzcvMS48vyEwvVtKpVsrJL48vKMovSc3MU7JSMlSqjQUAE3kNmA"
    assert part(shown(design_page.page, {"design": stored}), "conclusion").endswith("20 g/kg less protein")
    for damaged in (stored[:-4], stored[:20] + "A" + stored[21:], "é", "AAAA"):
        page = shown(design_page.page, {"design": damaged})
        assert ("damaged" in part(page, "problem"), part(page, "recommended")) == (True, None)


NAMES = [*reference(PIGS[0]).texts, *KINDS, "low_protein-2", "diet[7].from_day", "add", "remove", "category"]
TEXTS = ["", "0", "1", "-1", "1e9", "1e-9", "1,5", "1.500", ";", "2;3", "?", "?5", "diet", "floor[1]", *PIGS]


@settings(max_examples=60)
@given(st.dictionaries(st.sampled_from(NAMES), st.sampled_from(TEXTS) | st.text(max_size=5), max_size=3))
def test_any_form_gives_a_factor_or_an_error_and_its_address_gives_the_same(changes):
    page = designed(changes)
    assert bool(part(page, "recommended")) != bool(part(page, "problem"))
    assert part(shown(design_page.page, address_of(page)), "recommended") == part(page, "recommended")
    hostile = address.packed(type(start := reference(PIGS[0]))(PIGS[0], {**start.texts, **changes}))
    assert "</html>" in shown(design_page.page, {"design": hostile})


@pytest.mark.parametrize("path", APPLICATIONS, ids=lambda path: path.name)
def test_the_check_page_gives_the_verdicts_of_the_command_and_names_no_option(path):
    page = shown(check_page.page, {}, path)
    try:
        expected = [line.verdict for line in compute(check_job([path], Options())).value.lines]
    except InputError:
        assert part(page, "problem")
    else:
        assert re.findall(r'<li id="line-\d+" class="(\w+)"', page) == expected[:50]
    assert not re.search(r" --[a-z]", page + shown(check_page.page, {}, path, lang="nl"))


def test_a_single_claim_gets_its_verdict_its_maximum_or_an_error():
    assert part(shown(claim_page.page, {"example": "1"}), "conclusion") == "Supported"
    high = {
        "housing_code": "HD5.100",
        "places": "2000",
        "claimed_factor": "3.0",
        "built": "2021",
        "ippc": "yes",
    }
    assert "above the maximum value of 1.1" in part(shown(claim_page.page, high), "above")
    page = shown(claim_page.page, {"housing_code": "HD5.100", "places": "many"})
    assert (bool(part(page, "f-places-error")), part(page, "conclusion")) == (True, None)


def test_a_typed_number_is_read_by_the_pages_language_and_never_by_its_neighbours():
    def page(lang, **typed):
        return shown(claim_page.page, {"housing_code": "HE2.100", "places": "30.000"} | typed, lang=lang)

    assert part(page("en", claimed_factor="0.315"), "conclusion") == "Supported"
    assert part(page("nl", claimed_factor="0.315", claimed_kg="9450,0"), "conclusion") == "Onderbouwd"
    assert "twee manieren" in part(page("nl", claimed_kg="9.450"), "f-claimed_kg-error")
    assert "opgegeven 1,125 " in part(page("nl", claimed_factor="1,125", indoor_m2="1,5"), "headline")


def test_files_that_are_added_up_are_named_at_the_top():
    first, second = Path("first.csv"), Path("second.csv")
    for path, places in ((first, 1000), (second, 1500)):
        path.write_text(f"stal;code;dieren;factor\n1;HD5.100;{places};3,0\n11;HA1.100;100;13\n")
    both = shown(check_page.page, {}, first, second)
    assert re.search(r"added up .*first\.csv.*second\.csv", part(both, "headline"))
    form = form_of(shown(check_page.page, {}, first))
    assert "1 van 2" in part(shown(check_page.page, form | {"q": "stal 1"}, first, lang="nl"), "matching")


def test_a_loaded_title_does_not_hide_other_measures():
    loaded = shown(design_page.page, {}, EXAMPLES / "new_design.toml")
    page = designed({"sloped_pit_walls": "", "pit_water": "1", "pit_water.water_kg": "0.085"}, loaded)
    assert (part(loaded, "old-title"), bool(part(page, "old-title"))) == (None, True)
    assert "0.085 kg of water in the pit" in part(page, "described")
    assert "‘Water after each draining’" in part(page, "warnings")


@pytest.mark.parametrize("typed", ["HD5.9.2", "hd5.9.2.1", "2004.05", "schuine putwanden vleesvarkens"])
def test_codes_are_found_by_number_or_word(typed):
    assert "HD5.9.2.1" in [
        each["code"] for each in json.loads(shown(code_suggestions.found, {"find": typed}))
    ]


@pytest.fixture(scope="module")
def edition():
    return table_page.rows("2026-2")


def test_the_table_is_searched_and_filtered(edition):
    def found(**fields):
        return re.findall(
            r'<tr id="row-(.*?)"', table_page.edition(Visit("nl", fields), edition).body.decode()
        )

    assert found() == [row.id for row in edition.rows]
    assert "fattening-sloped-18" in set(found(q="hd 5.9.2.1")) & set(found(q="Vleesvarkens schuine"))
    assert found(q="benzoezuur", category="fattening_pigs") == found(q="benzoic fattening") != []
    assert found(q="no such thing") == []


@pytest.fixture
def annex(monkeypatch):
    """A small edition in place of a built-in one, with two references that move."""
    decisions = [decision("HD5.100", 2.7, "<b>Leaner</b> feed."), decision("HA1.100", 12)]
    job = edition_job(Path(small(decision=decisions)), Options())
    monkeypatch.setattr(table_page, "_job", lambda name: job)
    return table_page.rows("small")


def test_the_annex_comes_first_and_is_searched_and_filtered(annex):
    def page(**fields):
        return table_page.edition(Visit("nl", fields), annex).body.decode()

    def found(prefix="system", **fields):
        return re.findall(rf'<details[^>]* id="{prefix}-(.*?)"', page(**fields))

    assert found() == [each["code"] for each in LAW]
    assert {"HD5.6", "HA1.2"} < set(found("moved")) < set(found()) - {"HD1.1"}
    assert found(ground="decided") == ["HA1.100", "HD5.100"]
    assert found(ground="decided", animals="HD5") == found(q="hd 5.100") == ["HD5.100"]
    assert found(q="grupstal melkkoeien") == found(q="OW 1993.09") == ["HA1.1"]
    assert re.findall('id="heading-(.*?)"', page(q="HD5.9.1.2")) == ["HD", "HD5", "HD5.9", "HD5.9.1"]
    assert "&lt;b&gt;Leaner" in page(q="HD5.100")
    assert all('id="row-sloped"' in page(**old) for old in ({"view": "rows"}, {"category": "fattening_pigs"}))


def test_a_row_under_the_annex_rests_on_the_proposed_reference(annex):
    rows = {row.id: row for row in annex.rows}
    for name, expected in (("sloped", "1.8"), ("white", "2.8")):
        page = table_page.row(Visit("en", {"row": name}), "small").body.decode()
        assert part(page, "recommended") == rows[name].recommended == expected
        assert "<b>{:.1f} to {:.1f}</b>".format(*rows[name].recommended_interval) in page
    assert "foreign figures" in table_page.row(Visit("en", {"row": "suckler"}), "small").body.decode()


def test_a_row_with_a_campaign_is_taken_to_the_design_page(monkeypatch):
    rows = [{"id": "gutter", "scenario": str(GUTTER[0])}]
    job = edition_job(toml("own.toml", name="own", title="Own", parameters=NEWEST_SET, row=rows), Options())
    monkeypatch.setattr(table_page, "_job", lambda name: job)
    page = table_page.row(Visit("en", {"row": "gutter"}), "own").body.decode()
    design = re.search(r'id="redesign" href=".*?design=([\w-]+)', page)[1]
    assert part(shown(design_page.page, {"design": design}), "recommended") == part(page, "recommended")
    assert "without its measuring days" in part(page, "on-design")


def test_a_row_of_each_kind_shows_the_figures_of_the_edition(edition):
    job = edition_job(TABLES / "editions" / "2026-2.toml", Options())
    for row in {(row.category, row.basis): row for row in edition.rows}.values():
        page = table_page.row(Visit("en", {"row": row.id}), "2026-2").body.decode()
        assert part(page, "recommended") == (row.recommended or "none")
        assert 'class="sums' in page
        if link := re.search(r'id="redesign" href=".*?design=([\w-]+)', page):
            today = compute(factor_job(job.find(row.id), Options(NEWEST_SET, draws=0))).value
            assert part(shown(design_page.page, {"design": link[1]}), "recommended") == today.recommended


def test_the_lists_are_searched_and_downloaded():
    query = {"q": "HD5.100", "list": "omgevingsregeling"}
    assert "3.0 kg" in part(page := shown(lists_page.page, query), "entry-HD5.100-1")
    assert "1.1: built from 1 January 2020, in an IPPC installation" in page
    sheet = openpyxl.load_workbook(
        io.BytesIO(lists_page.page(Visit("nl", query | {"download": "1"})).body)
    ).active
    assert [(row[0], row[4]) for row in sheet.iter_rows(min_row=2, values_only=True)] == [("HD5.100", 3)]

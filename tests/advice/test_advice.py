"""The advice: its maximum values, conditions, steps, comparable systems and plan, and its two pages."""

import io
import re
import tomllib
from decimal import Decimal
from pathlib import Path

import docx
import pypdf
import pytest
from support import BY_STUDIES, EXAMPLES, OTHER, TRIED, cli, refusal, toml

from stalfactor.audit.printed_lines import collect, essence, read_back
from stalfactor.built_in_files import locate
from stalfactor.jobs.factor_jobs import any_factor_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.reports.formats.canvas import Chart
from stalfactor.reports.formats.provenance import now
from stalfactor.reports.formats.typesetting import typeset
from stalfactor.reports.result_files import report

LONGEST = Path(__file__).with_name("longest.toml")
METAL = {"kind": "metal_slats"}
SLOPED = {"kind": "sloped_pit_walls", "max_surface_m2": 0.18, "water_channel": True}
PROTEIN = {"kind": "low_protein", "reduction_g_kg": 30}
SCRUBBER = {"kind": "air_scrubber", "type": "biological", "removal_pct": 85}


def computed(path, parameters=BY_STUDIES, draws=0):
    return compute(any_factor_job(Path(path), Options(parameters, draws)))


def design(*measures, **keys):
    return toml("design.toml", extends="fattening_pigs", measure=list(measures), **keys)


def advice(*measures, **keys):
    return computed(design(*measures, **keys)).plain()["advice"]


def words_of(content):
    body = docx.Document(io.BytesIO(content)).element.body
    return "".join(each.text or "" for each in body.iter("{*}t"))


def test_the_maximum_values_are_held_against_the_system_without_its_feed():
    bare, fed = advice(METAL, SLOPED), advice(METAL, SLOPED, PROTEIN)
    assert fed["steps"][-1]["factor"] == pytest.approx(1.24, abs=0.03)
    for found in (bare, fed):
        judged = [(each["column"], each["maximum"], each["meets"]) for each in found["maximum"]]
        assert judged == [("A", 1.6, False), ("B", 1.5, False), ("C", 1.1, False)]
    assert fed["maximum"][0]["factor"] == pytest.approx(bare["maximum"][0]["factor"])
    assert bare["maximum"][0]["factor"] == pytest.approx(1.98, abs=0.03)
    assert [each["code"] for each in fed["comparable"][:2]] == ["HD5.9.1.2", "HD5.9.1.4"]
    assert [each["figures"] for each in fed["conditions"][:3]] == [[140, 1, 125, 36], [], [0.18, 45, 60]]


def test_feed_in_the_measured_houses_meets_no_maximum_value_either():
    measured, fed = (advice(OTHER, *feed, own_trial=[TRIED]) for feed in ([], [PROTEIN]))
    judged = [(each["meets"], each["upper_meets"]) for each in measured["maximum"]]
    assert judged == [(True, True), (True, True), (False, False)]
    assert fed["steps"][-1]["factor"] == pytest.approx(1.2)
    assert not any(each["meets"] for each in fed["maximum"])
    assert [each["step"] for each in fed["conditions"]] == ["protein", "other", "own_trial"]


def test_changed_inputs_get_conditions_and_circumstances_and_untried_steps_do_not():
    channel = {"kind": "manure", "excreta_pct": 100, "length_m": 0.2, "width_m": 1.5, "depth_m": 1.5}
    found = advice(
        channel=[channel | {"residual_kg": 94}],
        slurry={"acidified_ph": 6, "cooling_c": 4},
        climate={"temperature_c": 18},
    )
    conditions = [(each["step"], each["figures"]) for each in found["conditions"]]
    assert conditions == [("emitting_surface", [0.3]), ("acidification", [6])]


@pytest.mark.parametrize(
    ("measures", "keys", "step"),
    [
        ([OTHER, SCRUBBER], {"own_trial": [TRIED | {"reduction_pct": 80}]}, "scrubber_floor"),
        ([{"kind": "slurry_acidification", "ph": 4}], {}, "channels_bound"),
        ([METAL], {"own_trial": [TRIED]}, "own_trial"),
    ],
)
def test_the_printed_steps_add_up_to_the_recommended_factor(measures, keys, step):
    found = computed(design(*measures, **keys)).plain()
    first, *rest = found["advice"]["steps"]
    assert step in [each["step"] for each in rest]
    assert Decimal(first["after"]) + sum(Decimal(each["change"]) for each in rest) == Decimal(
        rest[-1]["after"]
    )
    assert rest[-1]["factor"] == pytest.approx(found["weighed"]["factor"])
    assert Decimal(rest[-1]["after"]).quantize(Decimal(found["recommended"]), "ROUND_HALF_UP") == Decimal(
        found["recommended"]
    )


def test_an_unknown_measure_without_a_trial_gets_no_figure():
    result = computed(design(OTHER, METAL))
    assert (result.advice.maximum, result.advice.steps, result.advice.conditions) == ([], [], [])
    assert "We recommend no emission factor" in words_of(report(result, "en", "docx"))


def test_rose_veal_has_one_maximum_value_and_steps_from_dairy_cows():
    found = computed(locate("rose_veal_from_dairy", "derivations")).plain()
    steps, (judged,) = found["advice"]["steps"], found["advice"]["maximum"]
    assert (steps[0]["factor"], steps[-1]["factor"]) == (13, pytest.approx(found["factor"]))
    assert (judged["maximum"], judged["meets"]) == (2.5, False)
    assert [(each["code"], each["listed"]) for each in found["advice"]["comparable"]] == [("HA3.100", 3.5)]


@pytest.mark.parametrize(
    ("first_use", "start", "due"),
    [("2027-03-01", "2027-03-01", "2029-03-01"), ("2028-02-29", "2028-03-01", "2030-02-28")],
)
def test_the_plan_starts_with_the_first_whole_period(first_use, start, due):
    path = toml("veal.toml", extends="rose_veal_from_dairy", advice={"first_use": first_use})
    plan = computed(path).plain()["advice"]["measuring_plan"]
    assert (plan["periods"][0]["first"], len(plan["periods"]), plan["report_by"]) == (start, 6, due)
    assert plan["detectable_pct"] == pytest.approx(17.8, abs=0.05)


@pytest.mark.parametrize(
    ("given", "place"),
    [
        ({"date": "1-3-2027"}, "date"),
        ({"first_use": 2027}, "first_use"),
        ({"comparable": ["HD5.6"]}, "comparable"),
    ],
)
def test_a_faulty_advice_table_is_refused_with_its_place(given, place):
    said = refusal("derive", toml("veal.toml", extends="rose_veal_from_dairy", advice=given))
    assert "veal.toml" in said and f"advice.{place}" in said


def test_an_advice_under_a_set_that_does_not_weigh_says_that_it_must_not_be_sent():
    said = cli("derive", "rose_veal_from_dairy", "--draws", 0, "--report", "a.docx", "--lang", "en").stderr
    words = words_of(Path("a.docx").read_bytes())
    assert "Not for sending" in said and "Not for sending" in words and "[name of the applicant]" in words


def test_a_result_of_several_factors_has_no_word_file():
    assert "needs one factor" in refusal("slurry", EXAMPLES / "herd.toml", "--report", "a.docx")


def test_a_job_that_was_stored_without_the_advice_still_computes():
    job = any_factor_job(locate("rose_veal_from_dairy", "derivations"), Options(draws=0))
    assert "advice" not in compute(job.changed(advice=None)).plain()


@pytest.mark.parametrize(("lang", "with_steps"), [("nl", False), ("en", True)])
def test_the_longest_advice_takes_two_pages_with_the_same_words_in_word(lang, with_steps, monkeypatch):
    monkeypatch.setattr(Chart, "address", "")
    data = tomllib.loads(LONGEST.read_text("utf-8"))
    data["advice"]["applicant"] = "<b>A & B</b> " + data["advice"]["applicant"][13:]
    if with_steps:  # without these two kinds the trials no longer stand alone
        data["measure"] = [
            each for each in data["measure"] if each["kind"] not in ("other", "slurry_cooling")
        ]
    result = computed(toml("long.toml", **data))
    html = report(result, lang, "html").decode().partition("</section>")[0]
    pages = pypdf.PdfReader(io.BytesIO(typeset(html, {}, now()))).pages
    assert len(pages) == 2
    word = words_of(report(result, lang, "docx"))
    assert "<b>A & B</b>" in word and "<b>A" not in html
    shown = re.sub(r"<[^>]*>", "", html.partition("<section")[2].partition(">")[2])
    assert essence(re.sub(r"&#?\w+;", "", shown)) == essence(word)
    assert read_back(collect(html)[0], essence(word), result.plain(), lang).faults == []


def test_a_derived_factor_below_the_floor_of_its_scrubber_is_said_to_be_too_low():
    measures = [{"kind": "declared_reduction", "reduction_pct": 80}, SCRUBBER]
    result = computed(toml("veal.toml", extends="rose_veal_from_dairy", measure=measures))
    words = words_of(report(result, "en", "docx"))
    assert "The factor may be too low" in words and "legal floor under a scrubber" in words


def test_what_an_own_trial_of_a_feed_measured_is_not_credited_to_the_housing():
    trial = {"reduction_pct": 80, "design": "concurrent", "houses": 2, "source": "Made up"}
    alone, housed = (advice(PROTEIN, *more, own_trial=[trial])["maximum"] for more in ([], [METAL]))
    assert [(each["factor"], each["meets"]) for each in alone] == [(pytest.approx(3), False)] * 3
    assert not any(each["meets"] for each in housed)


def test_an_indicative_factor_is_held_against_no_maximum_and_does_not_go_to_aerius():
    weak = toml("weak.toml", extends="rose_veal_from_dairy", indicative=True)
    assert computed(weak, "wlr-2018").plain()["advice"]["maximum"] == []
    assert "fit for a permit" in refusal(
        "derive", weak, "--gml", "a.gml", "--places", 9, "--at", "155000,463000"
    )


def test_a_derivations_own_excretion_is_a_condition_and_is_not_put_down_to_the_source():
    result = computed(toml("own.toml", extends="rose_veal_from_dairy", target={"tan_kg": 9}))
    assert "excretion" in [each["step"] for each in result.plain()["advice"]["conditions"]]
    assert "Groenestein" not in result.value.model.entries["TAN"].place
    assert "9 kg TAN a year (given without a source)" in words_of(report(result, "en", "docx"))


def test_an_advice_on_an_unlikely_input_is_not_for_sending():
    slip = toml("slip.toml", extends="rose_veal_from_dairy", target={"pit_m2": 18})
    assert not computed(slip).plain()["advice"]["sendable"]

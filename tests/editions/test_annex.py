"""From the law's annex and an edition's rows to next year's annex."""

from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import TABLES, as_json, cli, edit, refusal, rows_of, toml

from stalfactor.editions.factor_table import with_references
from stalfactor.jobs.edition_job import edition_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.rules import rules_of

LAW = rows_of(TABLES / "lists" / "omgevingsregeling-2026-05" / "housing.csv")
METAL_SLOPED = [{"kind": "metal_slats"}, {"kind": "sloped_pit_walls", "water_channel": True}]
ROWS = [
    {"id": "reference", "scenario": "fattening_pigs", "omgevingsregeling": "HD5.100"},
    {"id": "sloped", "scenario": "fattening_pigs", "measure": METAL_SLOPED, "omgevingsregeling": "HD5.9.1.2"},
    {"id": "white", "derivation": "white_veal_from_dairy", "omgevingsregeling": "HA3.100"},
    {"id": "rose", "derivation": "rose_veal_from_dairy", "omgevingsregeling": "HA3.100"},
    {"id": "suckler", "derivation": "suckler_cows_from_dairy", "omgevingsregeling": "HA4.100"},
]
NEW = {"id": "mine", "scenario": "fattening_pigs", "measure": [{"kind": "metal_slats"}], "new_code": "HD5.15"}


def small(*more, rows=ROWS, **keys):
    """An edition with a few of the rows of 2026-3."""
    usual = {"annex": "omgevingsregeling-2026-05", "parameters": "field-2026-3", "draws": 0}
    return toml("small.toml", row=[*rows, *more], **usual | keys)


def decision(code, factor_kg, reason="New measurements."):
    return {"code": code, "factor_kg": factor_kg, "reason": reason}


def built(path):
    """The JSON, its systems by code, and its rows by id."""
    data = compute(edition_job(Path(path), Options(draws=0))).plain()
    return data, {each["code"]: each for each in data["annex"]}, {each["id"]: each for each in data["rows"]}


@cache
def whole():
    return built(TABLES / "editions" / "2026-3.toml")


def outcome(system):
    return system["ground"], system["proposed"]


def test_the_edition_gives_every_system_of_the_law_one_ground():
    data, annex, _ = whole()
    assert [(each["code"], each["listed"]) for each in data["annex"]] == [
        (each["code"], each["factor_kg"]) for each in LAW
    ]
    assert len(annex) == sum(data["summary"]["grounds"].values()) == 233
    assert outcome(annex["HD5.9.1.2"]) == ("replaced", "2.0")
    assert [outcome(annex[code]) for code in ("HD3.8.1", "HA3.100")] == [
        ("confirmed", "2.3"),
        ("confirmed", "3.5"),
    ]
    carried = [code for code in annex if code in ("HD5.6", "HA1.2") or code[1] in "EFGH"]
    assert len(carried) > 90
    assert all(outcome(annex[code]) == ("carried", annex[code]["listed"]) for code in carried)


def test_a_factor_moves_only_when_it_lies_outside_the_interval_of_a_row_that_counts():
    _, annex, rows = whole()
    for system in annex.values():
        if system["ground"] == "carried":
            assert [each["row"] for each in system["indicative"]] == system["rows"]
            continue
        row = rows[system["deciding_row"]]
        low, high = system["interval"]
        assert [low, high] == approx(row["recommended_interval"])
        inside = low - 1e-9 <= float(system["listed"]) <= high + 1e-9
        assert outcome(system) == (
            ("confirmed", system["listed"]) if inside else ("replaced", row["recommended"])
        )


def test_every_carried_pig_system_has_an_indicative_row_or_says_why_it_has_none():
    data, annex, _ = whole()
    carried = [each for code, each in annex.items() if code.startswith("HD") and each["ground"] == "carried"]
    assert all(bool(each["indicative"]) != ("It has no row" in each["reason"]) for each in carried)
    assert sum("no trial" in each["reason"] for each in carried if each["category"] != "HD2") == 9
    assert data["summary"]["taken_as_given"] == 4
    assert {each["code"]: each["listed_pct"] for each in data["techniques"]} == {
        "AV1.1": 40,
        "AV1.2": 15,
        "AV1.3": 20,
    }


def test_a_decision_on_the_pig_reference_moves_its_category_and_no_other():
    _, annex, rows = built(toml("next.toml", extends="2026-3", decision=[decision("hd 5.100", 2.7)]))
    assert outcome(annex["HD5.100"]) == ("decided", "2.7")
    assert annex["HD5.100"]["computed"] == approx(3)
    assert outcome(annex["HD5.6"]) == ("rescaled", "1.1")
    assert outcome(annex["HD5.9.1.2"]) == ("replaced", "1.8")
    assert rows["fattening-reference"]["recommended"] == "2.7"
    others = [code for code in annex if not code.startswith("HD5.")]
    assert [outcome(annex[code]) for code in others] == [outcome(whole()[1][code]) for code in others]


def test_a_decision_on_dairy_moves_the_categories_that_are_derived_from_it():
    _, annex, rows = built(small(decision=[decision("HA1.100", 12)]))
    assert outcome(annex["HA1.2"]) == ("rescaled", "9.4")
    assert (rows["white"]["factor"], rows["rose"]["factor"]) == approx((2.84, 3.40), abs=0.005)
    tree = str(as_json("explain", "white", "--edition", "small.toml")["tree"])
    assert "(proposal), HA1.100" in tree


def test_a_reference_that_its_row_replaces_moves_its_own_systems():
    _, annex, rows = built(small(decision=[decision("HA1.100", 9)]))
    assert outcome(annex["HA3.100"]) == ("replaced", rows["rose"]["recommended"]) == ("replaced", "2.6")
    assert outcome(annex["HA3.2"]) == ("rescaled", "1.4")  # 1.9 × 2.6 ÷ 3.5


@settings(max_examples=15)
@given(st.decimals(5, 20, places=1).filter(lambda value: value != 13))
def test_no_factor_moves_against_its_reference(value):
    _, annex, _ = built(small(rows=ROWS[2:3], decision=[decision("HA1.100", str(value))]))
    for each in (each for each in annex.values() if each["category"] == "HA1"):
        listed, proposed = float(each["listed"]), float(each["proposed"])
        assert (proposed - listed) * (float(value) - 13) >= 0
        assert proposed == approx(listed * float(value) / 13, rel=0.05)


def test_a_leaner_national_feed_lowers_the_reference_and_counts_once_in_every_other_factor():
    cli("init", "2026-3", "--name", "2027")
    for old, new in ((170, 160), (155, 145)):
        edit("2027/fattening_pigs.toml", f"crude_protein_g_kg = {old}", f"crude_protein_g_kg = {new}")
    (_, annex, rows), (_, before, earlier) = built("2027/edition.toml"), whole()
    assert outcome(annex["HD5.100"]) == ("replaced", "2.6")  # 13.4% less
    assert all(float(annex[code]["proposed"]) <= float(before[code]["proposed"]) for code in annex)
    now, then = (each["fattening-sloped-18-metal"]["weighed"]["factor"] for each in (rows, earlier))
    assert now / then == approx(1 - 0.134, abs=0.015)


def test_a_decision_beside_another_average_house_is_warned_of():
    toml(
        "fattening_pigs.toml",
        extends=str(TABLES / "scenarios" / "fattening_pigs.toml"),
        measure=METAL_SLOPED[:1],
    )
    data, _, _ = built(small(rows=ROWS[:1], decision=[decision("HD5.100", 2.7)]))
    assert "decision_beside_average_house" in {each["code"] for each in data["messages"]}


def test_carrying_references_through_twice_changes_nothing_and_mends_an_edited_level():
    job = edition_job(small(decision=[decision("HD5.100", 2.7), decision("HA1.100", 12)]), Options())
    assert with_references(job, rules_of(job.setup)) == job
    listed = {key: each.changed(factor_kg=each.factor_kg * 2) for key, each in job.setup.listed.items()}
    assert with_references(job.changed(setup=job.setup.changed(listed=listed)), rules_of(job.setup)) == job


def test_the_annex_does_not_depend_on_the_draws_that_are_asked_for():
    few, none = (compute(edition_job(small(), Options(draws=draws))).plain()["annex"] for draws in (20, 0))
    assert few == none


def test_a_new_code_takes_its_place_in_the_order():
    data, annex, rows = built(small(NEW | {"new_code": "hd5.15"}))
    codes = [each["code"] for each in data["annex"]]
    assert codes[codes.index("HD5.14") :][:3] == ["HD5.14", "HD5.15", "HD5.100"]
    assert (annex["HD5.15"]["listed"], *outcome(annex["HD5.15"])) == (
        None,
        "new",
        rows["mine"]["recommended"],
    )
    indicative = small(NEW | {"indicative": True}, decision=[decision("HD5.15", "2.50")])
    assert outcome(built(indicative)[1]["HD5.15"]) == ("decided", "2.50")


def test_dutch_tan_figures_give_suckler_cows_a_recommended_factor():
    _, annex, rows = built(small())
    assert (rows["suckler"]["recommended"], annex["HA4.100"]["ground"]) == (None, "carried")
    _, annex, rows = built(
        small(tan=[{"category": "suckler_cows", "year": 2026, "tan_kg": 35.7, "source": "Made up"}])
    )
    assert rows["suckler"]["factor"] == approx(13 * 35.7 / 71.4)
    assert outcome(annex["HA4.100"]) == ("replaced", "6.5")


def test_a_files_decision_replaces_the_one_that_it_inherits():
    small(decision=[decision("HA1.100", 12), decision("HA6.100", 6)])
    _, annex, _ = built(toml("later.toml", extends="small.toml", decision=[decision("HA1.100", 11)]))
    assert [annex[code]["proposed"] for code in ("HA1.100", "HA6.100")] == ["11", "6"]


TAN = {"category": "suckler_cows", "year": 2026, "tan_kg": 35.7, "source": "Made up"}
BACK = {"id": "back", "derivation": "back.toml", "omgevingsregeling": "HA1.100"}


@pytest.mark.parametrize(
    ("rows", "keys", "code", "place"),
    [
        ([], {"decision": [{"code": "HD5.100", "factor_kg": 2.7}]}, "decision_without_reason", "decision[1]"),
        ([], {"decision": [decision("HD5.100", 2.7, " ")]}, "decision_without_reason", "decision[1]"),
        ([], {"decision": [decision("HD5.99", 2.7)]}, "decision_unknown_code", "decision[1]"),
        (
            [],
            {"decision": [decision("HD5.100", 2.7), decision("hd5.100", 2)]},
            "decision_twice",
            "decision[2]",
        ),
        ([], {"decision": decision("HD5.100", 2.7)}, "not_a_list", "decision"),
        ([NEW | {"new_code": "HD5.14"}], {}, "new_code_exists", "row[6]"),
        ([NEW | {"new_code": "HD5.9"}], {}, "new_code_exists", "row[6]"),
        ([NEW, NEW | {"id": "twin"}], {}, "new_code_exists", "row[7]"),
        ([NEW | {"new_code": "HZ1.1"}], {}, "new_code_without_category", "row[6]"),
        ([NEW | {"new_code": "HD1.15"}], {}, "row_code_other_animals", "row 'mine'"),
        ([NEW | {"omgevingsregeling": "HD5.1"}], {}, "new_code_beside_code", "row[6]"),
        ([NEW | {"indicative": True}], {}, "new_code_without_factor", "row 'mine'"),
        (
            [ROWS[2] | {"id": "calf", "omgevingsregeling": "HD5.1"}],
            {},
            "row_code_other_animals",
            "row 'calf'",
        ),
        (
            [ROWS[2] | {"id": "calf", "changes": {"round": {"days": 9}}}],
            {},
            "changes_without_scenario",
            "row[6]",
        ),
        ([BACK], {}, "references_in_circle", "row '"),
        ([], {"annex": "rav-2015-08"}, "annex_other_family", "annex"),
        ([], {"tan": [TAN | {"category": "sucklers"}]}, "tan_unused", "tan[1]"),
        ([], {"tan": [TAN], "excretion": {"year": 2025}}, "tan_after_edition", "tan[1]"),
    ],
)
def test_bad_input_is_refused_with_its_file_and_place(rows, keys, code, place):
    toml("back.toml", extends="white_veal_from_dairy", category="dairy_cows", reference={"code": "HA3.100"})
    [error] = as_json("build", small(*rows, **keys), "--no-pdf", status=2)["messages"]
    assert error["code"] == code
    assert error["text"].startswith(f"small.toml: {place}")
    assert not Path("output").exists()


def test_a_decision_needs_an_annex():
    said = refusal(
        "build", toml("old.toml", extends="2014-veal", decision=[decision("HA1.100", 12)]), "--no-pdf"
    )
    assert 'annex = "..."' in said


def test_a_row_in_which_the_model_sees_no_design_replaces_no_factor():
    _, annex, _ = built(small(rows=[ROWS[0] | {"omgevingsregeling": "HD5.6"}]))
    assert outcome(annex["HD5.6"]) == ("carried", "1.2")
    assert "sees no difference" in annex["HD5.6"]["reason"]


def codes(data):
    return [each["code"] for each in data["messages"] if each["kind"] == "warning" and each["row"] is None]


def test_a_tan_figure_in_grams_moves_no_factor_and_is_warned_of():
    data, annex, _ = built(small(rows=ROWS[2:4], tan=[TAN | {"category": "white_veal", "tan_kg": 10_200}]))
    assert (outcome(annex["HA3.100"]), codes(data)) == (("carried", "3.5"), ["system_input_unlikely"])


def test_a_slip_in_a_decision_and_a_factor_from_one_of_several_rows_are_warned_of():
    data, annex, rows = built(small(rows=ROWS[2:4], decision=[decision("HA1.100", 9), decision("HD5.6", 11)]))
    assert codes(data) == ["replaced_by_one_of_several", "decision_far_from_listed"]
    assert all(rows[key]["title"]["en"] in annex["HA3.100"]["reason"] for key in ("white", "rose"))

"""The design page keeps what was entered, says what it does not use, and puts an error at its cause."""

import json
import re
import zlib
from base64 import urlsafe_b64decode
from itertools import permutations
from urllib.parse import quote, unquote

import pytest
from serving import form_of
from shown_pages import address_of, designed, part, shown
from support import EXAMPLES, PIGS, SCRUBBER, SLOPED, toml

from stalfactor.errors import InputError
from stalfactor.language import Language
from stalfactor.schemas.checking import checked
from stalfactor.schemas.scenario import Scenario
from stalfactor.web.designs import form_errors, scenario_file
from stalfactor.web.designs.design_form import reference
from stalfactor.web.designs.form_wording import beside_field
from stalfactor.web.pages import design_page

TRIAL = {
    "own_trial": "1",
    "own_trial.reduction_pct": "50",
    "own_trial.design": "concurrent",
    "own_trial.houses": "2",
    "own_trial.source": "Report 7",
}
OF_A_FILE = re.compile(r"[a-z]_[a-z]|[\[\]=]|\d\.\d{1,2}\b|true|false|bestand|sleutel|aanhalingsteken")


@pytest.fixture(scope="module")
def blank():
    return shown(design_page.page, lang="nl")


def entered(page):
    return {name: text for name, text in form_of(page).items() if not name.startswith(("base", "waiting"))}


def errors(page):
    return {unquote(name): part(page, f"f-{name}-error") for name in re.findall('id="f-([^"]*)-error"', page)}


def in_address(page):
    return json.dumps(json.loads(zlib.decompress(urlsafe_b64decode(address_of(page)["design"] + "=="))))


@pytest.mark.parametrize(("first", "second"), list(permutations(PIGS, 2))[::2])
def test_other_animals_keep_what_was_entered_and_get_their_own_house_for_the_rest(first, second):
    moving = {"climate.relative_humidity_pct": "71", "channel[1].depth_m": "1.45", "metal_slats": "1"}
    moving |= {"title": "Mine", "notes": "Words", "advice.applicant": "Jansen"}
    before = designed(moving | TRIAL | {"round.days": "51"}, designed({"category": first}))
    after = designed({"category": second}, before)
    assert entered(after) == entered(designed(moving, designed({"category": second})))
    assert part(after, "moved") == "Climate : Relative humidity Channel 1 : Depth"
    assert re.search("again: Own trial 1; .*ound", part(after, "stayed"))
    assert "the title has not" in part(after, "switched")
    assert "Report 7" not in in_address(after)
    back = designed({"category": first}, designed({"room.area_m2": "1.9"}, after))
    assert (entered(back), address_of(back)) == (entered(before), address_of(before))
    assert form_of(designed({"category": second}, back))["room.area_m2"] == "1.9"


def test_an_array_of_ones_own_moves_whole_and_a_table_can_be_put_back():
    own = designed({"diet[3].from_day": "80"}, designed({"add": "diet"}))
    sows = designed({"category": "gestating_sows"}, own)
    assert (form_of(sows)["diet[3].from_day"], "Feed phase 3" in part(sows, "moved")) == ("80", True)
    untouched = designed({"category": "gestating_sows"})
    assert address_of(designed({"restore": "diet"}, sows)) == address_of(untouched)
    assert part(untouched, "switched") is None


@pytest.mark.parametrize(
    ("measure", "typed", "lost"),
    [
        ("sloped_pit_walls", {"channel[1].depth_m": "0.8"}, "Channel 1, so this does not count: Depth."),
        ("metal_slats", {"floor[1].material": "plastic"}, "Floor 1, so this does not count: Material."),
        ("slurry_acidification", {"slurry.acidified_ph": "6.5"}, "Slurry, so this does not count"),
        ("sloped_pit_walls", {"climate.temperature_c": "20"}, None),
        ("metal_slats", {"floor[1].material": "metal", "floor[1].wetted_m2": "0.2"}, None),
        ("low_protein", {"diet[1].crude_protein_g_kg": "165"}, None),
        ("slurry_cooling", {"slurry.cooling_c": "2"}, None),
    ],
)
def test_a_measure_that_replaces_a_typed_value_says_so(measure, typed, lost):
    page = designed(typed | {measure: "1"})
    assert typed.items() <= form_of(page).items()
    for each in (page, shown(design_page.page, address_of(page))):
        assert lost in part(each, "overruled") if lost else part(each, "overruled") is None


def test_the_address_holds_nothing_hidden_and_the_page_says_which_words_it_holds():
    page = designed(TRIAL | {"author": "De Vries", "other.description": "Secret gutter"})
    assert part(page, "in-address").endswith("Source; Author.")
    assert "Secret" not in in_address(page)
    page = designed({"own_trial": ""}, page)
    assert ("Report 7" in in_address(page), form_of(page)["own_trial.source"]) == (False, "Report 7")


def test_the_names_of_measured_houses_stay_out_of_the_address():
    trial = [{"campaign": "campaign.toml"}]
    file = toml("own.toml", extends=PIGS[0], measure=[SLOPED], own_trial=trial)
    days = file.with_name("reference_days.csv")
    head, *rows = (EXAMPLES / days.name).read_text("utf-8").splitlines()
    assert head.startswith("house")
    days.write_text("\n".join([head, *(f"Jansen {row}" for row in rows)]), "utf-8")
    page = shown(design_page.page, {}, file, EXAMPLES / "campaign.toml", days)
    assert "Example of a case-control campaign" in in_address(page)
    assert "Jansen" not in in_address(page)


def test_every_field_gets_its_own_errors_in_the_words_of_the_form(blank):
    """Only as far as the checks of a scenario, which is quick. The next test goes through the model too."""
    start, form, language, count = reference(PIGS[0]), form_of(blank), Language("nl"), 0

    def failure(design):
        data, unread = scenario_file.data_of(design)
        try:
            checked(Scenario, {"title": ""} | data)
        except InputError as error:
            return next(iter(unread.values()), error)
        return None

    everything = start.typed_over(form | TRIAL | {each.name: "1" for each in start.measures}, "nl")
    for group in (each for each in everything.groups if each.name != "diet[1]"):
        chosen = TRIAL if group.name == "own_trial" else {group.name: "1", "other.description": "goot"}
        for field in group.fields:
            for text in ("x" * 30_000,) if field.is_prose else ("", "-0,5", "999", "5;1", "1;2;3"):
                design = start.typed_over(form | chosen | {field.name: text}, "nl")
                found = scenario_file.data_of(design)[1]
                if not found and (error := failure(design)):
                    found = dict([form_errors.placed(design, error, "nl", failure)])
                for name, error in found.items():
                    words, count = beside_field(language, error), count + 1
                    assert name == field.name, (text, words)
                    assert field.name == "advice.comparable" or not OF_A_FILE.search(words), words
    assert count > 250


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"round.days": "999", "climate.relative_humidity_pct": "70"}, "round.days"),
        ({"floor[1].wetted_m2": "0,2", "floor[2].wetted_m2": "9"}, "floor[2].wetted_m2"),
        (
            {"round.days": "4", "diet[2].from_day": "2", "climate.temperature_c": "20; 21; 22"},
            "climate.temperature_c",
        ),
        ({"room.area_m2": "0,05"}, "room.area_m2"),
        ({"round.start_weight_kg": "130"}, "round.start_weight_kg"),
        ({"channel[1].depth_m": "0,1"}, "channel[1].depth_m"),
        ({"notes": "x" * 30_000}, "notes"),
        ({"title": "x" * 30_000}, "title"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_an_error_stands_at_its_cause_in_an_open_part_and_the_bar_leads_there(blank, changes, name):
    page = designed(changes, blank, "nl")
    assert list(errors(page)) == [name]
    assert not OF_A_FILE.search(errors(page)[name])
    assert " open " in re.findall("<details[^>]*>", page[: page.index(f'name="{name}"')])[-1]
    assert re.search(f'id="glance"[^>]*><a href="#f-{quote(name)}"', page)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"channel[1].wall_angles_deg": "60; 60"}, "Geef ‘Nat deel van de wanden’: 17; 33."),
        ({"slurry_acidification": "1", "slurry_acidification.ph": "7,9"}, "’: de pH"),
        (
            {"round.days": "400", "round.feed_kg": "900", "channel[1].drain_every_days": "2"},
            "‘overige maatregel’",
        ),
    ],
)
def test_a_warning_names_no_key_either(blank, changes, words):
    page = designed(changes, blank, "nl")
    said = f"{part(page, 'warnings')} {part(page, 'notes')}"
    assert words in said
    assert not re.search(r"[a-z][_.][a-z]{2}|\[", said)


def test_a_measure_that_is_chosen_twice_is_named_without_its_key():
    page = shown(design_page.page, {}, toml("own.toml", extends=PIGS[0], measure=[SLOPED, SLOPED, SCRUBBER]))
    for slot, keys in (
        ("sloped_pit_walls-2", {"max_surface_m2": "0.3"}),
        ("air_scrubber-2", {"removal_pct": "70"}),
    ):
        changes = {slot: "1"} | {f"{slot}.{key}": text for key, text in keys.items()}
        assert list(errors(designed(changes, page)).values()) == ["This measure is chosen twice. Untick one."]

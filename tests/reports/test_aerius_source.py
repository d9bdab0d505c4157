"""The GML for AERIUS: what it holds, that `check` reads it back, and what is refused."""

from decimal import Decimal
from pathlib import Path

import pytest
from defusedxml import ElementTree
from support import BY_STUDIES, METAL, as_json, case, refusal, text

HOUSE = ("--gml", "house.gml", "--places", 4500, "--at", "155000.5,463000")


def written(tag):
    return ElementTree.parse("house.gml").find(f".//{{*}}{tag}")


@pytest.mark.parametrize(
    ("command", "name", "animals"),
    [("run", "weaned_piglets", "HD1"), ("derive", "rose_veal_from_dairy", "HA3")],
)
def test_check_reads_the_source_back_to_the_same_total(command, name, animals):
    factor = as_json(command, name, "--parameters", BY_STUDIES, "--draws", 0, *HOUSE)["recommended"]
    assert written("CustomFarmAnimalHousing").get("animalType") == animals
    assert (written("emissionFactor/*/{*}value").text, written("pos").text) == (factor, "155000.5 463000")
    found = as_json("check", "house.gml", status=1)
    [row] = found["rows"]
    assert found["total_kg"] == found["claimed_kg"] == float(4500 * Decimal(factor))
    assert (row["verdict"], row["needs_decision"], found["complete"]) == ("undecided", True, False)
    assert row["description"].startswith("Advies, geen")


def test_a_title_stays_text():
    title = "</imaer:label><b>&amp; rosé"
    as_json("run", case(measure=[METAL], title=title), "--draws", 0, *HOUSE, "--lang", "en")
    assert written("label").text == title
    assert "an advice and no listed factor" in written("FarmAnimalHousingSource/{*}description").text


@pytest.mark.parametrize(
    ("at", "words"),
    [
        ("463000,155000", "X first"),
        ("5.39,52.16", "outside the Netherlands"),
        ("155.000,463000", "thousands separators"),
        ("155000,5", "decimal commas"),
        ("155000,5,463000,5", "not two numbers"),
        ("nan,463000", "not two numbers"),
    ],
)
def test_coordinates_off_the_grid_are_refused(at, words):
    assert words in refusal("run", "fattening_pigs", *HOUSE[:-1], at)


def test_the_options_go_together():
    assert "Add --places, --at" in refusal("run", "fattening_pigs", *HOUSE[:2])
    assert "Add --gml" in refusal("run", "fattening_pigs", *HOUSE[2:])


def test_there_is_no_source_without_a_recommended_factor_or_listed_animals():
    weak = ("suckler_cows_from_dairy", "--parameters", BY_STUDIES)
    assert "no factor that is fit for a permit" in refusal("derive", *weak, "--draws", 0, *HOUSE)
    other = text("llamas.toml", 'format = 1\nextends = "rose_veal"\ncategory = "llamas"\n')
    assert "needs an animal category" in refusal("derive", other, "--draws", 0, *HOUSE)
    assert not Path("house.gml").exists()

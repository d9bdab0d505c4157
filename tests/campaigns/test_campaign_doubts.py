"""Reference days and farm records that compute, and are not what they seem."""

import pytest
from logs import ROOM, measured
from pytest import approx
from support import as_json, table, toml


def days(house, level=10, date="2025-{month:02}-10", **more):
    return [
        {
            "house": house,
            "date": date.format(month=month, year=2014 + month),
            "ventilation_m3_h": 3000 + month,
        }
        | {"nh3_mg_m3": level, "nh3_inlet_mg_m3": 0}
        | more
        for month in range(1, 12, 2)
    ]


def test_unequal_stocking_gives_the_reduction_by_animal():
    def warnings(animals):
        case = days("A", 6, treatment="case", animals=animals)
        return measured(table("days.csv", case + days("A", treatment="control", animals=100)))[1]

    assert "40.0% is by place and includes that difference; by animal it is 0.0%" in warnings(60)
    assert not warnings(97)


def test_a_column_of_treatments_under_another_name():
    path = table("days.csv", days("A", 6, Groep="proef") + days("A", Groep="controle"))
    assert as_json("measure", path, *ROOM)["systems"][0]["reduction_pct"] == approx(40)


def test_copied_houses():
    warnings = measured(table("days.csv", days("A") + days("B", 11) + days("C")))[1]
    assert warnings.startswith("C has the same ventilation and concentration as A on 6 days")


@pytest.mark.parametrize(
    ("date", "words"),
    [
        ("{year}-{month:02}-10", "from 2015-01-10 to 2025-11-10"),
        ("05/{month:02}/2025", "'05/01/2025' is taken as 2025-01-05"),
        ("25-{month:02}-13", "'25-01-13' is taken as 2013-01-25"),
    ],
)
def test_doubtful_dates(date, words):
    assert words in measured(table("days.csv", days("A", date=date)))[1]


@pytest.mark.parametrize("date", ["10-{month:02}-2025", "10-{month:02}-25", "13/{month:02}/2025"])
def test_dutch_dates_are_quiet(date):
    assert not measured(table("days.csv", days("A", date=date)))[1]


def test_a_fraction_is_shown_as_its_own_percentage():
    found = as_json("measure", table("days.csv", days("A")), *ROOM[:4], "--vacancy", 0.03)
    assert "Write 3 for 3%" in " ".join(found["warnings"])


PIG = {"category": "fattening_pigs", "animals": 96, "feed_kg_d": 2.2, "growth_kg_d": 0.8}


@pytest.mark.parametrize(("digestible", "warned"), [(124, False), (145, True)])
def test_digestible_protein_against_its_digestibility(digestible, warned):
    protein = {
        "crude_protein_g_kg": 155,
        "protein_digestibility_pct": 80,
        "digestible_protein_g_kg": digestible,
    }
    warnings = as_json("tan", table("tan.csv", [PIG | protein]))["warnings"]
    assert ["digestibility give 124" in each for each in warnings] == [True] * warned


def test_phases_are_weighted_by_their_days():
    first, second = PIG | {"digestible_protein_g_kg": 110}, PIG | {"digestible_protein_g_kg": 135}
    found = as_json("tan", table("tan.csv", [first | {"round_days": 14}, second | {"round_days": 98}]))
    short, long = (row["tan_kg_year"] for row in found["rows"])
    assert found["categories"][0]["tan_kg_year"] == approx((14 * short + 98 * long) / 112)
    found = as_json("tan", table("tan.csv", [first | {"round_days": 14}, second]))
    assert "not weighted by time" in found["warnings"][0]


@pytest.mark.parametrize(("places", "warned"), [(1.1, True), (1100, False)])
def test_the_places_of_a_herd_are_whole(places, warned):
    found = as_json("slurry", toml("herd.toml", group=[{"slurry": "slurry_piglets", "places": places}]))
    assert ("no whole number" in " ".join(found["warnings"])) == warned

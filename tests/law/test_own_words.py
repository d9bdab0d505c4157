"""The law's own description of a code, beside that code, raises no doubt.

cases/law/descriptions.csv has those of five versions of the Rav and of the Omgevingsregeling of July 2025,
from unofficial mirrors.
"""

from decimal import Decimal

import pytest
from support import CASES, rows_of

from stalfactor.inputs.list_files import read_earlier, read_lists, read_mapping, with_earlier
from stalfactor.law.codes import any_under
from stalfactor.law.descriptions import doubts_beside
from stalfactor.law.lookup import Law
from stalfactor.law.written_codes import read_codes
from stalfactor.schemas.legal_list import FeedMeasure, Technique

LAW = Law(with_earlier(read_lists(), read_earlier()), read_mapping())
ROWS = [(row["code"], row["description"]) for row in rows_of(CASES / "law" / "descriptions.csv")]
NEWEST = dict(reversed(ROWS))


def in_full(code, description):
    """The description after those of its headings."""
    headings = (code.rsplit(".", count)[0] for count in range(code.count("."), 0, -1))
    return "; ".join([*filter(None, map(NEWEST.get, headings)), description])


def doubts(*cells, animals="", removals=()):
    wording = read_codes(LAW, *cells)
    found = [*wording.doubts, *doubts_beside(LAW, wording.codes, animals, removals)]
    return wording.codes, [each.code for each in found]


def test_the_description_of_a_housing_system():
    tried = 0
    for code, description in ROWS:
        successor = code if LAW.housing(code) else next((row.successor for row in LAW.earlier(code)), "")
        if LAW.housing(successor):
            tried += 1
            words = in_full(code, description)
            assert doubts(f"{code} {words}", animals=words) == ([successor], []), words
    assert tried > 750


def test_the_description_of_a_technique_beside_that_of_its_housing():
    plain = [
        each.code
        for home in LAW.lists
        for each in home.housing
        if not (each.scrubber_pct or each.has_scrubber)
    ]
    tried = 0
    for code, description in ROWS:
        for entry in (each for each in LAW.entries(code) if isinstance(each, Technique | FeedMeasure)):
            places = entry.applies_to if isinstance(entry, Technique) else [entry.category]
            fitting = [each for each in plain if any_under(each, places)]
            for housing in {*fitting[-1:], *[each for each in fitting if "%" in NEWEST.get(each, "")][:2]}:
                tried += 1
                cells = f"{housing} {NEWEST.get(housing, '')}", f"{code} {description}"
                assert doubts(*cells) == ([housing, code], []), cells
    assert tried > 150


@pytest.mark.parametrize(
    ("cells", "doubt"),
    [
        (["D 3.100.2 met luchtwasser"], "technique_without_code"),
        (["A 1.100.2 beweiden"], "technique_without_code"),
        (["E 2.11.1 + E 6.1 met luchtwasser"], "technique_without_code"),
        (["HD5.100 met wasser 70%", "LW2.5"], "other_reduction_named"),
        (["HD1.10 50% rooster", "LW2.5 chemisch 70%"], "other_reduction_named"),
        (["D 3.100", "PAS 2015.02-01 (50%)"], "other_reduction_named"),
        (["D 3.2.17 biologisch 70%"], "other_reduction_named"),
        (["D 3.100.2 (BWL 2004.05)"], "system_number_contradicts"),
    ],
)
def test_other_words_still_do(cells, doubt):
    assert doubts(*cells)[1] == [doubt]


@pytest.mark.parametrize(("removal", "doubted"), [("85", False), ("80", False), ("0.8", False), ("70", True)])
def test_the_removal_that_the_rav_once_named(removal, doubted):
    assert bool(doubts("D 3.2.17.1", removals=[Decimal(removal)])[1]) == doubted

"""The GML that AERIUS exports, on fixtures that are written here."""

import zipfile

import pytest
from support import as_json, refusal, text


def nh3(tag, value):
    return f'<i:{tag}><i:Emission substance="NH3"><i:value>{value}</i:value></i:Emission></i:{tag}>'


def document(version, *sources, situation="PROPOSED"):
    members = "".join(f"<i:featureMember>{source}</i:featureMember>" for source in sources)
    return (
        f'<?xml version="1.0" encoding="UTF-8"?><i:FeatureCollectionCalculator xmlns:i="http://imaer.aerius.nl/{version}">'
        f"<i:metadata><i:situationType>{situation}</i:situationType></i:metadata>{members}</i:FeatureCollectionCalculator>"
    )


def source(tag, stated, content=""):
    return f'<i:{tag} sectorId="4110"><i:label>Barn</i:label>{nh3("emission", stated)}{content}</i:{tag}>'


def lodging(stated, code="D3.100", animals=100, more=""):
    content = f"<i:numberOfAnimals>{animals}</i:numberOfAnimals>{more}"
    inner = f'<i:StandardFarmLodging farmLodgingType="{code}">{content}</i:StandardFarmLodging>'
    return source("FarmLodgingEmissionSource", stated, f"<i:farmLodging>{inner}</i:farmLodging>")


def housing(stated, more="", kind="Standard", code=' animalHousingType="HD5.100"'):
    tag = f"i:{kind}FarmAnimalHousing"
    inner = f"<{tag}{code}><i:numberOfAnimals>100</i:numberOfAnimals>{more}</{tag}>"
    return source("FarmAnimalHousingSource", stated, f"<i:animalHousing>{inner}</i:animalHousing>")


SCRUBBER = """<i:additionalSystem>
<i:StandardAdditionalHousingSystem additionalSystemType="LW2.5"/></i:additionalSystem>"""
OLD_SCRUBBER = '<i:lodgingSystem><i:ReductiveLodgingSystem lodgingSystemType="D3.2.8"/></i:lodgingSystem>'
FEED = '<i:fodderMeasure><i:LodgingFodderMeasure fodderMeasureType="PAS2015.05-01"/></i:fodderMeasure>'


def outcome(content, status):
    return as_json("check", text("farm.gml", content), status=status)


@pytest.mark.parametrize("version", ["1.1", "2.2", "4.0", "5.1"])
def test_lodging_with_a_system_and_a_feed_measure(version):
    row = outcome(document(version, lodging(72, more=OLD_SCRUBBER + FEED)), 0)["rows"][0]
    assert (row["factor"], row["total_kg"], row["verdict"]) == (0.72, 72, "supported")


def test_version_6_with_a_source_that_is_no_housing():
    found = outcome(document("6.0", housing(15, SCRUBBER), housing(10, SCRUBBER), source("SRM2Road", 2)), 1)
    assert [row["verdict"] for row in found["rows"]] == ["supported", "not_supported"]
    assert [each["kind"] for each in found["not_checked"]] == ["SRM2Road"]
    assert (found["claimed_kg"], found["total_kg"]) == (25, 30)


def test_an_own_factor_per_day_is_put_per_year_and_stays_undecided():
    own = (
        nh3("emissionFactor", 0.01)
        + "<i:emissionFactorType>PER_ANIMAL_PER_DAY</i:emissionFactorType>"
        + "<i:numberOfDays>200</i:numberOfDays>"
    )
    row = outcome(document("6.0", housing(200, own, "Custom", "")), 1)["rows"][0]
    assert (row["claimed_factor"], row["factor"], row["verdict"]) == (2, None, "undecided")


@pytest.mark.parametrize("faulty", [lodging(0, code="D9.9"), lodging(0, animals=-5)], ids=["code", "count"])
def test_what_the_schema_lets_through_is_undecided_and_never_zero(faulty):
    found = outcome(document("5.1", faulty), 1)
    assert (found["rows"][0]["verdict"], found["total_kg"]) == ("undecided", None)


def test_an_archive_with_both_situations():
    with zipfile.ZipFile("export.zip", "w") as archive:
        archive.writestr("reference.gml", document("5.1", lodging(300), situation="REFERENCE"))
        archive.writestr("proposed.gml", document("6.0", housing(15, SCRUBBER)))
    assert as_json("check", "export.zip")["difference"] == {"total_kg": -285, "complete": True}


def test_entities_are_never_resolved():
    secret = text("own.txt", "private words").resolve().as_uri()
    content = (
        document("6.0", housing(15))
        .replace("?>", f'?><!DOCTYPE a [<!ENTITY e SYSTEM "{secret}">]>')
        .replace("Barn", "&e;")
    )
    message = refusal("check", text("farm.gml", content))
    assert "never resolved" in message
    assert "private" not in message


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("<a>", "not well-formed"),
        ("<a/>", "not an IMAER file"),
        (document("7.0"), "newer"),
        ("<a>" * 99, "nesting"),
        (document("6.0"), "no sources"),
    ],
)
def test_other_files_are_refused(content, words):
    assert words in refusal("check", text("farm.gml", content))

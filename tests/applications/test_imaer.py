"""The GML that AERIUS exports, on fixtures that are written here."""

import zipfile
from collections import Counter

import pypdf
import pytest
from support import CASES, as_json, refusal, text

FILES = CASES / "applications"


def nh3(tag, value):
    return f'<i:{tag}><i:Emission substance="NH3"><i:value>{value}</i:value></i:Emission></i:{tag}>'


def document(version, *sources, situation="PROPOSED"):
    members = "".join(f"<i:featureMember>{source}</i:featureMember>" for source in sources)
    return (
        f'<?xml version="1.0" encoding="UTF-8"?><i:FeatureCollectionCalculator xmlns:i="http://imaer.aerius.nl/{version}">'
        f"<i:metadata><i:situationType>{situation}</i:situationType></i:metadata>{members}</i:FeatureCollectionCalculator>"
    )


def source(tag, stated, content="", sector=4110, label="Barn"):
    head = f'<i:{tag} sectorId="{sector}"><i:label>{label}</i:label>'
    return f"{head}{nh3('emission', stated)}{content}</i:{tag}>"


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


def test_a_scrubber_for_a_part_of_the_animals_is_not_counted_for_all():
    partly = SCRUBBER.replace(
        "/>", "><i:numberOfAnimals>40</i:numberOfAnimals></i:StandardAdditionalHousingSystem>"
    )
    row = outcome(document("6.0", housing(15, partly)), 1)["rows"][0]
    assert (row["verdict"], row["total_kg"]) == ("undecided", None)
    assert "40 of the 100 places" in row["reasons"][0]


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


@pytest.mark.parametrize(
    ("name", "kind"), [("off-site.zip", "off_site_reduction"), ("temporary.zip", "temporary")]
)
def test_other_situations_stand_apart(name, kind):
    found = as_json("check", FILES / name)
    assert (found["total_kg"], found["difference"]["total_kg"]) == (3600, 600)
    (apart,) = (each for each in found["situations"].values() if each["situation_name"])
    assert (apart["situation"], apart["netting_factor"]) == (kind, 0.3 if "off" in name else None)


def archive_of(*types):
    with zipfile.ZipFile("export.zip", "w") as archive:
        for number, kind in enumerate(types, start=1):
            content = document("5.1", lodging(300 * number, animals=100 * number), situation=kind)
            archive.writestr(f"{number}.gml", content)
    return "export.zip"


@pytest.mark.parametrize("kind", ["NETTING", "COMBINATION_REFERENCE", "COMBINATION_PROPOSED", "NEW_KIND"])
def test_only_the_proposed_situation_is_the_request(kind):
    found = as_json("check", archive_of("REFERENCE", "PROPOSED", kind), status=int(kind == "NEW_KIND"))
    assert [each["total_kg"] for each in found["situations"].values()] == [300, 600, 900]
    assert (found["total_kg"], found["difference"]["total_kg"]) == (600, 300)


@pytest.mark.parametrize(
    ("name", "choices", "total"),
    [
        ("two-alternatives.zip", ["Alternatief=requested"], 3300),
        ("two-alternatives.zip", ["3=apart"], 3600),
        ("untyped-situations.zip", ["1=vergund", "2=aangevraagd"], 3600),
    ],
)
def test_alternatives_have_no_total_until_the_officer_chooses(name, choices, total):
    found = as_json("check", FILES / name, status=1)
    assert (found["total_kg"], found["complete"], found["difference"]) == (None, False, None)
    assert {3000, 3600} <= {each["total_kg"] for each in found["situations"].values()}
    assert "--situation" in found["doubts"][0]
    chosen = as_json("check", FILES / name, *(f"--situation={each}" for each in choices))
    assert (chosen["total_kg"], chosen["difference"]["total_kg"]) == (total, total - 3000)


def test_two_reference_situations_give_no_difference():
    assert as_json("check", archive_of("REFERENCE", "REFERENCE", "PROPOSED"), status=1)["difference"] is None


@pytest.mark.parametrize(
    ("choice", "words"), [("9=requested", "2 'Beoogd'"), ("2=best", "permitted, requested")]
)
def test_a_choice_that_does_not_fit_is_refused(choice, words):
    assert words in refusal("check", FILES / "two-alternatives.zip", "--situation", choice)


def test_a_plain_source_may_be_animal_housing():
    (row,) = as_json("check", FILES / "plain-source.gml", status=1)["rows"]
    assert (row["verdict"], row["claimed_kg"], row["total_kg"]) == ("undecided", 3000, None)
    assert "4110" in row["reasons"][0]
    named = source("EmissionSource", 900, sector=9999, label="Varkensstal 2")
    assert not outcome(document("6.0", housing(300), named), 1)["complete"]


def test_checking_nothing_is_no_success():
    found = outcome(document("6.0", source("EmissionSource", 2, sector=8200, label="Installatie")), 1)
    assert (found["rows"], found["complete"]) == ([], False)
    assert "Nothing was checked" in found["doubts"][0]


def test_the_gml_in_a_pdf():
    assert as_json("check", FILES / "gml-inside.pdf")["total_kg"] == 3600
    writer = pypdf.PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write("empty.pdf")
    assert "the GML from AERIUS" in refusal("check", "empty.pdf")
    writer.add_attachment("farm.gml", document("6.0", housing(300)).encode())
    writer.write("attached.pdf")
    assert as_json("check", "attached.pdf")["total_kg"] == 300
    assert "damaged" in refusal("check", text("broken.pdf", "%PDF-1.7 and no more"))


def test_an_archive_with_other_xml_and_a_store_beside_a_house():
    store = source("EmissionSource", 5, sector=4120, label="Mestopslag bij stal 2")
    with zipfile.ZipFile("case.zip", "w") as archive:
        archive.writestr("request.xml", document("6.0", housing(300), store))
        archive.writestr("case.xml", "<zaak/>")
    found = as_json("check", "case.zip", status=0)
    assert (found["total_kg"], len(found["not_checked"])) == (300, 1)
    assert "case.xml" in " ".join(found["remarks"])


def test_the_system_number_is_held_against_the_code():
    given = (FILES / "system-number.gml").read_text()
    (row,) = outcome(given, 1)["rows"]
    assert row["verdict"] == "undecided"
    assert "2010.10" in row["reasons"][0]
    for number in ("Overig", "BWL2004.03.V2"):
        assert outcome(given.replace("BWL2010.10.V1", number), 0)["total_kg"] == 1000


def test_the_type_of_another_situation_is_not_taken():
    (row,) = as_json("check", FILES / "other-situation.gml")["rows"]
    assert (row["situation"], row["total_kg"]) == ("requested", 3000)


@pytest.mark.parametrize(
    "more",
    [
        "<i:occupancy>0.5</i:occupancy>",
        "<i:numberOfAnimals>900</i:numberOfAnimals>",
        '<i:additionalSystem href="#elsewhere"/>',
        "<i:fodderMeasure><i:OwnFodderMeasure/></i:fodderMeasure>",
    ],
)
def test_what_is_not_read_of_a_housing_leaves_it_undecided(more):
    assert outcome(document("6.0", housing(300, more)), 1)["rows"][0]["verdict"] == "undecided"


def test_animals_outside_the_sources_are_a_doubt_and_a_description_is_quoted():
    found = outcome(document("6.0", housing(300), f"<i:Group>{housing(300)}</i:Group>"), 1)
    assert "outside the file's own list" in str(found)
    said = housing(300).replace("</i:label>", "</i:label><i:description>wordt gesloopt</i:description>")
    assert "wordt gesloopt" in str(outcome(document("6.0", said), 0))


def test_the_encrypted_pdfs_of_aerius():
    assert as_json("check", FILES / "aerius-encrypted.pdf")["total_kg"] == 3720
    with zipfile.ZipFile(FILES / "aerius-pdfs.zip") as given, zipfile.ZipFile("twice.zip", "w") as twice:
        for name in given.namelist():
            twice.writestr(name, given.read(name))
            twice.writestr(f"copy of {name}", given.read(name))
    for path in (FILES / "aerius-pdfs.zip", "twice.zip"):
        totals = Counter()
        for row in as_json("check", path)["rows"]:
            totals[row["situation"]] += row["total_kg"]
        assert totals == {"permitted": 4350, "requested": 2550}


def test_a_pdf_with_a_real_password_is_refused_alone_and_a_doubt_in_an_archive():
    writer = pypdf.PdfWriter(FILES / "gml-inside.pdf")
    writer.encrypt("geheim", algorithm="AES-128")
    writer.write("locked.pdf")
    assert "Ask the applicant for a copy without one" in refusal("check", "locked.pdf")
    with zipfile.ZipFile("both.zip", "w") as archive:
        archive.write("locked.pdf")
        archive.writestr("farm.gml", document("6.0", housing(300)))
    assert "without a password" in str(as_json("check", "both.zip", status=1))

"""One search for `list` and the pages, and what they say of the lines that it finds."""

import json
import re
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shown_pages import designed, part, shown
from support import BY_STUDIES, TABLES, as_json, cli, toml

from stalfactor.law.codes import any_under, is_under, normalise
from stalfactor.law.described_words import words_by_code
from stalfactor.web.exchange import Visit
from stalfactor.web.pages import built_in_law, code_suggestions, lists_page, table_page

WORDS = tomllib.loads((TABLES / "search_words.toml").read_text("utf-8"))


def codes(text):
    return [each.entry.code for each in built_in_law.search(text)]


def suggested(text, **fields):
    return json.loads(shown(code_suggestions.found, {"find": text} | fields))


@pytest.mark.parametrize(
    ("typed", "found", "not_found"),
    [
        ("melkvee; Melkveestal; melk vee; ligboxenstal; melkkoe; dairy cows", "HA1.100; A 1.5", "HA4.100"),
        ("leghennen; legkip; leghennenstal; laying hens; layers", "HE2.100; E 2.100", "HE1.100; HE5.100"),
        ("voliere; VOLIÈRES; volièrestal; aviaries; leghennenvoliere", "HE2.3.2.1; E 2.11.2.1", "HE2.100"),
        ("combiwasser; combi-wasser; combiluchtwassers; combined scrubber", "LW4.1; D 3.2.15.4", "LW2.5"),
        ("biowasser 85%; biologische luchtwasser 85", "LW1.5; D 3.2.17", "LW1.1; LW4.1"),
        ("luchtwasser zeugen; air scrubber for sows; HD3 wasser", "LW2.5", "LW2.1; D 3.2.17; HD3.100"),
        ("koe; koeien; cows", "HA1.100; HA4.100", "HD5.10.1.1; HA2.100"),
        ("varkensstal; varken; pigs", "HD2.100; D 1.3.100; AV100.1", "HA1.100"),
        ("vleesvee; vleesstieren", "HA5.100", "HD5.100"),
        ("kraamhok; kraamzeug; zogende zeugen", "HD2.100", "HD3.100"),
        ("rosékalveren; witvleeskalf; vleeskalveren", "HA3.100; A 4.100", "HA2.100"),
        ("spoelgoot; spoelgoten", "HD3.3.1", "HD3.4.1"),
        ("mestpannen; pan", "HD2.10", "HD2.100"),
        ("mestband leghennen; mestbanden legkippen", "HE2.3.1; HE2.3.2.1; E 2.11.2.1", "HE2.100; HE1.1.1"),
        ("koeientoilet; urineopvangstation", "HA1.35", "HA1.100"),
        ("A 1.100.1", "A 1.100", "A 1.1"),
        ("zuur", "HD1.3.1", "HD5.10.1.1"),
        ("pony's; pony’s; ponies", "HL3.100", "HL1.100"),
        ("traditionele vleesvarkensstal; overige huisvesting mestvarkens", "HD5.100", "HD5.6; HD1.100"),
        ("D 3; d3", "D 3.100", "HD3.100; D 1.3.100"),
        ("hd 5.1; HD5,1", "HD5.1", "HD5.10.1.1; HD5.100"),
        ("E 1; E1", "E 1.100", "HE1.100"),
        ("HD5.100 + LW2.5", "HD5.100; LW2.5", "LW2.4"),
        ("BWL 2009.12.V4; ow2009.12; 2009.12", "LW4.1; D 3.2.15.4", "LW4.2"),
        ("BB 93.06.009; 93.06.009", "A 1.1", "A 1.2"),
        ("2015.08-01; PAS 2015.08", "PAS 2015.08-01", "PAS 2015.09-01"),
    ],
    ids=lambda text: text.split("; ")[0],
)
def test_what_people_type_is_found_and_other_things_are_not(typed, found, not_found):
    for text in typed.split("; "):
        own = set(codes(text))
        assert set(found.split("; ")) <= own, text
        assert not own & set(not_found.split("; ")), text


def test_a_word_that_a_description_denies_does_not_find_it():
    denied = [code for code, words in words_by_code().items() if "zonder_stankafsluiter" in words]
    assert denied and not {*denied} & {*map(normalise, codes("stankafsluiter"))}


def test_every_everyday_word_finds_something_and_its_animals_exist():
    for word in " ".join([*WORDS["animals"].values(), *WORDS["meanings"]]).split():
        assert codes(word), word
    categories = [each.code for home in built_in_law.law().lists for each in home.categories]
    for code in "; ".join(WORDS["animals"]).split("; "):
        assert any(is_under(each, code) for each in categories), code
    assert all(codes(text) for searches in WORDS["meanings"].values() for text in searches)


def test_every_line_is_found_by_its_own_label_and_a_code_finds_only_what_is_under_it():
    entries = [entry for _, entry in built_in_law.law().everything()]
    for text, code in {
        text: each.code for each in entries for text in (each.label.nl, each.label.en)
    }.items():
        assert code in codes(text), text
    for entry in entries[::7]:
        own = codes(entry.code)
        assert entry.code in own
        assert all(any_under(each, [entry.code]) for each in own)


@settings(max_examples=25)
@given(st.text(max_size=30) | st.text("hdlwbpasv0125.,-+ ", max_size=12))
def test_anything_may_be_typed(text):
    assert len(suggested(text)) <= 41


def test_the_command_and_the_pages_find_the_same():
    listed = [each["code"] for each in as_json("list", "combiwasser", "vleesvarkens")["entries"]]
    page = shown(lists_page.page, {"q": "combiwasser vleesvarkens"})
    assert re.findall("<summary><b>(.*?)</b>", page) == listed != []
    kinds = ("techniques", "housing_code")
    assert [
        each["code"] for kind in kinds for each in suggested("combiwasser vleesvarkens", among=kind)
    ] == listed


def test_a_half_typed_code_is_suggested_after_the_whole_one():
    found = [each["code"] for each in suggested("hd5.1")]
    assert (found[0], found[-1]) == ("HD5.1", "HD5.100")


def test_a_list_that_is_cut_says_so():
    *found, last = suggested("melkvee")
    count = sum(each.factor_kg is not None for each in built_in_law.search("melkvee"))
    assert (len(found), last["code"]) == (40, "")
    assert f"The first 40 of {count}." in last["label"]
    assert all(each["code"] for each in suggested("voliere"))
    assert "page 1 of 2" in part(shown(lists_page.page, {"q": "melkvee"}), "conclusion")


def test_a_technique_for_manure_adds_kilograms():
    """Rav E 6.8 is 0.030 for rearing hens and broilers, and 0.050 for the other hens."""
    page = shown(lists_page.page, {"q": "E 6.8"}, lang="nl")
    assert re.findall('<b class="n">(.*?)</b>', page) == ["0,030 kg erbij", "0,050 kg erbij"]
    assert "0.050 kg more" in suggested("E 6.8", among="techniques", housing_code="E 2.11.1")[0]["about"]
    assert "+0.030 kg" in cli("list", "E 6.8").stdout


def test_a_maximum_value_has_its_column_and_its_article():
    """Table 4.820 of the Bal, for fattening pigs."""
    [entry] = as_json("list", "HD5.100")["entries"]
    assert [(each["column"], each["maximum"]) for each in entry["maximum_values"]] == [
        ("A", 1.6),
        ("B", 1.5),
        ("C", 1.1),
    ]
    for text in (
        " ".join(cli("list", "HD5.100").stdout.split()),
        part(shown(lists_page.page, {"q": "HD5.100"}), "entry-HD5.100-1"),
        part(designed({}), "maxima"),
    ):
        assert re.findall(r"column (\w), Bal art\. 4\.820", text) == ["A", "B", "C"]


def test_the_one_value_for_veal_calves_has_an_article_and_no_column():
    [entry] = as_json("list", "HA3.100")["entries"]
    [only] = entry["maximum_values"]
    assert (only["maximum"], only["column"], only["source"]) == (2.5, None, "Bal art. 4.819")
    assert "2.5: built from 1 January 2020 (Bal art. 4.819)" in part(
        shown(lists_page.page, {"q": "HA3.100"}), "entry-HA3.100-1"
    )


def test_a_deadline_is_shown_with_its_condition():
    for text in (cli("list", "HE3.5").stdout, shown(lists_page.page, {"q": "HE3.5"})):
        assert "1 December 2022, and not replaced or extended since" in " ".join(text.split())


@pytest.mark.parametrize(
    ("kind", "removal", "code"),
    [
        ("biological", "70", "LW1.1"),
        ("acid", "70", "LW2.3"),
        ("combined", "70", "LW4.5"),
        ("combined", "85", "LW4.1"),
        ("acid", "95", "LW2.5"),
        ("", "95", "LW2.5"),
        ("biological", "95", None),
        ("acid", "80", None),
    ],
)
def test_the_code_beside_a_design_has_its_type_of_scrubber_and_its_removal(kind, removal, code):
    page = designed({"air_scrubber": "1", "air_scrubber.type": kind, "air_scrubber.removal_pct": removal})
    said = part(page, "nearest")
    assert re.findall(r"LW[\d.]+\d", said) == [code] * bool(code)
    assert ("no scrubber like this one" in said) == (code is None)
    assert float(part(page, "listed")) == pytest.approx(3.0 * (1 - int(removal) / 100) if code else 3.0)


@pytest.mark.parametrize(
    ("kind", "removal", "compared"),
    [("acid", 70, ["LW2.3", "LW2.8", "LW2.5"]), ("biological", 95, ["LW1.5", "LW1.1", "LW1.5"])],
)
def test_an_advice_compares_a_scrubber_with_those_of_its_type(kind, removal, compared):
    measure = [{"kind": "air_scrubber", "type": kind, "removal_pct": removal}]
    file = toml("own.toml", parameters=BY_STUDIES, extends="fattening_pigs", measure=measure)
    found = as_json("run", file, "--draws", 0)["advice"]["comparable"]
    assert [each["code"].split(" + ")[1] for each in found] == compared


def test_the_rows_of_an_older_edition_are_searched_alike_and_do_not_judge_the_law(monkeypatch):
    job = table_page._job("2026-2")
    few = [row for row in job.row if row.omgevingsregeling in ("HD5.9.1.2", "HD3.100", "HA4.100")]
    job = job.changed(row=few, setup=job.setup.changed(draws=0))
    monkeypatch.setattr(table_page, "_job", lambda _: job)
    monkeypatch.setattr(table_page, "_with_references", lambda _: job)
    data = table_page.rows("few")
    [outside] = [row for row in data.rows if row.listed_outside and "HD5.9.1.2" in row.codes]

    def rows(**fields):
        return table_page.edition(Visit("en", fields), data).body.decode()

    def judges():
        row = table_page.row(Visit("en", {"row": outside.id}), "few").body.decode()
        return ['class="tag doubt"' in rows(), 'name="outside"' in rows(), "the law may count" in row]

    assert judges() == [False] * 3
    assert rows(outside="1").count('<tr id="row-') == len(few)
    assert (
        re.findall('<tbody id="category-(.*?)"', rows(q="D 3") + rows(q="mestvarkensstal"))
        == ["fattening_pigs"] * 2
    )
    monkeypatch.setattr(table_page, "LATEST_EDITION", "2026-2")
    assert judges() == [True] * 3


def test_a_code_from_before_august_2015_finds_and_names_its_successor():
    said, found = "counts as its successor D 3.100.", as_json("list", "D 3.100.2")
    assert [each["code"] for each in found["entries"]] == codes("d3.100.2") == ["D 3.100"]
    assert [each["code"] for each in found["messages"]] == ["earlier_code_read_as"]
    assert said in cli("list", "D 3.100.2", "--lang", "en").stdout
    assert said in part(shown(lists_page.page, {"q": "D 3.100.2"}), "succession")
    assert "no clear successor" in part(shown(lists_page.page, {"q": "E 2.11.2"}), "succession")
    assert part(shown(lists_page.page, {"q": "D 3.100"}), "succession") is None

"""Annexes V and VI as saved text. The rows here are made up, in the form that wetten.overheid.nl gives."""

import datetime
import itertools
import textwrap
from decimal import Decimal
from pathlib import Path

import pytest
from support import EXAMPLES, TABLES, as_json, cli, refusal, rows_of

from stalfactor.inputs.list_files import list_files, read_list, read_lists, released_lists
from stalfactor.schemas.base import Text

PERMIT = "waarvoor voor 3 maart 2021 een omgevingsvergunning is verleend"
TWO_STEPS = (
    "waarvoor voor 1 januari 2024 een omgevingsvergunning is verleend of waarvoor tussen 1\xa0januari 2024 "
    "en 5 juni 2025 een omgevingsvergunning is verleend, of die in gebruik is genomen voor 5 juni 2025"
)
FIVE = f"""\
Code|Beschrijving huisvestingssysteem|Nummer systeembeschrijving|Emissiefactor per dierplaats
ammoniak (kg NH 3 /jaar)|geur (ouE/sec)|fijnstof (g PM 10 /jaar)
HOOFDCATEGORIE A: KOEIEN
HA1|Diercategorie koeien
HA1.1|Oude stal {PERMIT}|0W 1993.09.v1|5,70|–|81
HA1.38|Stal met een luchtwassysteem|OW 2021.08.V2|3|-|148
HA1.40|Stal met biofilter {TWO_STEPS}|OW 2027.01.V1, OW 2027.02.V1 OW 2027.03.V1|4|–|148
HA1.100|Andere stallen||12|–|148
|
HOOFDCATEGORIE D: VARKENS
HD5|Diercategorie varkens
HD5.9|Schuine wand {PERMIT} en die niet is vervangen of uitgebreid|OW 2027.04.V1
HD5.9.3|Kanaal tot 0,2 m 2 , zonder luchtwasser (driekantroostervloerelement)||1,1|23.0|153
HD5.100|Andere stallen||3,0|23,0|153
|
HD6|Diercategorie zwijnen
HD6.100|Andere stallen||2|–|–"""
SIX = """\
Code|Omschrijving|Nummer|Toepasbaar bij code|Reductiepercentage|||Voldoen ook aan nummer
Ammoniak|Geur|PM 10
LW|Luchtwassystemen
LW1|Enkele
LW1.5|Wasser|OW 2012.07.V1|HD|80%|45%|60%
HA1.1, HA1.38, HA1.40, HA1.100|67%|-|-|OW 2017.07
LW1.9|Nieuw toestel|OW 2027.05.V1|HD5|75%|0%|1–95%
AV|Varkens
AV2|Matten
AV2.1|Geurverwijderingssectie met mat|OW 2027.06.V1|HD5.100|10%|0%|0%
OW 2027.07.V1|HD6|12,5%|0%|0%"""
IMPORT = ("init", "lists", "--from", "V.txt", "--from", "VI.txt")
FOLDER = Path("my-lists/omgevingsregeling")


def wrapped(cell):
    """The export cuts only a word that is wider than its column, and starts that on a line of its own."""
    lines = textwrap.wrap(cell, 23, break_long_words=False, break_on_hyphens=False)
    return [line[start : start + 23] for line in lines for start in range(0, len(line), 23)]


def saved(numeral, rows):
    lines = [
        "",
        "Omgevingsregeling",
        "Geraadpleegd op 12-02-2027.",
        "",
        f"Bijlage {numeral}. bij artikel 4.5",
        "",
    ]
    for row in rows.split("\n"):
        whole = row.startswith("HOOFD") or row == "|"
        cells = [[row.strip("|")]] if whole else map(wrapped, row.split("|"))
        for parts in itertools.zip_longest(*cells, fillvalue=""):
            lines.append("".join(part.ljust(25) for part in parts).ljust(150))
    return "\r\n".join([*lines, "", ""])


TEXTS = {"V.txt": saved("V", FIVE), "VI.txt": saved("VI", SIX)}


@pytest.fixture(autouse=True)
def annexes(empty_folder):
    for name, content in TEXTS.items():
        Path(name).write_bytes(content.encode())


def rewrite(name, old, new):
    """Change a saved annex, and give the number of the line."""
    assert old in TEXTS[name]
    Path(name).write_bytes(TEXTS[name].replace(old, new, 1).encode())
    return TEXTS[name].partition(old)[0].count("\n") + 1


def imported(name="my-lists"):
    cli(*IMPORT, "--name", name)
    return read_list(Path(name, "omgevingsregeling"))


def refused(*arguments):
    message = refusal(*(arguments or IMPORT))
    assert not Path("my-lists").exists()
    return message


def test_annex_v_is_read_as_printed_and_in_its_order():
    rows = {row.code: row for row in imported().annex_rows()}
    assert " ".join(rows) == "HA HA1 HA1.1 HA1.38 HA1.40 HA1.100 HD HD5 HD5.9 HD5.9.3 HD5.100 HD6 HD6.100"
    old, new, sloped = rows["HA1.1"], rows["HA1.40"], rows["HD5.9.3"]
    assert (str(old.factor_kg), old.odour, old.dust, old.systems) == ("5.70", "–", "81", ["OW 1993.09.V1"])
    assert (old.label.en, old.description) == ("Tie stall", f"Oude stal {PERMIT}")
    assert (rows["HA1.38"].odour, sloped.odour) == ("-", "23.0")
    assert (len(new.systems), new.label.nl) == (3, "Stal met biofilter")
    assert sloped.description == "Kanaal tot 0,2 m², zonder luchtwasser (driekantroostervloerelement)"
    assert (rows["HA"].description, rows["HD5.9"].systems) == ("HOOFDCATEGORIE A: KOEIEN", ["OW 2027.04.V1"])


def test_deadlines_come_from_the_description_or_its_heading():
    limited = {
        row.code: (str(row.permitted_before), row.unchanged)
        for row in imported().housing
        if row.permitted_before
    }
    assert limited == {
        "HA1.1": ("2021-03-03", False),
        "HA1.40": ("2025-06-05", False),
        "HD5.9.3": ("2021-03-03", True),
    }


def test_the_further_rows_of_a_technique_are_shifted_back():
    techniques = imported().techniques
    assert [(each.code, each.applies_to, str(each.reduction_pct), *each.systems) for each in techniques] == [
        ("LW1.5", ["HD"], "80", "OW 2012.07.V1"),
        ("LW1.5", ["HA1.1", "HA1.38", "HA1.40", "HA1.100"], "67", "OW 2012.07.V1"),
        ("LW1.9", ["HD5"], "75", "OW 2027.05.V1"),
        ("AV2.1", ["HD5.100"], "10", "OW 2027.06.V1"),
        ("AV2.1", ["HD6"], "12.5", "OW 2027.07.V1"),
    ]
    assert (techniques[0].note, techniques[1].note.nl) == (None, "De stal moet ook voldoen aan OW 2017.07.")
    assert (techniques[2].dust, techniques[3].description) == ("1–95%", "Geurverwijderingssectie met mat")


def test_each_new_code_is_named_with_what_was_assumed():
    warnings = "\n".join(as_json(*IMPORT)["warnings"])
    for words in (
        "HA1.40 is new. Assumed from its description and its place: it includes an air scrubber, and its "
        "reference is HA1.100",
        "HD5.9.3 is new. Assumed from its description and its place: it includes no air scrubber",
        "The category HD6 is new. Assumed: its reference is HD6.100",
        "LW1.9 is new. Assumed from its description and its place: it is an air scrubber",
        "AV2.1 is new. Assumed from its description and its place: it is no air scrubber",
        "lacks whole categories: HA2, HA3",
    ):
        assert words in warnings
    found = read_list(FOLDER)
    assert [each.code for each in found.housing if each.has_scrubber] == ["HA1.38", "HA1.40"]
    assert {each.code for each in found.techniques if each.scrubber} == {"LW1.5", "LW1.9"}
    assert found.categories[0].animals == ["dairy_cows"]


@pytest.mark.parametrize(
    ("name", "old", "new", "code"),
    [
        ("V.txt", "Oude stal", "Wasser,  ", "code_maybe_reused"),
        ("V.txt", "1993.09", "2027.09", "code_maybe_reused"),
        ("VI.txt", "HD6", "HD7", "technique_for_unlisted"),
        ("VI.txt", "12-02", "13-02", "annex_dates_differ"),
    ],
)
def test_what_does_not_fit_together_is_warned_of(name, old, new, code):
    assert code not in {each["code"] for each in as_json(*IMPORT, "--name", "before")["messages"]}
    rewrite(name, old, new)
    assert code in {each["code"] for each in as_json(*IMPORT)["messages"]}


def test_the_changes_against_the_built_in_list_are_told():
    answer = as_json(*IMPORT)
    changes = {
        (*(each[key] for key in ("code", "what", "old", "new")), *each["applies_to"])
        for each in answer["changes"]
    }
    assert changes >= {
        ("HA1.100", "factor", "13", "12"),
        ("HA1.1", "deadline", None, "2021-03-03"),
        ("HA1.40", "new", None, "4"),
        ("HA1.2", "removed", "10.2", None),
        ("HD5.9", "systems", None, "OW 2027.04.V1"),
        ("LW1.5", "reduction", "85", "80", "HD"),
        ("LW1.5", "reduction", "85", None, "HA3"),
    }
    assert [each[1] for each in changes if each[0] in ("HA1.1", "HA1.38", "HD5.100")] == ["deadline"]
    assert answer["compared_with"]["date"] == "2026-05-29"
    lines = [line.split() for line in cli(*IMPORT, "--name", "nl", "--lang", "nl").stdout.splitlines()]
    assert ["HA1.2", "vervallen", "code", "10,2"] in lines


def test_an_imported_list_is_checked_against():
    cli(*IMPORT)
    line = ("--code", "HD5.100", "--technique", "LW1.9", "--places", 10, "--claimed", 0.75)
    (row,) = as_json("check", *line, "--built", 2020, "--ippc", "no", "--lists", FOLDER)["rows"]
    assert (row["factor"], row["list"]) == (0.75, "Omgevingsregeling, 2027-02")


def test_the_date_is_that_of_the_text_else_of_the_name_else_of_the_visit():
    def dated(name, copy):
        Path(name).write_bytes(Path("V.txt").read_bytes())
        return as_json("init", "lists", "--from", "VI.txt", "--from", name, "--name", copy)["list"]["date"]

    assert dated("V-2027-01-15.txt", "a") == "2027-01-15"
    assert dated("V-2027-03-15.txt", "b") == "2027-02-12"
    rewrite("V.txt", "2027.\r\n", "2027.\r\nGeldend van 01-01-2027 t/m heden\r\n")
    assert dated("V-2027-01-15.txt", "c") == "2027-01-01"


@pytest.mark.parametrize(
    ("encoding", "ending", "strip"),
    [
        ("utf-8-sig", "\n", True),
        ("cp1252", "\r\n", False),
        ("utf-16", "\r", True),
        ("utf-8", "\r\r\n", False),
    ],
)
def test_encoding_line_ends_and_trailing_spaces_do_not_matter(encoding, ending, strip):
    expected = imported("plain")
    for name, content in TEXTS.items():
        lines = [line.rstrip() if strip else line for line in content.split("\r\n")]
        Path(name).write_bytes(ending.join(lines).encode(encoding))
    assert imported() == expected


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("V.txt", "5,70", "    ", "lacks an ammonia factor"),
        ("V.txt", "5,70", "5,7O", "'5,7O' cannot be read as an ammonia factor"),
        ("V.txt", "5,70", "-5,7", "cannot be read as an ammonia factor"),
        ("V.txt", "5,70 ", "5,70", "does not stand in one of the table's columns"),
        ("V.txt", "5,70", " 5,70", "does not stand in one of the table's columns"),
        ("V.txt", "5,70", " " * 25 + "5,70", "does not stand in one of the table's columns"),
        ("V.txt", "81 ", "x  ", "cannot be read as a factor for odour or dust"),
        ("V.txt", "0W 1993.09", "0W 1993,09", "cannot be read as system numbers"),
        ("V.txt", "HA1.38", "HA1.1 ", "HA1.1 also stands on line 13"),
        ("V.txt", "HA1.38", "HA1,38", "cannot be read as a code"),
        ("V.txt", "HA1.38", "      ", "belongs to no row"),
        ("V.txt", "HA1.38", "HA2.38", "does not stand under a heading HA2"),
        ("V.txt", "Omgevingsregeling", "Wet milieubeheer", "belongs to no row"),
        ("V.txt", "HD6 ", "Bijlage VI. ", "belongs to no row"),
        ("V.txt", "Code ", "Kode ", "does not start with the columns of annex V"),
        ("V.txt", "geur", "guur", "does not start with the columns of annex V"),
        ("VI.txt", "80%", "8o%", "cannot be read as a percentage for ammonia"),
        ("VI.txt", "80% ", "180%", "cannot be read as a percentage for ammonia"),
        ("VI.txt", "67%", "-  ", "cannot be read as a percentage for ammonia"),
        ("VI.txt", "45%", "45 ", "cannot be read as a percentage for odour or dust"),
        ("VI.txt", "HD6    ", "HD5.100", "AV2.1 already has a row for HD5.100"),
        ("VI.txt", "HD5 ", "vee ", "cannot be read as the codes"),
        ("VI.txt", "LW1.9", "LW1.5", "LW1.5 also stands on line"),
    ],
)
def test_a_line_that_cannot_be_read_is_named_and_nothing_is_written(name, old, new, words):
    line = rewrite(name, old, new)
    message = refused()
    assert f"{name}: line {line}: " in message
    assert words in message
    assert "Save the annex again" in message


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("3 maart", "33 maart", "no clear deadline"),
        ("waarvoor voor 3", "waarvoor na 3", "no clear deadline"),
        ("voor 5 juni 2025", "voor 6 juni 2025", "no clear deadline"),
        ("HA1.100|Andere stallen||12|–|148\n", "", "lacks HA1.100, the reference of HA1"),
        ("||2|–|–", "", "lacks an ammonia factor"),
        ("\nHD6.100|Andere stallen||2|–|–", "", "HD6 has no rows under it"),
        ("OW 2027.04.V1", "OW 2027.04.V1|1|–|–", "HD5.9 has both figures and rows under it"),
        (
            "NH 3 /jaar)|geur (ouE/sec)|fijnstof",
            "NH 3 /jaar)|fijnstof|geur",
            "does not start with the columns",
        ),
    ],
)
def test_a_row_that_makes_no_sense_is_refused(old, new, words):
    assert old in FIVE
    Path("V.txt").write_bytes(saved("V", FIVE.replace(old, new, 1)).encode())
    message = refused()
    assert "V.txt: line " in message
    assert words in message


@pytest.mark.parametrize("name", TEXTS)
def test_a_file_that_is_cut_off_anywhere_is_refused(name):
    content = TEXTS[name]
    ends = [at + 1 for at, char in enumerate(content[:-1]) if char == "\n"]
    for end in {0, *ends, *(end - 100 for end in ends if end > 100)}:
        Path(name).write_bytes(content[:end].encode())
        assert f"{name}: " in refused()


def test_a_file_without_its_closing_line_is_read_if_it_reaches_the_last_known_code():
    horses = "\nHOOFDCATEGORIE L: PAARDEN\nHL4|Diercategorie veulens\nHL4.100|Andere stallen||1|–|–"
    Path("V.txt").write_bytes(saved("V", FIVE + horses).strip().encode())
    assert "annex_end_unsure" in {each["code"] for each in as_json(*IMPORT)["messages"]}
    assert read_list(FOLDER).housing[-1].code == "HL4.100"


def test_both_annexes_are_needed_once():
    assert "annex VI is missing" in refused(*IMPORT[:4])
    assert "annex V is given twice" in refused(*IMPORT[:4], "--from", "V.txt")
    assert "cannot be read" in refused(*IMPORT, "--from", "absent.txt")
    assert "only with init lists" in refused("init", "examples", *IMPORT[2:])
    assert "--name" in refused(*IMPORT, "--name", "../out")


@pytest.mark.parametrize("name", sorted(released_lists()))
def test_a_written_list_reads_back_the_same(name):
    found = read_list(TABLES / "lists" / name)
    for file, content in list_files(found).items():
        Path(file).write_bytes(content)
    assert read_list(Path()).digest() == found.digest()


@pytest.mark.parametrize("words", ["=1+1", "'=x", "-", "@a", "n.v.t.", "idem", "'s zomers", 'a, "b"; c\nd'])
def test_a_users_text_stays_text_in_a_written_list(words):
    found = imported()
    changed = found.changed(
        housing=[row.changed(label=Text.of(words), description=words) for row in found.housing]
    )
    for file, content in list_files(changed).items():
        Path(file).write_bytes(content)
    assert read_list(Path()) == changed
    assert not any(cell.startswith(tuple("=+-@")) for row in rows_of("housing.csv") for cell in row.values())


def test_every_output_says_that_a_proposal_is_not_the_law():
    (law,) = read_lists(families=["omgevingsregeling"])
    Path("next").mkdir()
    for file, content in list_files(law.changed(proposal=True, date=datetime.date(2027, 1, 1))).items():
        Path("next", file).write_bytes(content)
    check = ("check", "--code", "HA2.100", "--places", 1, "--claimed", 4.4)
    outputs = [
        cli(*call, *form, "--lists", "next", "--lang", "en").stdout
        for call in (check, ("list",), ("list", "HA2"))
        for form in ((), ("--json",))
    ]
    cli(*check, "--lists", "next", "--out", "out.csv", "--report", "report.html", "--lang", "en")
    for output in (*outputs, Path("out.csv").read_text("utf-8"), Path("report.html").read_text("utf-8")):
        assert "Omgevingsregeling, 2027-01 (a proposal, not the law)" in output


def test_a_route_takes_only_a_built_in_list(site):
    answer = site.ask("api/check", {"lists": "omgevingsregeling-2025-7"}, [EXAMPLES / "claims.csv"])
    assert "Did you mean 'omgevingsregeling-2025-07'?" in answer.text


def test_the_list_of_may_2026_is_the_default():
    (entry,) = as_json("list", "HA1.34")["entries"]
    assert (entry["factor_kg"], entry["permitted_before"], entry["dust"]) == ("8", None, "148")
    (law,) = read_lists(families=["omgevingsregeling"])
    assert (len(law.housing), len(law.categories), len(law.annex_rows())) == (233, 36, 310)
    assert not any(row.description for row in (*law.annex_rows(), *law.techniques))
    (older,) = read_lists(["omgevingsregeling-2025-07"], ["omgevingsregeling"])
    pairs = zip(older.housing, law.housing, strict=True)
    assert [(a.code, a.factor_kg) for a, b in pairs if a.factor_kg != b.factor_kg] == [
        ("HA1.34", Decimal("8.3"))
    ]
    assert law.digest()[:16] == "5d053072761bf4b2", "Give the change a new name"

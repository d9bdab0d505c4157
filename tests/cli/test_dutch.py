"""With --lang nl, the terminal and every error are Dutch."""

import inspect
from pathlib import Path

import pytest
from support import case, cli, refusal, text

from stalfactor.cli import help_text, main
from stalfactor.errors import InputError
from stalfactor.language import Language
from stalfactor.messages import joined, msg
from stalfactor.reports.formats import terminal


@pytest.mark.parametrize(
    ("arguments", "dutch"),
    [
        (["rn"], "De opdracht 'rn' bestaat niet. Bedoelt u 'run'?"),
        (["xyzzy"], "De opdracht 'xyzzy' bestaat niet."),
        ([], "De opdracht ontbreekt."),
        (["run"], "Het argument 'SCENARIO' ontbreekt."),
        (["completion"], "ontbreekt. Kies uit:"),
        (["run", "a", "b"], "Er is een argument te veel (b)"),
        (["run", "a", "--zzzzzz"], "De optie '--zzzzzz' bestaat niet."),
        (["run", "a", "--drws"], "De optie '--drws' bestaat niet. Bedoelt u"),
        (["run", "a", "--draws"], "Na de optie '--draws' hoort een waarde."),
        (["run", "a", "--json=1"], "Bij de optie '--json' hoort geen waarde."),
        (["run", "a", "--draws", "veel"], "Ongeldige waarde voor '--draws': 'veel' is geen geheel getal."),
        (["run", "a", "--draws", "-1"], "-1 ligt buiten het bereik"),
        (["run", "a", "--report", "a.doc"], "'a.doc' moet eindigen op .pdf of .html of .docx."),
        (["check", "a", "--decimal", "x"], "'x' is geen van deze: 'comma', 'point'."),
        (["build", "--out", __file__], "is een bestand en geen map."),
    ],
    ids=lambda value: " ".join(value[:3]) if isinstance(value, list) else "",
)
def test_errors_in_the_command_line(arguments, dutch):
    message = refusal("--lang", "nl", *arguments)
    assert dutch in message
    assert "Fout: " in message
    assert "Usage" not in message


def test_all_help_has_its_dutch_and_no_dutch_is_left_over():
    commands = [main, *main.commands.values()]
    paragraphs = {
        " ".join(each.split()) for own in commands for each in inspect.cleandoc(own.help).split("\n\n")
    }
    options = {getattr(option, "help", None) for own in commands for option in own.params}
    of_click = {"Options", "Commands", "Usage:", "Show this message and exit.", "[default:", "[required]"}
    texts = {each for each in paragraphs | options if each and not each.startswith("\b")}
    assert texts | of_click == set(help_text.dutch()), "Mend templates/translations/help-nl.toml"


@pytest.mark.parametrize("command", [(), *((name,) for name in main.commands)], ids=" ".join)
def test_help_is_dutch_when_that_is_asked_for(command):
    later = [] if command == ("completion",) else [(*command, "-h", "--lang", "nl")]
    for arguments in (("--lang", "nl", *command, "--help"), *later):
        words = set(cli(*arguments).stdout.split())
        assert {"Gebruik:", "Opties:"} <= words
        assert not words & {"the", "The", "a", "A", "and", "or", "[default:", "[required]"}
    assert "Show this message" in cli(*command, "--help").stdout


def test_the_nearest_choice_of_language_wins(monkeypatch):
    assert "Usage: " in refusal("run")
    assert "Gebruik: " in refusal("run", "--wrong", "--lang=nl")
    assert "Soort" in cli("--lang", "nl", "list").stdout
    assert "Soort" not in cli("--lang", "nl", "list", "--lang", "en").stdout
    monkeypatch.setenv("STALFACTOR_LANG", "nl")
    assert "Gebruik: " in refusal("run")
    assert "Soort" in cli("list").stdout
    assert "Soort" not in cli("--lang", "en", "list").stdout


@pytest.mark.parametrize(
    ("changes", "dutch"),
    [
        ({"round.watr_kg": 500}, "round.watr_kg: deze sleutel is onbekend"),
        ({"round.days": 100_000}, "100000 is niet bruikbaar. Geef ten hoogste 1.000."),
        ({"round.days": 1.5}, "Geef een geheel getal"),
        ({"author": ""}, "Geef ten minste 1"),
        ({"measure": [3]}, "Geef een tabel"),
        ({"climate.temperature_c": 99.5}, "99,5 ligt buiten het bereik"),
        ({"diet[1].from_day": 2}, "de eerste fase begint op dag 2"),
    ],
    ids=str,
)
def test_errors_in_a_file(changes, dutch):
    assert dutch in refusal("run", case(changes=changes), "--lang", "nl")


def test_a_toml_error_and_a_file_that_cannot_be_written():
    message = refusal("run", text("a.toml", "format = 1\nformat = 1\n"), "--lang", "nl")
    assert "regel 2: dit is geen geldige TOML (een sleutel of een kop staat er twee keer)" in message
    assert "kan niet worden geschreven (Het is geen map)" in refusal(
        "init", "--out", "a.toml/b", "--lang", "nl"
    )


def test_a_build_names_its_folder():
    built = cli("build", "2014-veal", "--no-pdf", "--out", "tabel 1.5", "--lang", "nl")
    assert "in tabel 1.5" in built.stderr
    assert "Wrote" not in built.stderr


def test_a_sentence_takes_any_value_in_either_language():
    sentence = joined(" | ", Path("a.b"), InputError(msg("yes"), msg("no")), 1.5)
    assert str(sentence) == Language("en").say(sentence) == "a.b | yes. no | 1.5"
    assert Language("nl").say(sentence) == "a.b | ja. nee | 1,5"


def test_the_language_of_a_command_ends_with_it():
    cli("list", "--lang", "nl")
    assert terminal.language().code == "en"

"""Every error, warning, remark and reason has a code, and the JSON gives it."""

import json
import pickle
import re
import shlex
import shutil

import pytest
from reference_pages import coded_messages
from support import EXAMPLES, as_json, cli

import stalfactor

CODES = set(coded_messages())
LISTS = {"warnings", "notes", "reasons", "remarks", "doubts", "mismatches", "superseded"}


def sentences(data, listed=False):
    """The texts in the released lists of a result, wherever those stand."""
    if isinstance(data, dict):
        for key, value in data.items():
            yield from sentences(value, key in LISTS or (listed and key == "what"))
    elif isinstance(data, list):
        for each in data:
            yield from sentences(each, listed)
    elif listed and isinstance(data, str):
        yield data


def test_a_code_is_a_few_plain_words():
    assert len(CODES) > 300
    assert [code for code in CODES if not re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+){1,5}", code)] == []


@pytest.mark.parametrize(
    ("call", "status"),
    [
        ("run own_farm.toml --draws 0", 0),
        ("run sloped_walls --draws 0", 0),
        ("derive suckler_cows --parameters field-2026", 0),
        ("build edition.toml --no-pdf --draws 0", 0),
        ("check claims.csv --draws 0", 1),
        ("check aanvraag.xlsx", 1),
        ("measure BG1 DZ1", 0),
        ("validate house.toml --only-own", 0),
    ],
)
def test_every_sentence_in_the_json_is_among_its_messages(call, status):
    shutil.copytree(EXAMPLES, ".", dirs_exist_ok=True)
    data = as_json(*shlex.split(call), status=status)
    said, texts = set(sentences(data)), "\n".join(each["text"] for each in data["messages"])
    assert said
    assert [each for each in said if each not in texts] == []
    assert {each["code"] for each in data["messages"]} <= CODES
    assert {each["kind"] for each in data["messages"]} <= {"warning", "doubt", "remark", "reason"}


@pytest.mark.parametrize("call", ["run no-such-house", "run fattening_pigs --draws many"])
@pytest.mark.parametrize("lang", ["en", "nl"])
def test_an_error_is_json_for_a_program_and_text_for_a_person(call, lang):
    refused = cli(*call.split(), "--json", "--lang", lang, status=2)
    [error] = json.loads(refused.stdout)["messages"]
    assert (error["kind"], error["code"] in CODES) == ("error", True)
    assert (error["text"] in " ".join(refused.stderr.split())) == (lang == "en")
    assert cli(*call.split(), status=2).stdout == ""


def test_an_error_keeps_its_code_in_python():
    with pytest.raises(stalfactor.InputError) as raised:
        stalfactor.run("no-such-house")
    assert pickle.loads(pickle.dumps(raised.value)).code == raised.value.code == "file_not_found"

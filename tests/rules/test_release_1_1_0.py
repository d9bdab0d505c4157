"""Programs that were written for release 1.1.0 get the keys and the figures that it gave."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from pytest import approx
from serving import form_of
from support import FIELD, ROOT, as_json

import stalfactor

STORED = ROOT / "tests" / "stored" / "release-1.1.0"
RELEASE = json.loads((STORED / "calls.json").read_text("utf-8"))
# Sentences may be worded better, and the version that verifies is today's.
FREE = {"warnings", "reasons", "notes", "remarks", "doubts", "what", "verified_by"}
LIST, BAL = "omgevingsregeling-2025-07", "bal-2025-12"
# The release left unsaid that the unlisted system of line 5 needs a decision. Its figures were right.
CORRECTED = {"check claims.csv --draws 0 --parameters field-2026": [("rows", 4, "reasons"), ("doubts",)]}


def its_defaults(call, old):
    """What the release took by default where today's default is a newer one: the list, and check's set."""
    names_list = re.search(r'Omgevingsregeling,? 2025-07|"date": "2025-07-01"', json.dumps(old))
    is_check = re.match("(api/)?check", call) and "--parameters" not in call
    lists = [LIST] * bool(names_list) + [BAL] * ("4.831 and 4.833" in json.dumps(old))
    return ({"lists": lists} if lists else {}) | ({"parameters": FIELD} if is_check else {})


def differences(old, new, path=()):
    """Each key of the release that is gone, and each value that is another."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                yield from differences(value, new[key], (*path, key))
            else:
                yield (*path, key), "is gone"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, (*path, index))
    elif isinstance(old, str) and isinstance(new, str) and FREE.intersection(path):
        return
    elif new != (approx(old, rel=1e-9, abs=1e-11) if isinstance(old, float) else old):
        yield path, old, new


@pytest.fixture(autouse=True)
def its_examples(empty_folder, monkeypatch):
    shutil.copy(STORED / "derivation.pdf", ".")
    monkeypatch.chdir(shutil.copytree(STORED / "inputs", "inputs"))


def test_a_changed_figure_and_a_lost_key_are_noticed():
    old = {"rows": [{"factor": 2.5, "reasons": ["why"]}], "complete": True}
    assert not list(
        differences(old, {"rows": [{"factor": 2.5, "reasons": ["how"]}], "complete": True, "a": 1})
    )
    assert len(list(differences(old, {"rows": [{"factor": 2.5001, "reasons": []}]}))) == 3


@pytest.mark.parametrize("call", RELEASE["calls"])
def test_a_command_keeps_its_json(call):
    old = RELEASE["calls"][call]
    defaults = its_defaults(call, old)
    words = [*shlex.split(call), *(f"--lists={name}" for name in defaults.pop("lists", []))]
    words += (f"--{key}={name}" for key, name in defaults.items())
    now = as_json(*words, status=old["status"])
    for kind, entries in old["json"].items() if call == "list" else ():  # more is built in today
        if isinstance(entries, list):
            now[kind] = [each for each in now[kind] if each["name"] in [own["name"] for own in entries]]
    if "logger_gas.dat" in call:  # the release took a logger's means at the end of their interval
        assert [each for each in differences(old["json"], now) if each[1] == "is gone"] == []
        return
    assert [each[0] for each in differences(old["json"], now)] == CORRECTED.get(call, [])
    if call in CORRECTED:
        reasons, [doubt] = now["rows"][4]["reasons"], now["doubts"]
        assert len(reasons) == len(old["json"]["rows"][4]["reasons"]) + 1
        assert "needs a decision of the authority" in reasons[-2]
        assert "500 × 2.048 = 1024 kg" in reasons[-2]
        assert "needs a decision of the authority: 5." in doubt


@pytest.mark.parametrize("call", RELEASE["frames"], ids=lambda call: re.sub(r"\(.*", "", call))
def test_a_function_keeps_its_frame(call):
    defaults = its_defaults(call, RELEASE["frames"][call])
    frame = eval(f"stalfactor.{call[:-1]}, **{defaults})", {"stalfactor": stalfactor})
    now = {
        "length": len(frame),
        "rows": json.loads(frame.head(6).to_json(orient="records", double_precision=15)),
        "attrs": json.loads(json.dumps(frame.attrs)),
    }
    assert list(differences(RELEASE["frames"][call], now)) == []


def test_the_trials_are_those_of_the_release_unless_a_set_is_named():
    [old] = [frame for call, frame in RELEASE["frames"].items() if call.startswith("trials")]
    assert len(stalfactor.trials("north-south.toml")) == old["length"]


@pytest.mark.parametrize("route", RELEASE["routes"])
def test_a_route_keeps_its_json(site, route):
    old = RELEASE["routes"][route]
    fields = old["fields"] | its_defaults(route, old)
    assert list(differences(old["json"], site.ask(route, fields, [Path(old["file"])]).json())) == []


@pytest.mark.parametrize("address", RELEASE["addresses"])
def test_an_address_of_the_design_page_opens_its_design(site, address):
    page = site.ask(address).text
    Path("saved.toml").write_bytes(site.ask("design", form_of(page) | {"download": "scenario"}).body)
    names = "saved.toml", RELEASE["addresses"][address]
    saved, original = (as_json("run", name, "--draws", 0, "--parameters", "field-2026") for name in names)
    assert len(saved["measures"]) == 3
    assert (saved["factor"], saved["weighed"]) == (original["factor"], original["weighed"])

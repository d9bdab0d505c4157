"""Programs that were written for a release keep their options and arguments, and those for 1.0.0 their keys.

Its `calls.json` holds what 1.0.0 answered to its own examples. Figures are held only where no wrong
result has been corrected since.
"""

import inspect
import json
import re
import shlex
import shutil

import pytest
from pytest import approx
from support import ROOT, as_json, cli

import stalfactor
from stalfactor.cli import main

STORED = ROOT / "tests" / "stored" / "format-1"
RELEASE = json.loads((STORED / "calls.json").read_text("utf-8"))
every_release = pytest.mark.parametrize(
    "calls", sorted(STORED.parent.glob("*/calls.json")), ids=lambda path: path.parent.name
)


def leaves(data, path=""):
    if not (isinstance(data, dict | list) and data):
        yield path, data
        return
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield from leaves(value, f"{path}.{key}" if path else str(key))


def keys_of(found):
    """Every key with those that lead to it, whatever its place in a list."""
    paths = [[part for part in path.split(".") if not part.isdigit()] for path in found]
    return {".".join(path[:end]).replace(" ", "_") for path in paths for end in range(1, len(path) + 1)}


def options_of(command):
    return {name for each in command.params for name in (*each.opts, *each.secondary_opts)}


@pytest.fixture(autouse=True)
def its_examples(empty_folder):
    shutil.copytree(STORED / "inputs", ".", dirs_exist_ok=True)


@every_release
def test_every_command_keeps_its_options(calls):
    for name, options in json.loads(calls.read_bytes())["options"].items():
        assert set(options.split()) <= options_of(main.commands[name] if name else main), name


@every_release
def test_every_function_keeps_its_arguments_and_needs_no_more(calls):
    for name, old in json.loads(calls.read_bytes())["functions"].items():
        now = inspect.signature(getattr(stalfactor, name)).parameters.values()
        assert [own for each in now if (own := f"{each.name} {each.kind.name}") in old] == old
        for each in now:
            if f"{each.name} {each.kind.name}" not in old:
                assert each.default is not each.empty or each.kind is each.VAR_POSITIONAL


@pytest.mark.parametrize("call", RELEASE["frames"], ids=lambda call: re.sub(r"\(.*", "", call))
def test_a_frame_keeps_its_columns(call):
    frame, old = eval(f"stalfactor.{call}"), RELEASE["frames"][call]
    assert set(old["columns"].split()) <= set(frame.columns)
    assert set(old["attrs"].split()) <= set(frame.attrs)


@pytest.mark.parametrize("call", RELEASE["calls"])
def test_a_command_keeps_its_keys_and_figures(call):
    old = RELEASE["calls"][call]
    found = dict(leaves(as_json(*shlex.split(call), status=old["status"])))
    assert set(old["keys"].split()) - keys_of(found) == set()
    for key, value in old.get("values", {}).items():
        assert found[key] == (approx(value, rel=1e-9, abs=1e-12) if isinstance(value, float) else value), key


@pytest.mark.parametrize(
    ("call", "count"),
    [
        ("run measures.toml --draws 0", 1),
        ("sweep --table scenarios.csv", 1),
        ("explain fattening_pigs --depth 1", 1),
        ("run measures.toml --draws 0 --parameters wlr-2018", 0),
    ],
)
def test_one_line_names_the_newer_set_unless_one_was_chosen(call, count):
    lines = [line for line in cli(*call.split()).stderr.splitlines() if "field-2026" in line]
    assert len(lines) == count

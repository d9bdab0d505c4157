"""The order of the packages, as docs/architecture.md gives it. Every import counts, wherever it stands."""

import ast
import graphlib
import re
from collections import Counter

from support import ROOT

SOURCE = ROOT / "src" / "stalfactor"
MODULES = {
    ".".join(path.relative_to(SOURCE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in SOURCE.rglob("*.py")
}
ROWS = re.findall(r"(?m)^\| (\d+) \| (.*?) \|", (ROOT / "docs" / "architecture.md").read_text("utf-8"))
RANK = {name: int(rank) for rank, names in ROWS for name in re.findall(r"`(\w+)", names)}
# These compute, and are handed all that they need.
PURE = {
    "modelling",
    "pig",
    "slurry",
    "targets",
    "campaigns",
    "law",
    "factors",
    "editions",
    "evidence",
    "permits",
    "rules",
}
READERS = {"file_access", "built_in_files", "tables", "inputs", "measurements", "applications"}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, path
            names = (f"{node.module}.{each.name}" for each in node.names)
            yield from (name if name in MODULES else node.module for name in names)


IMPORTS = {module: set(imported(path)) for module, path in MODULES.items()}


def room(module):
    return [*module.split("."), "__init__"][1]


def test_the_architecture_page_names_every_package_and_top_level_module():
    assert set(RANK) == set(map(room, MODULES))


def test_no_import_runs_back_up_the_order():
    pairs = [(module, other) for module in MODULES for other in IMPORTS[module] & MODULES.keys()]
    assert len(pairs) > len(MODULES)
    assert [(a, b) for a, b in pairs if room(a) != room(b) and RANK[room(b)] >= RANK[room(a)]] == []


def test_no_import_goes_round_in_a_circle():
    assert set(graphlib.TopologicalSorter(IMPORTS).static_order()) >= MODULES.keys()


def test_what_computes_knows_no_files():
    for module in (each for each in MODULES if room(each) in PURE):
        own = {room(each) for each in IMPORTS[module] & MODULES.keys()}
        assert not own & READERS, module
        assert not IMPORTS[module] & {"pathlib", "click", "jinja2"}, module


def test_only_the_rules_ask_which_release_a_job_names():
    asking = re.compile(r"setup\.rules\s*(==|!=|<|>|in\b)")
    found = {module for module, path in MODULES.items() if asking.search(path.read_text("utf-8"))}
    assert found == {"stalfactor.rules"}


def test_every_module_has_a_name_of_its_own_and_says_what_it_does():
    names = Counter(path.stem for path in MODULES.values() if path.stem != "__init__")
    assert [name for name, count in names.items() if count > 1] == []
    assert all(ast.get_docstring(ast.parse(path.read_text("utf-8"))) for path in MODULES.values())

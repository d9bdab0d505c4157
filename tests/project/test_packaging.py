"""What is imported is declared, with a floor, and pinned for CI."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from support import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def by_name(lines):
    return {canonicalize_name(each.name): each for each in map(Requirement, lines)}


NEEDED, FOR_WORK = by_name(PROJECT["dependencies"]), by_name(PROJECT["optional-dependencies"]["dev"])


def undeclared(folders, declared):
    """The modules that the code in some folders imports, and that no declared package provides."""
    files = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    modules = set()
    for node in (node for path in files for node in ast.walk(ast.parse(path.read_text("utf-8")))):
        if isinstance(node, ast.Import):
            modules |= {each.name.partition(".")[0] for each in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            modules.add(node.module.partition(".")[0])
    beside = [path for path in files if not path.is_relative_to(ROOT / "src")]
    own = {"stalfactor", *(name for path in beside for name in (path.stem, path.parent.name))}
    providers = packages_distributions()
    return {
        module
        for module in modules - own - sys.stdlib_module_names
        if not declared.keys() & set(map(canonicalize_name, providers.get(module, ())))
    }


def test_every_imported_package_is_declared():
    assert undeclared(["src"], NEEDED) == set()
    assert undeclared(["tests", "scripts", "benchmarks"], NEEDED | FOR_WORK) == set()
    assert {"numpy", "markupsafe"} <= undeclared(["src"], {})


def test_every_dependency_has_a_floor_and_a_pinned_version_above_it():
    pinned = by_name((ROOT / "constraints.txt").read_text("utf-8").splitlines()[1:])
    for name, requirement in (NEEDED | FOR_WORK).items():
        assert name in FOR_WORK or ">=" in {each.operator for each in requirement.specifier}, name
        [pin] = pinned[name].specifier
        assert pin.version in requirement.specifier, name

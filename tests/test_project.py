"""The direction of imports, and the translations."""

import ast
import subprocess
import sys
from string import Formatter

import translations
from support import ROOT

SOURCE = ROOT / "src" / "stalfactor"
SCIENCE = {"pig", "slurry", "measured", "law"}
LAYERS = [
    {"schemas"},
    {"plausible"},
    {"inputs", *SCIENCE},
    {"factors"},
    {"editions", "evidence", "permits"},
    {"jobs"},
    {"audit"},
    {"reports"},
    {"web"},
    {"cli"},
]
RANK = {package: rank for rank, layer in enumerate(LAYERS) for package in layer}


def imports(path):
    """What a module imports when it runs."""
    tree = ast.parse(path.read_text("utf-8"))
    tree.body = [
        node
        for node in tree.body
        if not (isinstance(node, ast.If) and "TYPE_CHECKING" in ast.dump(node.test))
    ]
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield from (
                f"{getattr(node, 'module', '')}.{name.name}".strip(".").split(".") for name in node.names
            )


def test_imports_follow_the_flow_of_data():
    for path in SOURCE.glob("*/**/*.py"):
        own = path.relative_to(SOURCE).parts[0]
        if own not in RANK:
            continue
        for first, *rest in imports(path):
            other = rest[0] if first == "stalfactor" else first
            if first == "stalfactor" and other in RANK:
                assert other == own or RANK[other] < RANK[own], (path, other)
            if own in {*SCIENCE, "factors", "editions", "evidence", "permits"}:
                assert other not in ("inputs", "pathlib", "click", "jinja2"), path


def test_help_loads_no_heavy_library():
    code = "import sys, stalfactor.cli; print(*{'numpy', 'pandas', 'pydantic', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""


def test_every_sentence_has_a_dutch_translation_with_the_same_fields():
    def fields(sentence):
        return sorted((name, form) for _, name, form, _ in Formatter().parse(sentence) if name)

    dutch = translations.translations()
    assert set(dutch) == set(translations.sentences()), "Run scripts/translations.py"
    for english, translated in dutch.items():
        assert translated
        assert fields(translated) == fields(english)

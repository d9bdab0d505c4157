"""Bring templates/translations/nl.po in line with the sentences in the code and the templates.

Run it after changing a sentence, and fill in the empty translations that it lists.
"""

import ast
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[1]
DUTCH = ROOT / "templates" / "translations" / "nl.po"


def marked() -> Iterator[list[str]]:
    """The literal arguments of each `msg`, `_` and `notice` in the source: any code, then the template."""
    for path in sorted((ROOT / "src").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            name = isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2]
            if name == "notice" and node.args:
                yield [ast.literal_eval(each) for each in node.args]
            elif name in ("msg", "_") and node.args and isinstance(node.args[0], ast.Constant):
                yield [node.args[0].value]


def sentences() -> list[str]:
    """Everything that is marked for translation, once."""
    methods, options = [("**.j2", "jinja2")], {"**.j2": {"silent": "false"}}
    in_templates = extract_from_dir(ROOT / "templates", methods, options, {"_": None, "msg": None})
    return list(dict.fromkeys([*(each[-1] for each in marked()), *(str(each[2]) for each in in_templates)]))


def translations() -> dict[str, str]:
    """The Dutch for each English sentence."""
    with DUTCH.open("rb") as stream:
        return {str(entry.id): str(entry.string) for entry in read_po(stream) if entry.id}


def write(known: dict[str, str]) -> None:
    """Write the catalogue with the current sentences, and list those without a translation."""
    catalog = Catalog(locale="nl")
    for sentence in sentences():
        catalog.add(sentence, known.get(sentence, "")).flags.clear()
        if not known.get(sentence):
            print(f"No translation: {sentence}")
    with DUTCH.open("wb") as stream:
        write_po(stream, catalog, width=110, omit_header=True, sort_output=True)


if __name__ == "__main__":
    write(translations())

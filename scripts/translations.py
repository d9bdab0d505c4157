"""Bring templates/translations/nl.po in line with the sentences in the code and the templates.

Run it after changing a sentence, and fill in the empty translations that it lists.
"""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[1]
DUTCH = ROOT / "templates" / "translations" / "nl.po"


def sentences() -> list[str]:
    """Everything that is marked for translation, once."""
    methods = [("**.py", "python"), ("**.j2", "jinja2")]
    found = (
        message
        for folder in ("src", "templates")
        for _, _, message, *_ in extract_from_dir(
            ROOT / folder, methods, {"**.j2": {"silent": "false"}}, {"_": None, "msg": None, "notice": (2,)}
        )
    )
    return list(dict.fromkeys(map(str, found)))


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

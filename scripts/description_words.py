"""Write factor_tables/description_words.csv: for each code, the words that the law describes it with.

Usage: python scripts/description_words.py FILE...

A FILE is annex V or VI of the Omgevingsregeling as `init lists --from` takes it, or a CSV with a column
`code` and a column `description` or `measure`. The words of a code that the table already has are kept.
"""

import csv
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from stalfactor.applications.cell_contents import codes_in
from stalfactor.applications.code_descriptions import description_words
from stalfactor.inputs.annex_text import read_annex
from stalfactor.law.codes import normalise

TABLE = Path(__file__).resolve().parents[1] / "factor_tables" / "description_words.csv"


def descriptions(path: Path) -> Iterator[tuple[str, str]]:
    """Each code with its description."""
    if path.suffix == ".csv":
        with path.open(encoding="utf-8", newline="") as stream:
            yield from (
                (row["code"], row.get("description") or row.get("measure", ""))
                for row in csv.DictReader(stream)
            )
    else:
        yield from ((row.cells[0], row.cells[1]) for row in read_annex(path).rows if row.cells[0])


if __name__ == "__main__":
    known = defaultdict(set)
    if TABLE.exists():
        with TABLE.open(encoding="utf-8", newline="") as table:
            known.update((row["code"], set(row["words"].split())) for row in csv.DictReader(table))
    for name in sys.argv[1:]:
        for code, text in descriptions(Path(name)):
            known[normalise(code)].update(
                description_words(text), (each.casefold() for _, each in codes_in(text))
            )
    with TABLE.open("w", encoding="utf-8", newline="") as table:
        rows = ([code, " ".join(sorted(own))] for code, own in sorted(known.items()) if own)
        csv.writer(table, lineterminator="\n").writerows([["code", "words"], *rows])

"""The words with which the law describes each code. `scripts/description_words.py` writes their table."""

import csv
from functools import cache

from stalfactor.shipped import TABLES


@cache
def words_by_code() -> dict[str, list[str]]:
    """By normalised code. A number or a negation is joined to the next word by `_`."""
    with (TABLES / "description_words.csv").open(encoding="utf-8", newline="") as stream:
        return {row["code"]: row["words"].split() for row in csv.DictReader(stream)}

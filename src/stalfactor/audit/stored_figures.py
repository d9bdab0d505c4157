"""Stored numbers against recomputed ones."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from stalfactor import paths
from stalfactor.answers import Json
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.tables.cells import as_text

# Wide enough for another processor or numpy release, and far below any printed digit.
TOLERANCE = 1e-9
# A later release may word these differently; the hashes cover them.
_PROSE = {"warnings", "reasons", "reason", "notes", "what", "remarks", "doubts", "messages"}
_PROSE |= {"text", "check"}  # of a condition, whose numbers are in `figures`
_ABSENT = msg("nothing")


def _close(stored: Any, computed: Any) -> bool:
    if all(type(value) in (int, float) and abs(value) < 1e300 for value in (stored, computed)):
        return math.isclose(stored, computed, rel_tol=TOLERANCE, abs_tol=TOLERANCE / 100)
    return stored == computed


def _differs(place: str, stored: object, computed: object) -> Notice:
    stored, computed = (each if isinstance(each, Message) else str(each)[:80] for each in (stored, computed))
    return notice(
        "stored_figure_differs",
        "{place}: {stored} is stored, but {computed} is recomputed",
        place=place,
        stored=stored,
        computed=computed,
    )


def compare_json(stored: object, computed: object, place: str = "") -> Iterator[Notice]:
    """Each stored value that differs. Keys that only a later release computes are no difference."""
    if isinstance(stored, dict) and isinstance(computed, dict):
        for key in stored:
            if key not in _PROSE:
                yield from compare_json(
                    stored[key], computed.get(key, _ABSENT), f"{place}, {key}" if place else key
                )
    elif isinstance(stored, list) and isinstance(computed, list | tuple):
        if len(stored) != len(computed):
            yield _differs(place, msg("a list of {count}", count=len(stored)), len(computed))
        for number, (old, new) in enumerate(zip(stored, computed, strict=False), start=1):
            name = new.get("id") or new.get("house") or new.get("code") if isinstance(new, dict) else None
            kind = place.removesuffix("s") if not place.endswith("ies") else place
            yield from compare_json(old, new, f"{kind} '{name}'" if name else f"{place}[{number}]")
    elif not _close(stored, computed):
        yield _differs(place, stored, computed)


def _cell_matches(cell: str, value: Any) -> bool:
    try:
        return _close(float(cell.replace(",", ".")), float(value))
    except (ValueError, TypeError):
        return cell.removeprefix("'") == ("" if value is None else as_text(str(value)))


def compare_rows(table: list[list[str]], columns: Mapping[str, str], rows: list[Json]) -> Iterator[Notice]:
    """Each cell of a build's CSV or XLSX that differs. A column without a path holds only words."""
    for line, row in zip(table, rows, strict=True):
        for (key, source), cell in zip(columns.items(), line, strict=False):
            value = paths.find(row, paths.parse(source))
            if source and not _cell_matches(cell, value):
                yield _differs(f"row '{row['id']}', {key}", cell or _ABSENT, value)

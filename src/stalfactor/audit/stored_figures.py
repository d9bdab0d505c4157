"""Stored numbers against recomputed ones."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from stalfactor import paths
from stalfactor.answers import Json
from stalfactor.audit.figure_names import NOTHING, label, owner, value
from stalfactor.audit.mismatches import Doubt, Finding
from stalfactor.messages import Message, joined, msg, notice
from stalfactor.tables.cells import as_text

# Wide enough for another processor or numpy release, and far below any printed digit.
TOLERANCE = 1e-9
# A later release may word these differently; the hashes cover them.
_PROSE = {"warnings", "reasons", "reason", "notes", "what", "remarks", "doubts", "messages"}
_PROSE |= {"text", "check"}  # of a condition, whose numbers are in `figures`


def _close(stored: Any, computed: Any) -> bool:
    if all(type(each) in (int, float) and abs(each) < 1e300 for each in (stored, computed)):
        return math.isclose(stored, computed, rel_tol=TOLERANCE, abs_tol=TOLERANCE / 100)
    return stored == computed


def _differs(place: str, name: Message | str, stored: object, computed: object) -> Finding:
    """A finding by the keys of its place, and by the name that a reader knows."""
    keyed = notice(
        "stored_figure_differs",
        "{place}: {stored} is stored, but {computed} is recomputed",
        place=place,
        **{
            key: each if isinstance(each, Message) else str(each)[:80]
            for key, each in (("stored", stored), ("computed", computed))
        },
    )
    said = msg(keyed.template, place=name, stored=value(stored), computed=value(computed))
    return Finding(Doubt.FIGURES, keyed, keyed.worded(said))


def _differences(
    stored: object, computed: object, path: paths.Path = (), place: str = ""
) -> Iterator[tuple[paths.Path, str, object, object]]:
    if isinstance(stored, dict) and isinstance(computed, dict):
        for key in stored:
            if key not in _PROSE:
                inner = f"{place}, {key}" if place else key
                yield from _differences(stored[key], computed.get(key, NOTHING), (*path, key), inner)
    elif isinstance(stored, list) and isinstance(computed, list | tuple):
        if len(stored) != len(computed):
            yield path, place, msg("a list of {count}", count=len(stored)), len(computed)
        for index, (old, new) in enumerate(zip(stored, computed, strict=False)):
            name = new.get("id") or new.get("house") or new.get("code") if isinstance(new, dict) else None
            kind = place.removesuffix("s") if not place.endswith("ies") else place
            inner = f"{kind} '{name}'" if name else f"{place}[{index + 1}]"
            yield from _differences(old, new, (*path, index), inner)
    elif not _close(stored, computed):
        yield path, place, stored, computed


def compare_json(stored: object, computed: object) -> Iterator[Finding]:
    """Each stored value that differs. Keys that only a later release computes are no difference."""
    for path, place, old, new in _differences(stored, computed):
        name = joined(", ", owner(computed, path), label(path) or msg("a figure"))
        yield _differs(place, name, old, new)._replace(stored=path)


def _cell_matches(cell: str, computed: Any) -> bool:
    try:
        return _close(float(cell.replace(",", ".")), float(computed))
    except (ValueError, TypeError):
        return cell.removeprefix("'") == ("" if computed is None else as_text(str(computed)))


def compare_rows(table: list[list[str]], columns: Mapping[str, str], rows: list[Json]) -> Iterator[Finding]:
    """Each cell of a build's CSV or XLSX that differs. A column without a path holds only words.

    The first line of the table is its header.
    """
    for line, row in zip(table[1:], rows, strict=True):
        for (key, source), head, cell in zip(columns.items(), table[0], line, strict=False):
            computed = paths.find(row, paths.parse(source))
            if source and not _cell_matches(cell, computed):
                name = msg("row '{row}', column '{column}'", row=row["id"], column=head[:100])
                yield _differs(f"row '{row['id']}', {key}", name, cell or NOTHING, computed)

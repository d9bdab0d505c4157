"""What differs between two dated lists of housing systems and techniques."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, TypeAlias

from stalfactor.answers import Json
from stalfactor.schemas.base import Text
from stalfactor.schemas.legal_list import Entry, Housing, LegalList, Technique

What: TypeAlias = Literal[
    "new", "removed", "factor", "reduction", "deadline", "unchanged", "systems", "note", "odour", "dust"
]
Value: TypeAlias = Decimal | datetime.date | Text | str | bool | None


def _plain(value: Value) -> str | bool | None:
    return value if value is None or isinstance(value, bool) else str(value)


@dataclass(frozen=True)
class ListChange:
    """One difference. That of a technique holds on the codes under `applies_to`."""

    code: str
    what: What
    old: Value
    new: Value
    applies_to: tuple[str, ...] = ()

    def plain(self) -> Json:
        """The JSON. Figures are text, so that they keep their digits."""
        values = {"old": _plain(self.old), "new": _plain(self.new)}
        return {"code": self.code, "what": self.what, **values, "applies_to": list(self.applies_to)}


def _stated(entry: Entry) -> dict[What, Value]:
    """What the law states on a row, its ammonia figure first."""
    systems = ", ".join(sorted(entry.systems)) or None
    if not isinstance(entry, Housing | Technique):
        return {"factor": None, "systems": systems}
    own: dict[What, Value] = (
        {"factor": entry.factor_kg, "unchanged": entry.unchanged}
        if isinstance(entry, Housing)
        else {"reduction": entry.reduction_pct, "note": entry.note}
    )
    own |= {"deadline": entry.permitted_before, "systems": systems}
    if entry.odour or entry.dust:
        own |= {"odour": entry.odour, "dust": entry.dust}
    return own


def _rows(found: LegalList) -> dict[str, dict[str, Entry]]:
    """Each code's row. A technique has one for each code that it may be used on."""
    rows: dict[str, dict[str, Entry]] = defaultdict(dict)
    for entry in found.annex_rows():
        rows[entry.code][""] = entry
    for technique in found.techniques:
        rows[technique.code] |= dict.fromkeys(technique.applies_to, technique)
    return rows


def _spelt_alike(value: Value) -> Value:
    return value.replace("–", "-").replace("—", "-").replace(",", ".") if isinstance(value, str) else value


def _differences(old: Entry | None, new: Entry | None, listed: bool) -> Iterator[tuple[What, Value, Value]]:
    """If the code is `listed` in both, a row on one side only is a wider or narrower use of a technique."""
    before, after = _stated(old) if old else {}, _stated(new) if new else {}
    figure = next(iter(before or after))
    if not (old and new):
        yield figure if listed else "new" if new else "removed", before.get(figure), after.get(figure)
    for what, value in after.items():
        if what in before and _spelt_alike(before[what]) != _spelt_alike(value):
            yield what, before[what], value
    if new and not listed and after.get("deadline"):
        yield "deadline", None, after["deadline"]


def list_changes(old: LegalList, new: LegalList) -> list[ListChange]:
    """The differences in the order of the new list, and then the codes that it no longer has."""
    before, after = _rows(old), _rows(new)
    found: dict[tuple[str, What, Value, Value], list[str]] = defaultdict(list)
    for code in after | before:
        was, now = before.get(code, {}), after.get(code, {})
        for target in now | was:
            for difference in _differences(was.get(target), now.get(target), bool(was and now)):
                found[(code, *difference)].append(target)
    return [ListChange(*change, tuple(filter(None, targets))) for change, targets in found.items()]

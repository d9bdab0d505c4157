"""Figures outside the lines. One that the lines add up to is checked; any other is left to be asked about."""

import bisect
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from stalfactor.applications.captions import label_words
from stalfactor.applications.cell_contents import codes_in, rough
from stalfactor.applications.ledger import ASIDE, BETWEEN, Mark, Sheet
from stalfactor.applications.line_rows import Part, numbers_columns
from stalfactor.applications.open_points import Points, house_name
from stalfactor.applications.word_lists import HARMLESS, NAMING, SIDES, has, pattern, situation_in, unknown
from stalfactor.errors import InputError
from stalfactor.messages import msg
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.reading import StatedTotal
from stalfactor.tables.cells import Cell, as_number, is_figure

CHECKED = Mark("checked", msg("held against the lines"))
_WRONG = Mark("questioned", msg("does not agree with the lines"))
SUMMARY = (*HARMLESS, *NAMING, "totals", "difference", "rise", "fall", "figures", "other")
_SUMMED = ("places", "claimed_kg")
Stated = dict[str, Cell]  # the figures of a total row, by key


def _amount(claim: Claim, key: str) -> Decimal:
    """A line's places or claimed kg."""
    if key == "places" or claim.claimed_kg is not None:
        return getattr(claim, key) or Decimal(0)
    return (claim.places or 0) * (claim.claimed_factor or Decimal(0))


def _readings(cell: Cell) -> list[Decimal]:
    """A figure as a Dutch sheet would mean it, and as an English one would."""
    try:
        return [as_number(cell, mark) for mark in ",."]
    except InputError:
        return []


@dataclass(eq=False)
class Scope:
    """Lines that a figure may be the sum of."""

    claims: Sequence[Claim]
    _sums: dict[str, Decimal] = field(default_factory=dict)

    def sum(self, key: str) -> Decimal:
        """Their places or claimed kg."""
        if key not in self._sums:
            self._sums[key] = sum((_amount(each, key) for each in self.claims), Decimal(0))
        return self._sums[key]

    def gives(self, key: str, cell: Cell) -> Decimal | None:
        """The reading of a figure that is their sum, but for rounding."""
        slack = Decimal(0) if key == "places" else Decimal("0.5") + Decimal(len(self.claims)) / 20
        return next((each for each in _readings(cell) if abs(each - self.sum(key)) <= slack), None)

    def fits(self, figures: Stated) -> int:
        """How many of some figures are their sums."""
        return sum(self.gives(key, cell) is not None for key, cell in figures.items())


@dataclass
class Figures:
    """The sums that the lines of a file have, and the totals that it states."""

    points: Points
    stated: list[tuple[StatedTotal, Scope, bool]] = field(default_factory=list)  # with whether it fits

    @cached_property
    def _scopes(self) -> dict[tuple[str, str, str, str], Scope]:
        """By situation, farm, house and the start of the code, the widest first. Empty stands for all."""
        found = defaultdict(list)
        for claim in self.points.claims:
            found[
                claim.situation_name or claim.situation, claim.farm, claim.house, claim.housing_code
            ].append(claim)
        scopes: dict[tuple[str, str, str, str], list[Claim]] = defaultdict(list)
        for (situation, farm, house, written), own in found.items():
            code = next((code for _, code in codes_in(written)), "")
            starts = ("", code.rstrip("0123456789."), *(".".join(code.split(".")[:end]) for end in (1, 2, 9)))
            keys = [
                (situation, "", "", ""),
                (situation, farm, house_name(house), ""),
                *((situation, farm, "", each) for each in starts),
            ]
            for key in dict.fromkeys(keys):
                scopes[key] += own
        return {key: Scope(scopes[key]) for key in sorted(scopes, key=lambda key: sum(map(bool, key)))}

    def scopes(self, text: str, situation: str = "") -> list[Scope]:
        """The lines that a label may be about, the likeliest first."""
        found, house = label_words(text), pattern("house").search(text)
        named = situation_in(found)
        situation = named.situation if named.firm or not situation else situation
        narrow = has(found, "animals") or bool(codes_in(text))
        return [
            scope
            for key, scope in self._scopes.items()
            if situation in ("", key[0])
            and (key[2] == house_name(house[1]) if house else narrow or not any(key[2:]))
        ]

    @cached_property
    def rise(self) -> Decimal | None:
        """The claimed kg of the request, less those of the permitted situation."""
        old, new = (self._scopes.get((side, "", "", "")) for side in SIDES)
        return new.sum("claimed_kg") - old.sum("claimed_kg") if old and new else None

    def _state(self, sheet: Sheet, row: int, key: str, cell: Cell, scope: Scope) -> bool:
        """Keep a stated total, and say whether it may be right. Its lines may claim nothing."""
        value = scope.gives(key, cell)
        shown = _readings(cell)[0] if value is None else value
        place = Text.said(sheet.grid.place(row))
        total = StatedTotal(place=place, key=key, value=shown, lines=[], binding=True)
        self.stated.append((total, scope, value is not None))
        return value is not None or not all(_amount(each, key) for each in scope.claims)

    def are_sums(self, cells: Sequence[Cell]) -> bool:
        """Whether each figure is the sum of a house, a farm or a situation."""
        scopes = self._scopes.values()
        return all(
            any(each.gives(key, cell) is not None for each in scopes for key in _SUMMED) for cell in cells
        )

    def merged_amounts(self, part: Part) -> None:
        """Kilograms that are merged over several lines are their total."""
        kg = part.slot("claimed_kg")
        for top, left, bottom, _ in part.sheet.grid.looks.merges:
            own = part.claims[bisect.bisect_left(part.rows, top) : bisect.bisect_right(part.rows, bottom)]
            if len(own) > 1 and kg and left == kg.heading.index and _readings(part.cell(top, "claimed_kg")):
                self._state(part.sheet, top, "claimed_kg", part.cell(top, "claimed_kg"), Scope(own))

    def _scope_of(
        self, text: str, figures: Stated, near: Sequence[Sequence[Claim]], situation: str
    ) -> Scope | None:
        """The lines that a total row fits, or else seems to be about. `near` starts with those above it."""
        found = label_words(text)
        named = situation_in(found)
        local = [
            Scope(own) for own in near if own and (not named.firm or own[-1].situation == named.situation)
        ]
        if local and local[0].fits(figures):
            return local[0]
        wider = self.scopes(text, situation)
        is_part = not found or pattern("house").search(text) or has(found, "animals", "subtotals")
        ordered = [*local, *wider] if near[0] and is_part else [*wider[:1], *local, *wider]
        return max(ordered, key=lambda scope: scope.fits(figures), default=None)

    def total_rows(self, part: Part) -> None:
        """Check the figures that stand under the places and the kg of a part, in rows that are no lines."""
        sheet, lines, start = part.sheet, {*part.rows, *part.nil}, 0
        rows = (
            [row for row in part.layout.block.body if row not in lines and sheet.left(row)]
            if part.rows
            else []
        )
        for row, after in zip(rows, [*rows[1:], math.inf], strict=False):
            figures = {key: part.cell(row, key) for key in _SUMMED if _readings(part.cell(row, key))}
            own = part.texts(row)
            labels = {slot: text for slot, text in own.items() if not is_figure(text)}
            text = BETWEEN.join(labels.values())
            found, at = label_words(text), bisect.bisect_left(part.rows, row)
            if (
                not figures
                or has(found, "other", "figures", "difference", "rise", "fall")
                or numbers_columns(sheet.filled(row))
            ):
                continue
            near = (part.claims[start:at], part.claims[at : bisect.bisect_left(part.rows, after)])
            scope = self._scope_of(text, figures, near, part.claims[max(at - 1, 0)].situation)
            strange = unknown(found, *SUMMARY, "animals", "houses", "traits")
            says_so = not strange and (not found or has(found, "totals"))
            if scope is None or not (says_so or scope.fits(figures) == len(figures)):
                continue
            start = at
            if not has(found, "animals") or any(map(rough, figures.values())):  # 'Totaal rundvee: 0'
                wrong = [
                    key for key, cell in figures.items() if not self._state(sheet, row, key, cell, scope)
                ]
                sheet.mark(row, [slot.heading.index for slot in own if slot.key in wrong], _WRONG)
            # One unknown word is shown to mean a total by its sum. More may say what the sum lacks.
            settled = (slot for slot in own if slot not in labels or not strange or len(found) == 1)
            for slot in (each for each in settled if not sheet.mark_at(row, each.heading.index)):
                if slot in labels or slot.key in (*figures, "id", "house"):
                    sheet.mark(row, [slot.heading.index], CHECKED)
                elif not slot.used and slot.kind == "figure":
                    sheet.mark(row, [slot.heading.index], ASIDE)

    def _follows(self, text: str, figure: Cell, alone: bool) -> bool:
        """Whether the lines give a figure that stands with some words. `alone`: no other figure does."""
        found, values = label_words(text), _readings(figure)
        if has(found, "other") and not has(found, "nh3", "counts"):
            return True
        if "ton" in found:
            kg = (scope.sum("claimed_kg") for scope in self.scopes(text))
            return any(abs(1000 * value - each) < 500 for each in kg for value in values)
        sums = any(scope.gives(key, figure) is not None for scope in self.scopes(text) for key in _SUMMED)
        if self.rise is None or not has(found, "difference", "rise", "fall"):
            return sums
        old, new = (self._scopes[side, "", "", ""] for side in SIDES)
        changes = (
            self.rise,
            new.sum("places") - old.sum("places"),
            100 * self.rise / (old.sum("claimed_kg") or 1),
        )
        slack = 1 + len(self.points.claims) / 20
        return (sums and not alone) or any(
            abs(abs(each) - abs(change)) <= slack for each in values for change in changes
        )

    def _is_true(self, found: Sequence[str]) -> bool:
        """Whether the emission goes the way that some words say."""
        up, down, denied = (has(found, each) for each in ("rise", "fall", "denial"))
        if up == down or (has(found, "other") and not has(found, "nh3")):
            return not denied
        return self.rise is not None and (self.rise > 0 if up else self.rise < 0) != denied

    def statement(self, texts: dict[int, str], heads: dict[int, str]) -> bool | None:
        """Whether a row of a summary or a conclusion is true. None if it is no such row."""
        label = BETWEEN.join(text for text in texts.values() if not is_figure(text))
        found = label_words(label)
        inline = [word for word in found if re.fullmatch(r"[\d.,]+", word)]
        cells = [
            (BETWEEN.join((label, heads.get(at, heads.get(-1, "")))), text)
            for at, text in texts.items()
            if is_figure(text) and label_words(text)
        ]
        figures = [*((label, each) for each in inline), *cells]
        every = [word for text in (label, *(each for each, _ in cells)) for word in label_words(text)]
        about = has(every, "ammonia", "totals", "difference", "rise", "fall", "other", *NAMING)
        if (
            not about
            or {*unknown(every, *SUMMARY, "denial")} - {*inline}
            or not (figures or (has(found, "rise", "fall") and has(found, "ammonia")))
        ):
            return None
        return self._is_true(found) and all(self._follows(*each, len(inline) < 2) for each in figures)

    def totals(self, claims: Sequence[Claim], changed: set[int]) -> Iterator[StatedTotal]:
        """The stated totals, with the indices of their lines. One that fitted before an answer is done."""
        indices = {id(claim): index for index, claim in enumerate(claims)} if self.stated else {}
        for total, scope, fitted in self.stated:
            own = list(map(id, scope.claims))
            lines = [indices[each] for each in own if each in indices]
            if lines and not (fitted and changed.intersection(own)):
                yield total.changed(lines=lines)

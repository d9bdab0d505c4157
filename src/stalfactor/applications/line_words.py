"""The role of every cell in the rows that are lines. What is not read is cleared or asked about."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from stalfactor.applications.captions import is_name
from stalfactor.applications.cell_contents import is_none, rough
from stalfactor.applications.claim_columns import CLAIMED, JOINED
from stalfactor.applications.code_descriptions import Described, percentages
from stalfactor.applications.column_layout import IGNORE, LABELS, REPEAT, TIMES, Layout, Slot
from stalfactor.applications.header_meanings import OTHER, REMARK, REMOVAL, RESULT, says
from stalfactor.applications.ledger import ASIDE, LEFT_OUT, UNUSED, Mark, id_of, questioned
from stalfactor.applications.line_rows import Part
from stalfactor.applications.open_points import Points, batches
from stalfactor.applications.questions import column_choices, offered
from stalfactor.applications.script_tables import doubt_as_released, tell_unused
from stalfactor.applications.stated_figures import Figures
from stalfactor.applications.word_lists import (
    has,
    is_in,
    loose_words,
    situation_word,
    unknown,
    words,
    years_in,
)
from stalfactor.language import is_own_sentence
from stalfactor.messages import msg
from stalfactor.tables.cells import Cell, as_text, is_figure, is_missing
from stalfactor.tables.special_rows import is_ditto

_CODED = ("housing_code", *JOINED)
_MARKS = {
    OTHER: ASIDE,
    RESULT: Mark("cleared", msg("the result of an earlier check")),
    IGNORE: LEFT_OUT,
    REPEAT: Mark("checked", msg("agrees with a column that is used")),
    REMOVAL: Mark("checked", msg("held against the lists")),
}
_USED = Mark("used", msg("read"))
_DESCRIBES = Mark("cleared", msg("says no more than the codes of its line"))
_TOLD = Mark("cleared", msg("a column that a remark names as not used"))
_PART = r"[a-z]{0,3}[ .-]?\d+[a-w]?|[a-z]|[ivx]{2,4}"
_NAME = re.compile(rf"(?:{_PART})(?:[./+-](?:{_PART}))*", re.IGNORECASE)  # of a house or a line
_HEDGED = re.compile(r"\?|^\(|\d ?x\b")


@dataclass
class Lines:
    """The rows of one block that are lines in any of its parts."""

    parts: Sequence[Part]
    points: Points
    figures: Figures
    _known: dict[str, Described] = field(default_factory=dict)

    @property
    def layout(self) -> Layout:
        """The columns."""
        return self.parts[0].layout

    @cached_property
    def codes(self) -> dict[int, str]:
        """All that each row has for its codes."""
        found: dict[int, str] = defaultdict(str)
        for part in self.parts:
            for row, claim in zip(part.rows, part.claims, strict=True):
                found[row] += f"{claim.housing_code} {claim.techniques} {claim.feed_measures} "
            for row in (*part.nil, *part.joined):
                found[row] += f"{as_text(part.cell(row, 'housing_code'))} "
        return found

    def described(self, row: int) -> Described:
        """What goes with the codes of a row."""
        written = self.codes[row]
        return self._known.get(written) or self._known.setdefault(
            written, Described(self.points.law, written)
        )

    def rows(self, slot: Slot) -> list[int]:
        """The rows in which a column belongs to a line."""
        own = (part for part in self.parts if slot.side in ("", part.side))
        return sorted({row for part in own for row in part.covered})

    def _only_describes(self, slot: Slot, text: str, row: int) -> bool:
        """Whether a text is harmless beside its row's codes, whatever the situation."""
        found, own = loose_words(text), self.described(row)
        if slot.key == "farm":
            return is_name(text)
        if slot.key in LABELS:
            rest = unknown(words(text), "filler", "houses", "new", "animals", "traits")
            return all(map(_NAME.fullmatch, rest)) and not _HEDGED.search(text)
        if slot.key in (*_CODED, REMARK) and is_none(text):
            return True
        if slot.key in _CODED:
            return is_in(text.casefold(), "ticks") or own.fits(text, "headers")
        if slot.key == OTHER and all(
            map(_NAME.fullmatch, unknown(words(text), "filler", "other", "figures", "ventilation"))
        ):
            return True
        if (number := rough(text)) is not None:
            forms = (each for pct in percentages(own.entries) for each in (pct, pct / 100, 1 - pct / 100))
            return slot.key == REMOVAL and any(abs(number - each) < 1e-9 for each in (0, *forms))
        refers = has(found[:1], "see") and not unknown(found, "filler", "paper") and not years_in(text)
        return refers or own.fits(text, "houses")

    def _suits_line(self, slot: Slot, text: str, row: int) -> bool:
        """Whether a text says what is known of its line: that it lapses, is new, or is of its situation."""
        lines = self.points.lines_at(self.layout.block.sheet, row)
        lines = [each for each in lines if slot.side in ("", each.situation)]
        if not lines:
            return not unknown(words(text), "lapses")
        if len(self.parts) > 1 or not self.points.compares:
            return False
        rest = unknown(words(text), "filler", "houses", "animals", "remarks")
        is_new = lines[0].situation == "requested" and all(
            slot.key in LABELS and _NAME.fullmatch(each) for each in rest
        )
        return is_new or situation_word(text) == lines[0].situation

    def unclear(self, slot: Slot) -> dict[str, list[int]]:
        """The texts of a column that are not known to be harmless, with their rows."""
        rows = self.rows(slot)
        store = self.parts[0].column(slot, rows)
        worded = set(store)
        if slot.used or slot.key in (OTHER, REPEAT) or _has_unused_figures(slot):
            worded = {
                cell for cell in worded if isinstance(cell, str) and not (cell.isdecimal() or is_figure(cell))
            }
        if slot.key in LABELS:
            worded = {cell for cell in worded if not _NAME.fullmatch(as_text(cell))}
        worded = {cell for cell in worded if not (is_missing(cell) or is_ditto(cell))}
        describes: dict[tuple[Cell, str], bool] = {}
        found = defaultdict(list)
        for row, cell in zip(rows, store, strict=True) if worded else ():
            if cell in worded and not describes.get(key := (cell, self.codes[row])):
                text = " ".join(as_text(cell).split())
                describes[key] = key not in describes and self._only_describes(slot, text, row)
                if not describes[key] and not self._suits_line(slot, text, row):
                    found[text].append(row)
        return found


def _has_unused_figures(slot: Slot) -> bool:
    return slot.key in ("", REMARK) and slot.kind == "figure"


def _ask_texts(lines: Lines, slot: Slot) -> None:
    for some in batches(list(lines.unclear(slot).items())):
        quote = ": ".join(filter(None, (slot.heading.text, "; ".join(text for text, _ in some))))
        rows = [row for _, own in some for row in own]
        lines.points.about_lines(lines.layout.block.sheet, rows, quote, UNUSED, [slot.heading.index])


def _unused_figures(lines: Lines, slot: Slot) -> list[Cell]:
    """The figures of a column, unless they number the lines or are sums of them."""
    numbering = not slot.heading.text and slot.numbers == list(range(1, len(slot.numbers) + 1))
    if not _has_unused_figures(slot) or lines.layout.is_plain or numbering:
        return []
    figures = list(dict.fromkeys(filter(is_figure, lines.parts[0].column(slot, lines.rows(slot)))))
    return [] if says("per_group", slot.heading.own) and lines.figures.are_sums(figures) else figures


def _column_mark(lines: Lines, slot: Slot) -> Mark:
    """Enter a column as a subject. It is asked about if its key is a guess or its figures are unused."""
    sheet, header = lines.layout.block.sheet, lines.layout.block.header
    code, choices, quote = "", column_choices(), slot.heading.label
    if slot.doubts and slot.by != "user":
        code, choices = "column_unclear", offered("as_read") + column_choices(*slot.doubts, IGNORE)
    elif figures := _unused_figures(lines, slot):
        keys = (TIMES, "places", "permitted.places", "requested.places") if slot.whole else CLAIMED
        # Where another column is in doubt, this may be the one that it was taken for.
        code = "column_unclear" if any(each.doubts for each in lines.layout.slots) else UNUSED
        choices = offered("harmless") + column_choices(*keys) + offered("ask")
        quote += f": {', '.join(map(as_text, figures[:5]))}" + " …" * (len(figures) > 5)
    place = sheet.grid.place((header or lines.layout.block.body)[0], slot.heading.index)
    also = offered("harmless", "as_read") + column_choices()
    subject = lines.points.ledger.subject(
        "column", slot.id, place, quote, choices, read_as=slot.read_as or IGNORE, code=code, also=also
    )
    sheet.headers |= {(row, slot.heading.index): slot.id for row in header}
    if code:
        return questioned(subject)
    unused = _TOLD if lines.layout.is_plain else _MARKS[REPEAT] if _has_unused_figures(slot) else _DESCRIBES
    return _USED if slot.used else _MARKS.get(slot.key, unused)


def _account_for_header(lines: Lines, slot: Slot, mark: Mark) -> None:
    """A header goes with its column, unless it says much more than a header does, or stands over nothing."""
    block, text = lines.layout.block, slot.heading.text
    cells = [(row, slot.heading.index) for row in block.header]
    settled = (
        lines.layout.is_plain
        or slot.by == "user"
        or slot.key == RESULT
        or is_own_sentence(text)
        or mark.role == "questioned"
    )
    beside = not slot.kind and any(
        is_figure(each) for row, at in cells for each in block.sheet.rows[row][at : at + 2]
    )
    if len(slot.strange) > 1 and not settled:
        lines.points.about_text(block.sheet, cells, text, id_of("text", "header", text))
    elif not beside:
        block.sheet.marks |= dict.fromkeys(cells, mark)


def account_for_lines(parts: Sequence[Part], figures: Figures) -> None:
    """Give a role to the header of a block, and to every cell of its lines."""
    lines, layout, sheet = Lines(parts, figures.points, figures), parts[0].layout, parts[0].sheet
    marks = {slot: _column_mark(lines, slot) for slot in layout.slots}
    for part in parts:
        span = {slot.heading.index: marks[slot] for slot in layout.slots if slot.side in ("", part.side)}
        beside = {row: sheet.spans[row] | span for row in sheet.spans.keys() & part.covered}
        sheet.spans |= dict.fromkeys(part.covered, span) | beside
    if layout.is_plain:
        tell_unused(parts[0], lines.points.ledger)
    for slot in layout.slots:
        _account_for_header(lines, slot, marks[slot])
        if slot.key in (*LABELS, *_CODED) or not (slot.used or slot.key in (RESULT, IGNORE)):
            if not layout.is_plain:
                _ask_texts(lines, slot)
            elif slot.key not in (*_CODED, OTHER):
                for part in parts:
                    doubt_as_released(part, slot, lines.described)

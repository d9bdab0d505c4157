"""From the pieces of text on a page to bands: each a paragraph, or a row of cells.

Where there are no rules, the order of the file tells what belongs together: programs draw a table cell by
cell, so the wrapped lines of a cell follow each other.
"""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from stalfactor.tables.cells import is_figure
from stalfactor.tables.documents.flow import Content
from stalfactor.tables.documents.pdf_pages import Page
from stalfactor.tables.documents.pdf_text import Box, Piece

_LINE_PITCH = 1.6  # the most, within a cell or a paragraph
_SHORT_WORDS = ("en", "of", "in", "op", "te", "na", "nr", "kg", "per", "dier", "jaar", "code", "stal")
_BULLET = re.compile(r"[^\w\s]|o|\(?\w{1,2}[.)]|\d(?:\.\d{1,2})+\.?")


@dataclass(eq=False)
class Stack:
    """The pieces of one cell or paragraph. A ruled one is as wide as its cell, and may be empty."""

    pieces: list[Piece]
    x0: float
    x1: float
    ruled: bool = False
    down: int = 1  # the rows that it covers

    @property
    def has_figure(self) -> bool:
        """Whether a line of it is a number."""
        return any(map(_is_figure, self.pieces))

    def content(self) -> Content:
        """Its lines as one text."""
        content, last = Content(), None
        for piece in itertools.chain(*lines_of(self.pieces)):
            content.add(piece.content, self._between(last, piece) if last else "")
            last = piece
        return content

    def _between(self, last: Piece, piece: Piece) -> str:
        before, after = last.content.text, piece.content.text
        level = abs(piece.base - last.base) < 0.5 * piece.size
        if level and not last.spaced and abs(piece.x0 - last.x1) < 0.15 * piece.size:
            return ""
        if before[-1].isdigit() and after[0].isdigit():
            return "\n"  # 120 above 700 is not 120 700
        if level or last.spaced:
            return " "
        if before[-1] in "-/" and before[-2:-1].isalnum():
            return " " * (after.split()[0] in ("en", "of", "and", "or"))
        room = self.x1 - last.x1 - (last.x0 - self.x0)
        return "" if _broken(last, piece, 5 if self.ruled and room < 0.5 * piece.size else 2) else " "


@dataclass(eq=False)
class Band:
    """Stacks that stand beside each other, from left to right."""

    stacks: list[Stack]
    top: float
    bottom: float
    page: int
    table: object = None  # the same for the rows of one ruled table
    margin: bool = False
    extra: Content = field(default_factory=Content)  # the pictures near it

    @property
    def is_row(self) -> bool:
        """Whether it is surely no paragraph."""
        return not self.margin and (self.table is not None or len(self.stacks) > 1)

    @property
    def has_figure(self) -> bool:
        """Whether it holds a number, as a header does not."""
        return any(stack.has_figure for stack in self.stacks)

    @property
    def size(self) -> float:
        """Of its letters."""
        return max((piece.size for stack in self.stacks for piece in stack.pieces), default=10)

    @property
    def texts(self) -> list[str]:
        """Of its stacks."""
        return [stack.content().text for stack in self.stacks]


def _is_figure(piece: Piece) -> bool:
    return is_figure(piece.content.text)


def _broken(above: Piece, piece: Piece, most: int = 2) -> bool:
    """Whether a word was wider than its cell, so that at most some letters went to the next line."""
    word, rest = above.content.text, piece.content.text.split()[0]
    short = len(rest) <= min(most, len(word) - 3) and rest.isalpha() and rest.islower()
    return short and word.isalpha() and not above.spaced and rest not in _SHORT_WORDS


def _stack(pieces: list[Piece]) -> Stack:
    return Stack(pieces, min(each.x0 for each in pieces), max(each.x1 for each in pieces))


def band_of(stacks: Iterable[Stack], page: int) -> Band:
    """A band as high as its text."""
    ordered = sorted(stacks, key=lambda stack: stack.x0)
    pieces = [piece for stack in ordered for piece in stack.pieces]
    top = min(each.base - 0.75 * each.size for each in pieces)
    return Band(ordered, top, max(each.base + 0.1 * each.size for each in pieces), page)


def lines_of(pieces: Iterable[Piece]) -> list[list[Piece]]:
    """Pieces by line, from the top and from the left."""
    lines: list[list[Piece]] = []
    for piece in sorted(pieces, key=lambda each: each.base):
        if lines and piece.base - lines[-1][0].base < 0.4 * piece.size:
            lines[-1].append(piece)
        else:
            lines.append([piece])
    return [sorted(line, key=lambda each: each.x0) for line in lines]


def phrases(pieces: Iterable[Piece]) -> list[Piece]:
    """Pieces joined where only a stretched space or the tab after a bullet parts them."""
    found: list[Piece] = []
    for line in lines_of(pieces):
        gaps = [after.x0 - before.x1 for before, after in itertools.pairwise(line)]
        words = gaps[1:] if _BULLET.fullmatch(line[0].content.text) else gaps
        justified = (
            len(words) > 2 and max(words) - min(words) < 0.6 and all(each.spaced for each in line[1:-1])
        )
        justified = justified and sum(map(_is_figure, line)) < len(line) / 2 and max(words) < 2 * line[0].size
        listed = len(gaps) == 1 and not words and gaps[0] < 4 * line[0].size and not _is_figure(line[1])
        found.append(line[0])
        for gap, piece in zip(gaps, line[1:], strict=True):
            last = found[-1]
            if (
                justified
                or listed
                or last.content.text == "•"
                or (last.spaced and 0 <= gap < 0.7 * piece.size and not _is_figure(last))
            ):
                content = Content()
                content.add(last.content, "")
                content.add(piece.content, " ")
                found[-1] = replace(piece, content=content, x0=last.x0)
            else:
                found.append(piece)
    return sorted(found, key=lambda each: each.order)


def _goes_on(above: Piece, piece: Piece, rules: Sequence[Box]) -> bool:
    """Whether a piece may be the next line of a cell or a paragraph."""
    return (
        0.7 < (piece.base - above.base) / piece.size < _LINE_PITCH
        and abs(piece.size - above.size) < 0.5
        and ("bold" in piece.font.casefold()) == ("bold" in above.font.casefold())
        and piece.x0 < above.x1
        and above.x0 < piece.x1
        and not (_is_figure(above) or (_is_figure(piece) and not above.spaced))
        and not any(
            above.base < rule.top < piece.base and rule.x0 <= piece.x0 + 1 < rule.x1 for rule in rules
        )
    )


def _wrapped(above: Piece, piece: Piece, edge: float) -> bool:
    """Whether a line ended because the next word did not fit before an edge."""
    text = piece.content.text
    word = (piece.x1 - piece.x0) * (len(text.split()[0]) + 1) / len(text)
    return above.x1 + word + piece.size > edge


def _anchors(pieces: Iterable[Piece]) -> list[float]:
    """The lines of a band that must be rows of their own, since their numbers stand above each other."""
    lines = [[each for each in line if _is_figure(each)] for line in lines_of(pieces) if len(line) > 1]
    lines = [line for line in lines if line]
    stacked = any(
        a.x0 < b.x1 and b.x0 < a.x1 for one, other in itertools.pairwise(lines) for a in one for b in other
    )
    return [line[0].base for line in lines] if stacked else []


def _grouped(stacks: Iterable[Stack], page: int) -> list[Band]:
    bands: list[Band] = []
    for band in sorted((band_of([stack], page) for stack in stacks), key=lambda each: each.top):
        bands.append(
            band_of([*bands.pop().stacks, *band.stacks], page)
            if bands and band.top < bands[-1].bottom
            else band
        )
    return bands


def _parted(band: Band, edge: float) -> list[Band]:
    """A band without the lines that only happened to stand right above each other."""
    first = min(band.stacks, key=lambda stack: stack.pieces[0].base)
    others = [stack for stack in band.stacks if stack is not first]
    if anchors := _anchors(piece for stack in band.stacks for piece in stack.pieces):
        rows: dict[float, list[Stack]] = {}
        for stack in band.stacks:
            reach = 0.45 * stack.pieces[0].size
            own = [
                each
                for each in anchors
                if stack.pieces[0].base - reach < each < stack.pieces[-1].base + reach
            ]
            for piece in stack.pieces:
                higher = max((each for each in anchors if each < piece.base + reach), default=0)
                rows.setdefault(own[0] if len(own) == 1 else higher, []).append(_stack([piece]))
        return [band_of(rows[anchor], band.page) for anchor in sorted(rows)]
    if others and first is not band.stacks[0]:
        return [band]
    start = min((stack.pieces[0].base for stack in others), default=float("inf"))
    beside = min((stack.x0 for stack in others), default=edge)
    parts = [first.pieces[:1]]
    for above, piece in itertools.pairwise(first.pieces):
        goes_on = _broken(above, piece) or (above.spaced and piece.content.text[0].islower())
        wraps = _wrapped(above, piece, beside)
        if above.base > start - 0.6 * above.size or (
            (wraps or goes_on) and above.x1 < beside if others else wraps
        ):
            parts[-1].append(piece)
        else:
            parts.append([piece])
    if others:  # what stands above a row is prose, and wraps at the edge of the page
        above_row = [piece for part in parts[:-1] for piece in part]
        before = _parted(band_of([_stack(above_row)], band.page), edge) if above_row else []
        return [*before, band_of([_stack(parts[-1]), *others], band.page)]
    return [band_of([_stack(part)], band.page) for part in parts]


def _evenly_spaced(lines: list[Piece]) -> Iterator[list[Piece]]:
    """Lines, cut where they lie further apart than elsewhere: there another cell or paragraph starts."""
    steps = [below.base - above.base for above, below in itertools.pairwise(lines)]
    most = 1.06 * min(steps, default=0)
    cuts = [0, *(at for at, step in enumerate(steps, start=1) if step > most), len(lines)]
    return (lines[start:end] for start, end in itertools.pairwise(cuts))


def _stacks(pieces: Iterable[Piece], page: Page) -> list[Stack]:
    found: list[list[Piece]] = []
    for piece in sorted(pieces, key=lambda each: each.order):
        if found and _goes_on(found[-1][-1], piece, page.rules):
            found[-1].append(piece)
        else:
            found.append([piece])
    return [_stack(part) for lines in found for part in _evenly_spaced(lines)]


def _loose(pieces: Iterable[Piece], page: Page) -> list[Band]:
    edge = max((piece.x1 for piece in page.pieces), default=0)
    return [part for band in _grouped(_stacks(pieces, page), page.number) for part in _parted(band, edge)]


def _beside_each_other(tables: list[list[Box]]) -> list[list[Box]]:
    """Tables that share lines of the page are one, as they would be in a sheet."""
    found: list[list[Box]] = []
    for cells in sorted(tables, key=lambda cells: min(cell.top for cell in cells)):
        if found and min(cell.top for cell in cells) < max(cell.bottom for cell in found[-1]) - 1:
            found[-1] += cells
        else:
            found.append(list(cells))
    return found


def _ruled(cells: list[Box], pieces: list[Piece], page: Page) -> list[Band]:
    """The rows of a ruled table, with any text beside them."""
    tops = sorted({cell.top for cell in cells})
    bottoms = [*tops[1:], max(cell.bottom for cell in cells)]
    rows = [Band([], top, bottom, page.number, cells) for top, bottom in zip(tops, bottoms, strict=True)]
    held: dict[Box | None, list[Piece]] = {}
    smallest = sorted(cells, key=lambda cell: (cell.x1 - cell.x0) * (cell.bottom - cell.top))
    for piece in pieces:  # text that runs over belongs to the cell in which it starts
        x = min(piece.x0 + 0.3 * piece.size, (piece.x0 + piece.x1) / 2)
        held.setdefault(next((cell for cell in smallest if cell.holds(x, piece.middle)), None), []).append(
            piece
        )
    for cell in cells:
        own = phrases(held.get(cell, ()))
        covered = [row for row in rows if cell.top <= row.top < cell.bottom - 1]
        if (
            len(covered) > 1 and len(_stacks(own, page)) > 1 and any(map(_is_figure, own))
        ):  # only its rules lack
            for row in covered:
                inside = [each for each in own if row.top <= each.middle < row.bottom]
                row.stacks.append(Stack(inside, cell.x0, cell.x1, ruled=True))
        else:
            covered[0].stacks.append(Stack(own, cell.x0, cell.x1, ruled=True, down=len(covered)))
    found = []
    outside = phrases(held.get(None, ()))
    for row in rows:
        row.stacks += _stacks([each for each in outside if row.top <= each.middle < row.bottom], page)
        row.stacks.sort(key=lambda stack: stack.x0)
        single = [stack for stack in row.stacks if stack.down == 1]
        crowded = any(
            len(line) > 1 and any(map(_is_figure, line))
            for stack in single
            for line in lines_of(stack.pieces)
        )
        if crowded or _anchors(
            piece for stack in single for piece in stack.pieces
        ):  # not every cell is ruled
            found += [
                replace(band, table=cells) for band in _loose((p for s in row.stacks for p in s.pieces), page)
            ]
        else:
            found.append(row)
    return found


def in_ruled_table(piece: Piece, page: Page) -> bool:
    """Whether a piece lies in a ruled cell."""
    return any(cell.holds(piece.x0 + 1, piece.middle) for cells in page.tables for cell in cells)


def bands_of(page: Page, pieces: list[Piece]) -> list[Band]:
    """The bands that some pieces of a page form, from the top."""
    bands = []
    for cells in _beside_each_other(page.tables):
        top, bottom = min(cell.top for cell in cells), max(cell.bottom for cell in cells)
        if inside := [piece for piece in pieces if top <= piece.middle < bottom]:
            bands += _ruled(cells, inside, page)
            pieces = [piece for piece in pieces if not top <= piece.middle < bottom]
    return sorted([*bands, *_loose(phrases(pieces), page)], key=lambda band: band.top)

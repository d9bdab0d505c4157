"""From the letters on a page of a PDF to pieces of text, none of which runs from one cell into the next."""

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from stalfactor.tables.cell_looks import raised
from stalfactor.tables.documents.flow import Content

UNREADABLE = "\ufffd"
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "\xad": "-"})
# In sizes of the font: the most between the letters of a word and between words, and where a line strikes.
_LETTER_GAP, _WORD_GAP = 0.12, 0.45
_STRIKE = (0.1, 0.65)


class Box(NamedTuple):
    """In points from the top left."""

    x0: float
    top: float
    x1: float
    bottom: float

    def holds(self, x: float, y: float) -> bool:
        """Whether a point lies in it."""
        return self.x0 <= x < self.x1 and self.top <= y < self.bottom


@dataclass(eq=False)
class Piece:
    """Text that is written in one go on one line. Distances in the layout are multiples of its size."""

    content: Content
    x0: float
    x1: float
    base: float
    size: float
    font: str = ""
    order: int = 0  # in which the file draws it
    spaced: bool = False  # whether it ends in a space
    turned: bool = False

    @property
    def middle(self) -> float:
        """Halfway up its small letters."""
        return self.base - 0.3 * self.size


class _Letter(NamedTuple):
    text: str
    x0: float
    x1: float
    base: float
    size: float
    font: str
    turned: bool


def box_of(shape: dict[str, Any]) -> Box:
    """The box around an object of pdfplumber."""
    return Box(*(float(shape[key]) for key in Box._fields))


def _letters(chars: Sequence[dict[str, Any]]) -> Iterator[_Letter]:
    seen = set()
    for char in chars:
        text = re.sub(r"\(cid:\d+\)", UNREADABLE, char["text"]).translate(_LIGATURES).strip() or " "
        box, (a, b, *_, y) = box_of(char), char["matrix"]
        turned = a <= 0 or abs(b) > 0.05 * a
        size = max(1.0, box.x1 - box.x0 if turned else char["size"])
        base = box.bottom if turned else box.bottom - (y - char["y0"])
        if not box.top <= base <= box.bottom + 1:
            base = box.bottom - 0.2 * size
        if text.isalnum() and box.x1 <= box.x0:  # its font is broken
            text = UNREADABLE
        if (key := (text, round(5 * box.x0 / size), round(base))) not in seen:  # or it is printed twice
            seen.add(key)
            yield _Letter(text, box.x0, box.x1, base, size, str(char["fontname"]), turned)


def _apart(last: _Letter, letter: _Letter, reach: float, starts: Counter[float]) -> bool:
    """Whether a letter starts another piece."""
    size = max(last.size, letter.size)
    gap, rise = (letter.x0 - last.x1) / size, abs(letter.base - last.base) / size
    if last.turned or letter.turned:
        return last.turned != letter.turned or max(abs(gap), rise) > 4
    if rise > 0.6 or not -0.4 < gap < reach:
        return True
    # Text that is cut off at the edge of its cell touches the next, which starts where its column does.
    cut_off = last.text.isalpha() and (abs(gap) > 0.04 or (last.text.islower() and letter.text.isupper()))
    return starts[round(letter.x0, 1)] > 1 and (cut_off or gap > _LETTER_GAP)


def pieces(
    chars: Sequence[dict[str, Any]], level: list[Box], areas: list[Box], used: set[Box]
) -> list[Piece]:
    """The text in the order of the file. Level lines that strike it out are added to `used`."""
    near: dict[int, list[Box]] = defaultdict(list)
    for line in level:
        near[int(line.top)].append(line)

    def struck(letter: _Letter) -> bool:
        x, (low, high) = (letter.x0 + letter.x1) / 2, (letter.base - each * letter.size for each in _STRIKE)
        lines = [] if letter.turned else [line for at in range(int(high), int(low) + 1) for line in near[at]]
        through = {line for line in lines if line.x0 <= x <= line.x1 and high < line.top < low}
        used.update(through)
        return bool(through) or any(area.holds(x, (low + high) / 2) for area in areas)

    letters = list(_letters(chars))
    # Some programs write no spaces, and leave gaps.
    gaps = sum(0.2 < (b.x0 - a.x1) / b.size < _WORD_GAP for a, b in itertools.pairwise(letters))
    reach = _WORD_GAP if gaps > 10 + sum(each.text == " " for each in letters) else _LETTER_GAP
    starts = Counter(
        round(b.x0, 1) for a, b in itertools.pairwise(letters) if abs(b.x0 - a.x1) > _WORD_GAP * b.size
    )
    found: list[Piece] = []
    last = None
    for letter in letters:
        text = letter.text
        if text == " ":
            if last and abs(letter.x0 - last.x1) < 4 * letter.size:
                found[-1].spaced = True
            last = None if last is None or last.text == " " else letter  # two spaces part columns
            continue
        if last is None or _apart(last, letter, reach, starts):
            found.append(Piece(Content(), *letter[1:-1], order=len(found), turned=letter.turned))
        elif last.text == " " or (not letter.turned and letter.x0 - last.x1 > _LETTER_GAP * letter.size):
            found[-1].content.runs.append((" ", False))
        elif not letter.turned and letter.base < found[-1].base - 0.15 * found[-1].size:
            text = raised(text, last.text)
        piece, last = found[-1], letter
        piece.content.runs.append((text, struck(letter)))
        piece.x1, piece.spaced = max(piece.x1, letter.x1), False
        if letter.size > piece.size:
            piece.base, piece.size = letter.base, letter.size
    return found

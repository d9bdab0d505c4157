"""What something that was added to a page does to the report's own text.

A figure that is blotted out, or that other digits touch, may read as another one. A figure that the words
of a stamp or the stroke of a pen run through does not.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor.audit import printed_lines
from stalfactor.audit.mismatches import Doubt, Finding, quoted
from stalfactor.audit.pdf.boxes import Box
from stalfactor.audit.pdf.drawn_marks import Mark, words
from stalfactor.messages import Message, notice

_NUMERALS = frozenset("0123456789")
# A whole number that is marked as assumed, or that is all that was covered and is no year.
_INPUT = re.compile(r"\d+(?= ?†)|^(?!(?:19|20)\d\d$)\d+$")
_MOST_UNLIKE = 3  # a digit that is so many times as high as a figure does not read as part of it


@dataclass(frozen=True)
class Read:
    """The letters that were read back, by their id: all those of the lines, and those of figures."""

    lines: set[int]
    figures: set[int]


def _under(letters: Sequence[Mark], boxes: Sequence[Box]) -> list[Mark]:
    if not boxes:
        return []
    reach = Box.around(point for box in boxes for point in (box[:2], box[2:]))
    near = (mark for mark in letters if mark.text.strip() and mark.box.overlaps(reach))
    return [mark for mark in near if any(map(mark.box.overlaps, boxes))]


def _whole_words(letters: Sequence[Mark], chosen: Sequence[Mark]) -> str:
    """The whole words that some letters are part of."""
    wanted, found, start = set(map(id, chosen)), [], 0
    for end in range(1, len(letters) + 1):
        if end == len(letters) or not letters[end].text.strip() or " " in words(letters[end - 1 : end + 1]):
            found += [words(letters[start:end])] if wanted & set(map(id, letters[start:end])) else []
            start = end
    return " ".join(found)


def _figures(letters: Sequence[Mark], read: Read, chosen: Sequence[Mark]) -> Message | str:
    """The figures that some letters are part of, in quotes. Outside the lines, a date or a year is none."""
    digits = [mark for mark in chosen if mark.text.isdigit() and not mark.in_margin]
    in_lines = [mark for mark in digits if id(mark) in read.lines]
    return quoted(
        _whole_words(letters, [mark for mark in chosen if id(mark) in read.figures])
        or " ".join(printed_lines.NUMBER.findall(_whole_words(letters, in_lines)))
        or " ".join(printed_lines.RESULT.findall(_whole_words(letters, digits)))
        or " ".join(_INPUT.findall(_whole_words(letters, chosen) if digits else ""))
    )


def _height(mark: Mark) -> float:
    return mark.box.top - mark.box.bottom


def _touched(letters: Sequence[Mark], added: Sequence[Mark]) -> list[Mark]:
    """The digits that an added digit or sign reads as one with, whichever was drawn first."""
    digits = [mark for mark in letters if mark.text in _NUMERALS and not mark.in_margin]
    signs = (mark for mark in added if mark.text in _NUMERALS or mark.text in ("-", "−", ",", "."))
    return [
        digit
        for sign in signs
        for digit in _under(digits, [sign.box.widened(_height(sign) / 2, 0)])
        if _height(sign) < _MOST_UNLIKE * _height(digit)
    ]


def painted_over(marks: Sequence[Mark]) -> list[Mark]:
    """The digits of a page that do not show, as they are sheer or lie under what is drawn later."""
    digits: list[Mark] = []
    hidden: list[Mark] = []
    for mark in marks:
        if mark.text in _NUMERALS:
            (hidden if mark.is_sheer else digits).append(mark)
        elif mark.kind == "area" and not mark.is_sheer:
            hidden += _under(digits, [mark.box])
    return hidden


def hiding(what: Message | str, letters: Sequence[Mark], read: Read, hidden: Sequence[Mark]) -> Finding:
    """Something that takes some of a page's letters away."""
    if shown := _figures(letters, read, hidden):
        return Finding(
            Doubt.BOTH,
            notice("figure_covered", "{what}; it covers or alters the figure {text}", what=what, text=shown),
        )
    text = quoted(_whole_words(letters, hidden))
    return Finding(
        Doubt.PAGES, notice("text_covered", "{what}; it covers the text {text}", what=what, text=text)
    )


def addition(
    bare: Finding, letters: Sequence[Mark], read: Read, on_top: Sequence[Mark], beneath: Sequence[Mark] = ()
) -> Finding:
    """The finding on an addition, with what it hides or runs through. The running lines matter less."""
    seen = [mark for mark in on_top if not mark.is_sheer and (mark.kind != "letter" or mark.text.strip())]
    hidden = _under(letters, [mark.box for mark in seen if mark.blots])
    hidden += _touched(letters, [*seen, *(mark for mark in beneath if not mark.is_sheer)])
    if hidden:
        found = hiding(bare.what, letters, read, hidden)
        return found._replace(doubt=bare.doubt) if all(mark.in_margin for mark in hidden) else found
    if shown := _figures(letters, read, _under(letters, [mark.box for mark in seen])):
        return Finding(
            Doubt.PAGES,
            notice("figure_crossed", "{what}; it lies across the figure {text}", what=bare.what, text=shown),
        )
    return bare

"""Which figure on which page differs, for a line that is not printed as it is recomputed.

The line is looked for by its words, among the text that no sound line accounts for.
"""

import bisect
import itertools
import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import cached_property

from stalfactor import paths
from stalfactor.answers import Json
from stalfactor.audit import figure_names
from stalfactor.audit.mismatches import Doubt, Finding, quoted
from stalfactor.audit.printed_lines import ESSENTIAL, Part, Reading, essence
from stalfactor.messages import Message, joined, msg

_MOST_LOOKED_FOR = 200  # lines; each search passes over the whole text
_MOST_CANDIDATES = 20
_FEWEST_LETTERS = 3  # by which a line is known
_FIGURE = "[0-9.,+−–e]"
_NUMBER = re.compile(r"[+−]?\d(?:[\d.,]*\d)?(?:e[+−]\d+)?|–")


class Shown:
    """The text of a report by the numbers of its pages. HTML has one, without a number."""

    def __init__(self, pages: Sequence[tuple[int | None, str]]) -> None:
        self._pages = pages
        self._ends = list(itertools.accumulate(len(essence(text)) for _, text in pages))
        self._text = " ".join(text for _, text in pages)
        self.essence = essence(self._text)

    def page(self, position: int) -> int | None:
        """The number of the page that holds a character of the essence."""
        return self._pages[min(bisect.bisect(self._ends, position), len(self._pages) - 1)][0]

    @cached_property
    def _positions(self) -> list[int]:
        return [each.start() for each in ESSENTIAL.finditer(self._text)]

    def words(self, start: int, end: int) -> str:
        """A stretch of the essence as it is printed."""
        return self._text[self._positions[start] : self._positions[end - 1] + 1]


def _pattern(parts: Sequence[Part]) -> re.Pattern[str] | None:
    """The words of a line with any figures. No step is taken back, so no stored line can make it slow."""
    pieces, figures, letters = [], 0, 0
    for part in parts:
        if part.path is not None:
            figures += 1
        elif bare := essence(part.text):
            gap = f"{_FIGURE}{{1,{20 * figures}}}?" if figures else ""
            pieces.append(f"(?>{gap}{re.escape(bare)})")
            figures, letters = 0, letters + len(bare)
    tail = f"{_FIGURE}{{1,{20 * figures}}}" if figures else ""
    return re.compile("".join(pieces) + tail) if letters >= _FEWEST_LETTERS else None


def _nearest(parts: Sequence[Part], text: str) -> re.Match[str] | None:
    pattern, line = _pattern(parts), essence("".join(part.text for part in parts))
    found = itertools.islice(pattern.finditer(text), _MOST_CANDIDATES) if pattern else ()
    return max(found, key=lambda each: SequenceMatcher(None, line, each[0]).ratio(), default=None)


def _without_overrun(parts: Sequence[Part], printed: str) -> str:
    """A line that ends in a figure was found with any numbers that the next one starts with."""
    count = sum(len(_NUMBER.findall(part.text)) for part in parts)
    numbers = list(_NUMBER.finditer(printed))
    return printed[: numbers[count - 1].end()] if parts[-1].path and 0 < count < len(numbers) else printed


def _changed(parts: Sequence[Part], printed: str) -> dict[paths.Path, tuple[str, str]]:
    """The figures in whose place another number stands, each as it is printed and as it is recomputed."""
    due = [(number, part.path) for part in parts for number in _NUMBER.findall(part.text)]
    wanted, seen = [number for number, _ in due], _NUMBER.findall(printed)
    stretches = (
        [(0, len(due), 0, len(seen))]
        if len(due) == len(seen)
        else [ends for _, *ends in SequenceMatcher(None, wanted, seen, autojunk=False).get_opcodes()]
    )
    return {
        path: (other, number)
        for start, end, first, last in stretches
        if end - start == last - first
        for (number, path), other in zip(due[start:end], seen[first:last], strict=True)
        if path is not None and other != number
    }


def _figure(path: paths.Path, printed: str, computed: str) -> Message:
    said = msg("{printed} is printed, but {computed} is recomputed", printed=printed, computed=computed)
    return joined(": ", figure_names.label(path) or "", said)


def findings(reading: Reading, shown: Shown, results: Json) -> Iterator[Finding]:
    """The faults of a reading, each also in words for a reader of the report."""
    if not reading.faults:
        return
    text = "".join("|" if at in reading.lines else char for at, char in enumerate(shown.essence))
    for count, fault in enumerate(reading.faults):
        if (parts := reading.unread.get(count)) is None:
            yield Finding(Doubt.FIGURES, fault)
            continue
        whose = next((figure_names.owner(results, part.path) for part in parts if part.path), "")
        due = quoted(" ".join(part.text for part in parts))
        page, changed = None, {}
        said = msg("this line is not printed as it is recomputed: {line}", line=due)
        if found := _nearest(parts, text) if count < _MOST_LOOKED_FOR else None:
            page, printed = (
                shown.page(start := found.start()),
                _without_overrun(parts, shown.words(*found.span())),
            )
            length = len(essence(printed))
            text = text[:start] + "|" * length + text[start + length :]
            if changed := _changed(parts, printed):
                figures = joined("; ", *(_figure(path, *both) for path, both in changed.items()))
                said = msg("{figures}. The line reads {line}", figures=figures, line=quoted(printed))
        where = [each for each in (page and msg("page {number}", number=page), whose) if each]
        words = joined(": ", joined(", ", *where) if where else "", said)
        yield Finding(Doubt.FIGURES, fault, fault.worded(words), misprinted=tuple(changed))

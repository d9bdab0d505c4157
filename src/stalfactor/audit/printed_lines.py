"""The lines of a report that hold figures, so that what it prints can be held against its results.

A figure is marked with `data-figure`, which `r.…` does. A line is an element with `data-printed`; any
paragraph or row of a summary (`data-summary`, or a box); and outside tables, any paragraph with a figure.
A PDF carries these lines as words and references, so a later release can check it without the template.
"""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import Any, NamedTuple

from stalfactor import paths
from stalfactor.answers import Json
from stalfactor.messages import Notice, notice
from stalfactor.notation import written
from stalfactor.schemas.manifest import ANNEX_LINE, Block, Figure

_PARAGRAPHS = {"p", "li", "dt", "dd", "figcaption", "h1", "h2", "h3", "h4"}
_CELLS = {"td", "th"}
_UNCLOSED = {"br", "col", "hr", "img", "meta", "link", "input", "wbr"}
_NAME_LENGTH = 40
# The characters that come out of a PDF as they went in, whatever the font and the line breaks.
ESSENTIAL = re.compile("[0-9A-Za-z.,+−–]")
# A number that is no part of a word or a code.
NUMBER = re.compile(r"(?<![\w.,])\d+(?:[.,]\d+)*(?!\w)")
# A number with decimals, or a percentage. 95% is the name of an interval.
RESULT = re.compile(r"(?<![\w.,])(?:\d+[.,]\d+(?![\w]|[.,]\d)|(?!95\b)\d+ ?%)")
# A whole number that stands alone, or after a colon.
_COUNT = re.compile(r"(?:^|: )\s*(\d+)\s*$")


@dataclass
class _Line:
    depth: int
    name: str
    in_summary: bool
    parts: list[str | Figure] = field(default_factory=list)
    text: list[str] = field(default_factory=list)


class _Collector(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[_Line] = []
        self.unmarked: list[str] = []
        self._open: list[tuple[str, bool]] = []  # each element, and whether it lies in a summary
        self._line: _Line | None = None
        self._in_figure = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNCLOSED:
            return
        found, name = dict(attrs), dict(attrs).get("data-printed") or ""
        in_summary = (
            self._in_summary or "data-summary" in found or "box" in (found.get("class") or "").split()
        )
        is_paragraph = tag in _PARAGRAPHS and not any(each in _CELLS for each, _ in self._open)
        if name or (not self._line and (is_paragraph or (tag == "tr" and in_summary))):
            self._close()
            self._line = _Line(len(self._open), name, in_summary)
        self._open.append((tag, in_summary))
        if self._line and (figure := found.get("data-figure")):
            *path, form = json.loads(figure)
            self._line.parts.append(Figure(path=path, form=form))
            self._in_figure = True

    @property
    def _in_summary(self) -> bool:
        return bool(self._open) and self._open[-1][1]

    def handle_data(self, data: str) -> None:
        if self._line:
            self._line.text.append(data)
            if not self._in_figure and data.strip():
                self._line.parts.append(" ".join(data.split()))
        if self._in_summary and not self._in_figure:
            self.unmarked += RESULT.findall(data) + _COUNT.findall(data)

    def handle_endtag(self, tag: str) -> None:
        self._in_figure = False
        while any(each == tag for each, _ in self._open) and self._open.pop()[0] != tag:
            pass
        if self._line and len(self._open) <= self._line.depth:
            self._close()

    def _close(self) -> None:
        line, self._line = self._line, None
        if not line:
            return
        has_figure = any(isinstance(part, Figure) for part in line.parts)
        if line.name or has_figure or (line.in_summary and re.search(r"\d", "".join(line.text))):
            self.lines.append(line)


def _collected(html: str) -> _Collector:
    collector = _Collector()
    collector.feed(html)
    return collector


def collect(html: str) -> tuple[list[Block], str]:
    """The lines of a report, and their text as it stands."""
    lines = _collected(html).lines
    starts = (" ".join(" ".join(line.text).split())[:_NAME_LENGTH] for line in lines)
    blocks = [
        Block(name=line.name or f"'{start}…'", parts=line.parts)
        for line, start in zip(lines, starts, strict=True)
    ]
    return blocks, " ".join(text for line in lines for text in line.text)


def unmarked(html: str) -> list[str]:
    """The numbers in a report's summaries that look like results, but would be read back as mere words."""
    return _collected(html).unmarked


def essence(text: str) -> str:
    """A text with only its essential characters."""
    return "".join(ESSENTIAL.findall(text))


class Part(NamedTuple):
    """Some words of a line as they must read, or a figure with its place in the results."""

    text: str
    path: paths.Path | None = None


@dataclass(frozen=True)
class Reading:
    """What does not read as it must, and the places in the text of the lines and figures that do."""

    faults: list[Notice] = field(default_factory=list)
    lines: set[int] = field(default_factory=set)
    figures: set[int] = field(default_factory=set)
    unread: dict[int, list[Part]] = field(default_factory=dict)  # the lines of faults, by their position
    printed_at: dict[paths.Path, int] = field(default_factory=dict)  # a line that shows each figure


def _expected(block: Block, results: Json, lang: str) -> list[Part]:
    def figure(path: paths.Path, form: str) -> Part:
        return Part(written(paths.get(results, path), form, lang), path)

    return [
        Part(part) if isinstance(part, str) else figure(tuple(part.path), part.form) for part in block.parts
    ]


def _unprinted(blocks: Sequence[Block], results: dict[str, Any]) -> int:
    printed = [part.path for block in blocks for part in block.parts if isinstance(part, Figure)]
    # A validation has the houses of its own parameter set twice: at the top, and as the first of its sets.
    covered = {tuple(path[2:4] if path[:2] == ["sets", 0] else path[:2]) for path in printed}
    key = next((key for key in ("recommended", "rows", "groups", "houses") if key in results), "")
    if key == "recommended":
        return int(results[key] is not None and (key,) not in covered)
    rows = enumerate(results.get(key, ()))
    return sum((key, index) not in covered for index, row in rows if row.get("recommended", "") is not None)


def _unprinted_systems(blocks: Sequence[Block], results: dict[str, Any]) -> Iterator[str]:
    """The codes of an edition's annex that lack their own line, with the listed and the proposed factor."""
    lines = {block.name: block.parts for block in blocks}
    for index, system in enumerate(results.get("annex", ()) if "edition" in results else ()):
        factors = (Figure(path=["annex", index, key], form="g") for key in ("listed", "proposed"))
        parts = lines.get(ANNEX_LINE.format(system["code"]), [])
        if parts[:1] != [system["code"]] or not all(each in parts for each in factors):
            yield system["code"]


def read_back(blocks: Sequence[Block], text: str, results: Json, lang: str) -> Reading:
    """Each line must read as the results say, and every row of the results must have one.

    `text` is the essence of what the report prints.
    """
    reading, needed = Reading(), Counter[str]()
    places: dict[str, list[int]] = {}
    for block in blocks:
        try:
            parts = _expected(block, results, lang)
        except (LookupError, TypeError, ValueError, ArithmeticError):
            reading.unread[len(reading.faults)] = [
                Part(p if isinstance(p, str) else "…") for p in block.parts
            ]
            fault = notice("printed_figure_unknown", "it prints a figure that the results do not have")
            reading.faults.append(fault.at(block.name))
            continue
        bare = [essence(part.text) for part in parts]
        if not (line := "".join(bare)):
            continue
        needed[line] += 1
        if line not in places:
            places[line] = _occurrences(line, text)
            pairs = zip(block.parts, bare, strict=True)
            is_figure = [isinstance(part, Figure) for part, own in pairs for _ in own]
            for start in places[line]:
                reading.lines.update(range(start, start + len(line)))
                reading.figures.update(start + step for step, holds in enumerate(is_figure) if holds)
        if len(places[line]) >= needed[line]:
            for part in parts:
                if part.path:
                    reading.printed_at.setdefault(part.path, places[line][needed[line] - 1])
        else:
            reading.unread[len(reading.faults)] = parts
            fault = notice(
                "printed_line_differs",
                "the printed line is not the recomputed '{line:.400}'",
                line=" ".join(part.text for part in parts),
            )
            reading.faults.append(fault.at(block.name))
    if count := _unprinted(blocks, results):
        reading.faults.append(
            notice("results_not_printed", "{count} of the results are not printed", count=count)
        )
    if codes := ", ".join(_unprinted_systems(blocks, results)):
        reading.faults.append(
            notice("annex_lines_not_printed", "the annex has no line for {codes:.400}", codes=codes)
        )
    return reading


def _occurrences(line: str, text: str) -> list[int]:
    found = [text.find(line)]
    while found[-1] >= 0:
        found.append(text.find(line, found[-1] + len(line)))
    return found[:-1]

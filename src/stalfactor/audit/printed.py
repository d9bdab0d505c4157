"""The lines of a report that hold figures, so that what it prints can be held against its results.

A template marks a line with `data-printed` and each figure in it with `data-figure`. A PDF carries these
lines as words and references, so a later release can check it without knowing the template.
"""

import json
import re
from html.parser import HTMLParser
from typing import Any

from stalfactor import paths
from stalfactor.notation import written
from stalfactor.schemas.stored import Block, Figure


class _Collector(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.blocks: list[Block] = []
        self.text: list[str] = []
        self._open: tuple[str, str] | None = None
        self._parts: list[str | Figure] = []
        self._in_figure = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        found = dict(attrs)
        if name := found.get("data-printed"):
            self._open, self._parts = (tag, name), []
        elif self._open and (figure := found.get("data-figure")):
            *path, form = json.loads(figure)
            self._parts.append(Figure(path=path, form=form))
            self._in_figure = True

    def handle_data(self, data: str) -> None:
        if self._open:
            self.text.append(data)
            if not self._in_figure and data.strip():
                self._parts.append(" ".join(data.split()))

    def handle_endtag(self, tag: str) -> None:
        self._in_figure = False
        if self._open and tag == self._open[0]:
            self.blocks.append(Block(name=self._open[1], parts=self._parts))
            self._open = None


def collect(html: str) -> tuple[list[Block], str]:
    """The marked lines of a report, and their text as it stands."""
    collector = _Collector()
    collector.feed(html)
    return collector.blocks, "".join(collector.text)


def expected(block: Block, results: dict[str, Any], lang: str) -> str:
    """A line as it must read for some results."""
    return " ".join(
        part if isinstance(part, str) else written(paths.get(results, tuple(part.path)), part.form, lang)
        for part in block.parts
    )


def essence(text: str) -> str:
    """The characters that come out of a PDF as they went in, whatever the font and the line breaks."""
    return re.sub(r"[^0-9A-Za-z.,+−–]", "", text)

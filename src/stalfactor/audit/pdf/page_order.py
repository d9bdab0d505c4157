"""Which page of a report each page of a PDF shows, and which were added, moved or left out."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from stalfactor.audit.mismatches import quoting
from stalfactor.audit.pdf import drawing_hashes
from stalfactor.audit.pdf.drawn_marks import MARGIN, Mark, words
from stalfactor.audit.pdf.layers import Layer
from stalfactor.audit.pdf.page_contents import Page
from stalfactor.messages import Notice, notice
from stalfactor.schemas.manifest import Manifest

_FEWEST_LETTERS = 100  # the running lines of a report alone have more


@dataclass
class Placed:
    """A page of the file, and the page of the report that it shows, if any.

    Without a layer, another program drew it anew, and what it added cannot be told from the rest.
    """

    number: int
    page: Page
    layer: Layer | None = None
    origin: int | None = None
    is_confirmed: bool = False

    @cached_property
    def own(self) -> list[Mark]:
        """What the report itself draws."""
        if self.layer:
            return [mark for mark in self.page.marks if mark.layer is self.layer]
        body = self.page.box.widened(0, -MARGIN)
        return [
            mark._replace(in_margin=not body.bottom < mark.box.bottom < body.top) for mark in self.page.marks
        ]

    @cached_property
    def letters(self) -> list[Mark]:
        """Those that the report itself prints."""
        return [mark for mark in self.own if mark.kind == "letter"]

    @cached_property
    def added(self) -> tuple[list[Mark], list[Mark]]:
        """What else is drawn: beneath the report's page, and on top of it."""
        marks = self.page.marks if self.layer else []
        first = next((index for index, mark in enumerate(marks) if mark.layer is self.layer), 0)
        return marks[:first], [mark for mark in marks[first:] if mark.layer is not self.layer]

    @cached_property
    def numbers(self) -> str:
        """The hash of the numbers that it prints."""
        return drawing_hashes.numbers("".join(mark.text for mark in self.letters))

    def has_its_numbers(self, manifest: Manifest) -> bool:
        """Whether those are known to be the ones that were written."""
        return self.origin is not None and [self.numbers] == manifest.numbers[self.origin : self.origin + 1]


def _by_commands(placed: Sequence[Placed], manifest: Manifest, left: set[int]) -> None:
    known = {
        each: index for hashes in (manifest.pages, manifest.drawings) for index, each in enumerate(hashes)
    }
    for each in placed:
        for layer in each.page.layers:
            plain = layer.plain if len(each.page.layers) == 1 or not manifest.drawings else ()
            origin = next((known[key] for key in (layer.meaning, *sorted(plain)) if key in known), None)
            if origin in left and layer.is_tagged and not each.layer:
                each.layer, each.origin, each.is_confirmed = layer, origin, True
                left.remove(origin)


def _by_numbers(placed: Sequence[Placed], manifest: Manifest, left: set[int]) -> None:
    for each in placed:
        if each.origin is None:
            each.layer = next((layer for layer in each.page.layers if layer.is_tagged), None)
            same = (index for index, numbers in enumerate(manifest.numbers) if numbers == each.numbers)
            each.origin = next((index for index in same if index in left), None)
            left -= {each.origin}


def _by_position(placed: Sequence[Placed], left: set[int]) -> None:
    """From the back, as a cover comes first. A page takes the place before that of the next."""
    wanted = max([*left, *(each.origin or 0 for each in placed)], default=0)
    for each in reversed(placed):
        if each.origin is None and wanted in left and len(each.letters) >= _FEWEST_LETTERS:
            each.origin = wanted
            left.remove(wanted)
        wanted = wanted if each.origin is None else each.origin - 1


def place(pages: Sequence[Page], manifest: Manifest) -> list[Placed]:
    """Pages are known by their hashes. One that is not may take a place that is left."""
    left = set(range(len(manifest.pages)))
    placed = [Placed(number, page) for number, page in enumerate(pages, start=1)]
    _by_commands(placed, manifest, left)
    _by_numbers(placed, manifest, left)
    _by_position(placed, left)
    return placed


def _added(run: Sequence[Placed]) -> Notice:
    first, last = run[0], run[-1]
    text = words(first.page.marks) or " ".join(note.text for note in first.page.notes)
    what = (
        notice("pages_added", "page {number} was added", number=first.number)
        if first is last
        else notice("pages_added", "pages {first} to {last} were added", first=first.number, last=last.number)
    )
    return quoting(what, text)


def order(placed: Sequence[Placed], count: int) -> Iterator[Notice]:
    """The pages that were added, left out or moved."""
    if len(placed) != count:
        yield notice(
            "page_count_differs",
            "it has {pages} pages instead of {written}",
            pages=len(placed),
            written=count,
        )
    runs = itertools.groupby(placed, lambda each: each.origin is None)
    yield from (_added(list(run)) for is_added, run in runs if is_added)
    origins = [each.origin for each in placed if each.origin is not None]
    if missing := sorted(set(range(count)) - set(origins)):
        numbers = ", ".join(str(index + 1) for index in missing)
        yield notice("pages_missing", "these pages of the report are missing: {numbers}", numbers=numbers)
    if origins != sorted(origins):
        yield notice("pages_reordered", "the pages are in another order")

"""A PDF's pages against those that were written: what was added, and whether it hides a figure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from stalfactor.audit import printed
from stalfactor.audit.findings import Doubt, Finding, quoted
from stalfactor.inputs.pdfs.files import Note, Page, Pdf
from stalfactor.inputs.pdfs.geometry import Box
from stalfactor.inputs.pdfs.ink import Mark, words
from stalfactor.inputs.pdfs.layers import Layer
from stalfactor.messages import Message, joined, msg
from stalfactor.schemas.stored import Block, Manifest


@dataclass
class _Placed:
    """A page of the file, and the page of the report that it shows, if any."""

    number: int
    page: Page
    layer: Layer | None = None
    origin: int | None = None
    is_confirmed: bool = False

    @cached_property
    def letters(self) -> list[Mark]:
        """Those that the report itself prints."""
        own = (mark for mark in self.page.marks if self.layer and mark.layer is self.layer)
        return [mark for mark in own if mark.kind == "letter"]

    @cached_property
    def added(self) -> tuple[list[Mark], list[Mark]]:
        """What else is drawn: beneath the report's page, and on top of it."""
        marks = self.page.marks
        first = next((index for index, mark in enumerate(marks) if mark.layer is self.layer), 0)
        return marks[:first], [mark for mark in marks[first:] if mark.layer is not self.layer]


@dataclass(frozen=True)
class _Read:
    """The letters that were read back, by their id: all those of the lines, and those of figures."""

    lines: set[int]
    figures: set[int]


def _placed(pages: Sequence[Page], manifest: Manifest) -> list[_Placed]:
    """Pages are known by their hashes. One of this program's that has none takes a place that is left."""
    known = {
        each: index for hashes in (manifest.pages, manifest.drawings) for index, each in enumerate(hashes)
    }
    left = set(range(len(manifest.pages)))
    placed = [_Placed(number, page) for number, page in enumerate(pages, start=1)]
    for each in placed:
        for layer in each.page.layers:
            plain = layer.plain if len(each.page.layers) == 1 or not manifest.drawings else ()
            origin = next((known[key] for key in (layer.meaning, *sorted(plain)) if key in known), None)
            if origin in left and layer.is_tagged and not each.layer:
                each.layer, each.origin, each.is_confirmed = layer, origin, True
                left.remove(origin)
    following = 0
    for each in placed:
        tagged = [layer for layer in each.page.layers if layer.is_tagged]
        if not each.layer and tagged and (free := [index for index in left if index >= following]):
            each.layer, each.origin = tagged[0], min(free)
            left.remove(each.origin)
        following = following if each.origin is None else each.origin + 1
    return placed


def _order(placed: Sequence[_Placed], count: int) -> Iterator[Message]:
    if len(placed) != count:
        yield msg("it has {pages} pages instead of {written}", pages=len(placed), written=count)
    for each in placed:
        if each.origin is None:
            text = words(each.page.marks) or " ".join(note.text for note in each.page.notes)
            yield joined(": ", msg("page {number} was added", number=each.number), quoted(text))
    origins = [each.origin for each in placed if each.origin is not None]
    if missing := sorted(set(range(count)) - set(origins)):
        numbers = ", ".join(str(index + 1) for index in missing)
        yield msg("these pages of the report are missing: {numbers}", numbers=numbers)
    if origins != sorted(origins):
        yield msg("the pages are in another order")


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


def _covering(each: _Placed, what: Message, hidden: Sequence[Mark], read: _Read, doubt: Doubt) -> Finding:
    """An addition, with what it hides."""
    if not hidden:
        return Finding(doubt, what)
    digits = [mark for mark in hidden if mark.text.isdigit() and not mark.in_margin]
    figures = _whole_words(each.letters, [mark for mark in hidden if id(mark) in read.figures])
    if shown := quoted(figures or " ".join(printed.RESULT.findall(_whole_words(each.letters, digits)))):
        return Finding(
            Doubt.BOTH, msg("{what}; it covers or alters the figure {text}", what=what, text=shown)
        )
    matters = digits or any(id(mark) in read.lines for mark in hidden)
    said = msg(
        "{what}; it covers the text {text}", what=what, text=quoted(_whole_words(each.letters, hidden))
    )
    return Finding(Doubt.PAGES if matters else doubt, said)


def _note(each: _Placed, note: Note, read: _Read) -> Iterator[Finding]:
    hidden = _under(each.letters, [] if note.is_sheer else [note.box])
    if not note.is_signature:
        what = msg("page {number} has a note or a stamp on top of it", number=each.number)
        yield _covering(each, joined(": ", what, quoted(note.text)), hidden, read, Doubt.PAGES)
    elif not note.box.is_empty:
        what = msg("page {number} shows a signature", number=each.number)
        yield _covering(each, joined(": ", what, quoted(note.text)), hidden, read, Doubt.NONE)


def _drawn_in(each: _Placed, read: _Read) -> Iterator[Finding]:
    beneath, on_top = each.added
    added = [*beneath, *on_top]
    if not added:
        return
    solid = [
        mark.box for mark in on_top if not mark.is_sheer and (mark.kind != "letter" or mark.text.strip())
    ]
    # A digit or a sign that touches a figure reads as part of it, whichever was drawn first.
    signs = (mark for mark in added if not mark.is_sheer and mark.text and mark.text in "0123456789-−")
    near = [mark.box.widened((mark.box.top - mark.box.bottom) / 2, 0) for mark in signs]
    touched = _under([mark for mark in each.letters if id(mark) in read.figures], near)
    what = msg("page {number} has something drawn into it", number=each.number)
    hidden = _under(each.letters, solid) + touched
    yield _covering(each, joined(": ", what, quoted(words(added))), hidden, read, Doubt.PAGES)


def _content(each: _Placed, manifest: Manifest, read: _Read) -> Iterator[Finding]:
    assert each.layer
    if not each.is_confirmed:
        what = msg("page {number} does not have the hash in the manifest", number=each.number)
        if manifest.drawings or not any(each.added):
            yield Finding(Doubt.BOTH, msg("{what}, so its figures may have been changed", what=what))
        else:  # release 1.0.0 hashed only the bytes, which a program that stamps a page may spell anew
            rest = msg("{what}: of its figures, only those that are read back can be confirmed", what=what)
            yield Finding(Doubt.PAGES, rest)
    window = each.layer.window
    if lost := [mark for mark in each.letters if mark.text.strip() and not mark.box.overlaps(window)]:
        yield _covering(each, msg("page {number} is cut off", number=each.number), lost, read, Doubt.PAGES)
    yield from _drawn_in(each, read)
    for note in each.page.notes:
        yield from _note(each, note, read)


def _remarks(pdf: Pdf) -> Iterator[Message]:
    for name, is_signed in pdf.is_signed.items():
        if is_signed:
            yield msg(
                "it has the signature '{name}', which a PDF reader can check; verify does not", name=name
            )
        else:
            yield msg("it has the empty signature field '{name}'", name=name)
    for name in pdf.others:
        yield msg("the attachment '{name}' was added, and is not checked", name=name)


def check_pages(
    pdf: Pdf, manifest: Manifest, blocks: Sequence[Block], results: dict[str, Any] | None
) -> Iterator[Finding]:
    """All that differs on the pages. Without results, no line can be read back."""
    placed = _placed(pdf.pages, manifest)
    yield from (Finding(Doubt.PAGES, what) for what in _order(placed, len(manifest.pages)))
    own = sorted((each for each in placed if each.layer), key=lambda each: each.origin or 0)
    body = [mark for each in own for mark in each.letters if not mark.in_margin]
    letters = [(char, id(mark)) for mark in body for char in printed.essence(mark.text)]
    read = _Read(set(), set())
    if results is not None:
        reading = printed.read_back(blocks, "".join(char for char, _ in letters), results, manifest.lang)
        yield from (Finding(Doubt.FIGURES, what) for what in reading.faults)
        read = _Read(
            *({letters[index][1] for index in places} for places in (reading.lines, reading.figures))
        )
    for each in own:
        yield from _content(each, manifest, read)
    yield from (Finding(Doubt.NONE, what) for what in _remarks(pdf))

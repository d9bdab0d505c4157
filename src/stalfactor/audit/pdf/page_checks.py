"""A PDF's pages against those that were written: what was added, and whether it hides a figure."""

from collections.abc import Iterator, Sequence

from stalfactor.answers import Json
from stalfactor.audit import misprints, printed_lines
from stalfactor.audit.mismatches import Doubt, Finding, quoting
from stalfactor.audit.pdf.annotations import Note
from stalfactor.audit.pdf.covered_text import Read, addition, hiding, painted_over
from stalfactor.audit.pdf.drawn_marks import words
from stalfactor.audit.pdf.glyphs import REMAPPED
from stalfactor.audit.pdf.page_contents import Pdf
from stalfactor.audit.pdf.page_order import Placed, order, place
from stalfactor.messages import Notice, msg, notice
from stalfactor.paths import Path
from stalfactor.schemas.manifest import Block, Manifest


def _note(each: Placed, note: Note, read: Read) -> Iterator[Finding]:
    if not note.is_signature:
        what, doubt = (
            notice("page_annotated", "page {number} has a note or a stamp on top of it", number=each.number),
            Doubt.PAGES,
        )
    elif note.marks:
        what, doubt = (
            notice("page_shows_signature", "page {number} shows a signature", number=each.number),
            Doubt.NONE,
        )
    else:
        return
    yield addition(Finding(doubt, quoting(what, note.text)), each.letters, read, note.marks)


def _drawn_in(each: Placed, read: Read) -> Iterator[Finding]:
    beneath, on_top = each.added
    if beneath or on_top:
        what = notice("page_drawn_into", "page {number} has something drawn into it", number=each.number)
        said = quoting(what, words([*beneath, *on_top]))
        yield addition(Finding(Doubt.PAGES, said), each.letters, read, on_top, beneath)


def _redrawn(each: Placed, manifest: Manifest) -> Iterator[Finding]:
    """A page whose commands differ. Its figures stand if its numbers are the same."""
    what = msg("page {number} does not have the hash in the manifest", number=each.number)
    if each.has_its_numbers(manifest):
        if not each.is_confirmed:
            yield Finding(
                Doubt.PAGES,
                notice("page_redrawn", "{what}; its numbers are as written, its words may not be", what=what),
            )
    elif manifest.numbers or not each.is_confirmed:
        yield Finding(
            Doubt.BOTH,
            notice("page_figures_unconfirmed", "{what}, so its figures may have been changed", what=what),
        )


def _restyled(each: Placed, manifest: Manifest, read: Read) -> Iterator[Finding]:
    """The written commands may show something else, if what they draw with was changed."""
    letters = [mark for mark in each.letters if mark.text.strip()]
    if unseen := [mark for mark in letters if mark.is_sheer]:
        yield hiding(msg("page {number} is made transparent", number=each.number), each.letters, read, unseen)
    fonts = {mark.shapes for mark in letters} - {""}
    if REMAPPED in fonts or (manifest.fonts and fonts - set(manifest.fonts)):
        what = msg("page {number} has another font than was written", number=each.number)
        yield Finding(
            Doubt.BOTH,
            notice("page_figures_unconfirmed", "{what}, so its figures may have been changed", what=what),
        )


def _content(each: Placed, manifest: Manifest, read: Read) -> Iterator[Finding]:
    yield from _redrawn(each, manifest)
    yield from _restyled(each, manifest, read) if each.is_confirmed else ()
    if not each.is_confirmed and (hidden := painted_over(each.own)):
        yield hiding(msg("page {number} is painted over", number=each.number), each.letters, read, hidden)
    window = each.layer.window if each.layer else each.page.box
    if lost := [mark for mark in each.letters if mark.text.strip() and not mark.box.overlaps(window)]:
        yield hiding(msg("page {number} is cut off", number=each.number), each.letters, read, lost)
    yield from _drawn_in(each, read)
    for note in each.page.notes:
        yield from _note(each, note, read)


def _remarks(pdf: Pdf) -> Iterator[Notice]:
    for name, is_signed in pdf.is_signed.items():
        if is_signed:
            yield notice(
                "signature_not_checked",
                "it has the signature '{name}', which a PDF reader can check; verify does not",
                name=name,
            )
        else:
            yield notice("signature_field_empty", "it has the empty signature field '{name}'", name=name)
    for name in pdf.others:
        yield notice("attachment_added", "the attachment '{name}' was added, and is not checked", name=name)


def check_pages(
    pdf: Pdf, manifest: Manifest, blocks: Sequence[Block], results: Json | None
) -> tuple[list[Finding], dict[Path, int]]:
    """All that differs on the pages, and the page of each figure that is printed as it must be.

    Without results, no line can be read back.
    """
    placed, printed_on = place(pdf.pages, manifest), {}
    found = [Finding(Doubt.PAGES, what) for what in order(placed, len(manifest.pages))]
    own = sorted((each for each in placed if each.origin is not None), key=lambda each: each.origin or 0)
    bodies = [(each.number, [mark for mark in each.letters if not mark.in_margin]) for each in own]
    letters = [id(mark) for _, marks in bodies for mark in marks for _ in printed_lines.essence(mark.text)]
    read = Read(set(), set())
    if results is not None:
        shown = misprints.Shown([(number, words(marks)) for number, marks in bodies])
        reading = printed_lines.read_back(blocks, shown.essence, results, manifest.lang)
        found += misprints.findings(reading, shown, results)
        printed_on = {path: page for path, at in reading.printed_at.items() if (page := shown.page(at))}
        read = Read(*({letters[index] for index in places} for places in (reading.lines, reading.figures)))
    for each in own:
        found += _content(each, manifest, read)
    found += (Finding(Doubt.NONE, what) for what in _remarks(pdf))
    return found, printed_on

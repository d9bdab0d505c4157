"""The paragraphs and tables of a PDF with text, over all its pages."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.tables.cell_looks import Merge
from stalfactor.tables.documents import pdf_bands, pdf_columns, pdf_opening, pdf_pages
from stalfactor.tables.documents.flow import ASK_FOR_TABLE, Content, Flow
from stalfactor.tables.documents.pdf_bands import Band, Stack
from stalfactor.tables.documents.pdf_pages import Page
from stalfactor.tables.documents.pdf_text import UNREADABLE, Piece

_MARGIN, _EDGE = (
    85.0,
    48.0,
)  # points from the top or the bottom, where a page header may be and where it must be
_PAGE_NUMBER = re.compile(
    r"\b(?:pagina|page|pag|blad|bladzijde|blz|p)\b\.? ?\d+|\b\d+ ?(?:/|van|of) ?\d+$", re.IGNORECASE
)
_MOST_BETWEEN = 2  # lines between two rows of one table
_LOW = 0.7  # of the page: a table that ends higher did not end for lack of room


def _outer_lines(page: Page) -> Iterator[tuple[list[Piece], str, bool]]:
    """The lines that stand apart at the top or the bottom, what they say, and if that makes them a margin."""
    lines = pdf_bands.lines_of(pdf_bands.phrases(page.pieces))
    for low, ordered in ((False, lines), (True, lines[::-1])):
        waiting = []
        for line, following in itertools.pairwise(ordered):
            distance = page.height - line[0].base if low else line[0].base
            if distance > _MARGIN or len(line) > 3 or pdf_bands.in_ruled_table(line[0], page):
                break
            text = " ".join(piece.content.text for piece in line)
            numbered = bool(_PAGE_NUMBER.search(text)) or text.strip("-– ") == str(page.number)
            said = (
                re.sub(r"\d+", "", text)
                if (low or text.isdigit()) and len(line) == 1
                else _PAGE_NUMBER.sub("", text)
            )
            waiting.append((line, said, numbered or (low and distance < _EDGE)))
            if abs(following[0].base - line[0].base) > 1.7 * line[0].size or numbered:
                yield from waiting
                waiting = []


def _hang_notes(page: Page, flow: Flow) -> None:
    """Give each comment to the text that it is nearest to. Slanted text, as of a watermark, is a comment."""
    for piece in [each for each in page.pieces if each.turned and not pdf_bands.in_ruled_table(each, page)]:
        page.pieces.remove(piece)
        flow.looks.note(0, 0, piece.content.text)
    for box, text in page.notes:
        x, y = (box.x0 + box.x1) / 2, (box.top + box.bottom) / 2
        if text.strip() and page.pieces:
            nearest = min(
                page.pieces, key=lambda each: 5 * abs(each.middle - y) + max(each.x0 - x, x - each.x1, 0)
            )
            nearest.content.notes.append(text)
        else:
            flow.looks.note(0, 0, text)


def _bands(pages: Sequence[Page]) -> Iterator[Band]:
    """The bands of all pages. A page header that is that of the page before is given once."""
    outer = [list(_outer_lines(page)) for page in pages]
    counts = Counter(said for lines in outer for said in {said for _, said, _ in lines})
    before: list[Content] = []
    for page, lines in zip(pages, outer, strict=True):
        margins = [line for line, said, sure in lines if sure or counts[said] > 1]
        heights = {piece.base for line in margins for piece in line}
        own = pdf_bands.lines_of(page.pieces)
        apart = [line for line in own if any(piece.base in heights for piece in line)]
        bands = pdf_bands.bands_of(page, [piece for line in own if line not in apart for piece in line])
        shown = [pdf_bands.band_of([Stack(line, line[0].x0, line[-1].x1)], page.number) for line in apart]
        for band in shown:
            band.margin = True
        bands += [band for band in shown if band.stacks[0].content() not in before]
        before = [band.stacks[0].content() for band in shown]
        bands.sort(key=lambda band: band.top)
        for top in page.pictures:
            body = [band for band in bands if not band.margin]
            if not body:
                bands.append(Band([Stack([], 0, 0)], top, top, page.number))
                body = bands[-1:]
            next((band for band in body[::-1] if band.top <= top), body[0]).extra.pictures += 1
        yield from bands


def _same_rules(one: Band, other: Band) -> bool:
    """Whether two ruled rows have the same outer edges, and the edges of one are among the other's."""
    few, many = sorted(([s.x0 for s in band.stacks if s.ruled] for band in (one, other)), key=len)
    return all(any(abs(x - each) < 3 for each in many) for x in few)


def _continues(table: list[Band], between: list[Band], band: Band, heights: dict[int, float]) -> bool:
    """Whether a row goes on with a table, after any paragraphs in between."""
    last = table[-1]
    if band.table is not None and band.table is last.table:
        return True
    if len(between) > _MOST_BETWEEN or not _same_rules(last, band):
        return False
    steps = [last, *between, band]
    gap = max(after.top - before.bottom for before, after in itertools.pairwise(steps)) / band.size
    if band.page != last.page:
        repeats = band.texts == table[0].texts and last.bottom > _LOW * heights[last.page]
        alike = (band.table is None) == (last.table is None) or len(band.stacks) == len(last.stacks)
        if not (alike or repeats) or band.page > last.page + 1:
            return False
        return gap < 3 and (band.has_figure or (repeats and not between) or not all(band.texts[:1]))
    if band.has_figure:
        return gap < 3 and (not between or len(table) > 1 or len(last.stacks) > 2)
    if between or (band.table is not None and last.table is not None):
        return False
    # Words after numbers, or after a gap, are the header of another table.
    usual = min(
        (b.top - a.bottom for a, b in itertools.pairwise(table) if a.page == b.page),
        default=band.size,
    )
    wider = len(band.stacks) > max(len(each.stacks) for each in table) and any(
        each.has_figure for each in table
    )
    return not wider and gap < usual / band.size + 0.8


def _prose(band: Band, flow: Flow) -> None:
    content = Content()
    for each in (*(stack.content() for stack in band.stacks), band.extra):
        content.add(each, "\t")
    flow.paragraph(content, band.page, margin=band.margin)


def _without_repeats(table: list[Band]) -> list[Band]:
    """A table without the header that each page repeats."""
    kept: list[Band] = []
    at, page = 0, table[0].page
    for band in table:
        at, page = (at if band.page == page else 0), band.page
        same = page != table[0].page and at >= 0 and not band.has_figure and not band.extra
        if same and [each.content() for each in band.stacks] == [each.content() for each in table[at].stacks]:
            at += 1
        else:
            kept.append(band)
            at = -1
    return kept


def _table(table: list[Band], flow: Flow) -> None:
    """Add rows as a table, or as paragraphs if they are none."""
    table = _without_repeats(table) if table else []
    rows = pdf_columns.placed(table) if len(table) > 1 else None
    if rows is None:
        for band in table:
            _prose(band, flow)
        return
    width = 1 + max(last for row in rows for _, _, last in row)
    for band, row in zip(table, rows, strict=True):
        cells = [Content() for _ in range(width)]
        for stack, first, _ in row:
            cells[first].add(stack.content(), "\n" if stack.has_figure else " ")
        cells[0].add(band.extra, "")
        number = flow.row(cells, band.page, first=band is table[0])
        flow.looks.merges += [
            Merge(number, first, number + stack.down - 1, last)
            for stack, first, last in row
            if stack.pieces and (stack.down > 1 or last > first)
        ]


def _lay_out(pages: Sequence[Page], flow: Flow) -> None:
    heights = {page.number: page.height for page in pages}
    table: list[Band] = []
    waiting: list[Band] = []  # since the table's last row
    margins: list[Band] = []  # that the table ran past

    def close() -> None:
        while table and waiting and _ends_table(table, waiting[0]):
            table.append(waiting.pop(0))
        _table(table, flow)
        for each in (*margins, *waiting):
            _prose(each, flow)
        for bands in (table, waiting, margins):
            bands.clear()

    for band in _bands(pages):
        if not band.is_row:
            waiting.append(band)
            continue
        between = [each for each in waiting if not each.margin]
        # A page header with other words may name another situation.
        renamed = any(
            each.margin
            and each.top < _MARGIN
            and not _PAGE_NUMBER.search(each.texts[0])
            and not each.has_figure
            for each in waiting
        )
        if table and not renamed and _continues(table, between, band, heights):
            table += between
            margins += [each for each in waiting if each.margin]
            waiting.clear()
        else:
            close()
        table.append(band)
    close()


def _ends_table(table: list[Band], band: Band) -> bool:
    """Whether a line is a total that stands alone under its column."""
    last = table[-1]
    return (
        not band.margin
        and band.has_figure
        and band.page == last.page
        and band.top - last.bottom < 2 * band.size
    )


def read_pdf(data: bytes, path: Path) -> Flow:
    """The flow of a PDF."""
    with pdf_opening.opened(data, path) as reader:
        pages = pdf_pages.pages(reader, data, path)
    flow = Flow(path)
    for page in pages:
        text = "".join(piece.content.text for piece in page.pieces)
        sideways = sum(len(piece.content.text) for piece in page.pieces if piece.turned)
        if text.count(UNREADABLE) > len(text) / 20 or sideways > max(100, len(text) / 2):
            raise InputError(
                notice("pdf_text_unreadable", "the text lies on its side, or its letters cannot be read"),
                ASK_FOR_TABLE,
                place=msg("page {page}", page=str(page.number)),
                file=path,
            )
        _hang_notes(page, flow)
    _lay_out(pages, flow)
    return flow.finished()

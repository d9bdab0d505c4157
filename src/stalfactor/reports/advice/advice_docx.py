"""An advice as a Word document, with the words and figures of the PDF's first pages."""

import itertools

from stalfactor.errors import InputError
from stalfactor.jobs.results import AnyResult
from stalfactor.language import Language
from stalfactor.messages import msg, notice
from stalfactor.reports.advice.advice_blocks import Figure, Grid, Paragraph, Piece, Span, Words, pieces
from stalfactor.reports.advice.advice_pages import pages
from stalfactor.reports.formats import word
from stalfactor.reports.formats.figure_references import Ref

_STYLES: dict[str, word.Style] = {
    "title": "Title",
    "heading": "Heading 1",
    "plain": "Body Text",
    "verdict": "Conclusion",
    "alert": "Alert",
    "point": "List Bullet",
    "small": "Small Print",
    "signature": "Signature",
}


def _sizes(size: float) -> word.Sizes:
    cell = (size - 0.5, 1.0, 1.0)
    return {
        "Normal": (size, 0, 0),
        "Title": (size + 6, 0, 5),
        "Heading 1": (size + 1, 0.8 * size, 2),
        "Body Text": (size, 0, 3),
        "Lead-in": (size, 0, 3),
        "Conclusion": (size + 1, 6, 2),
        "Alert": (size, 0, 4),
        "List Bullet": (size, 0, 1),
        "Small Print": (size - 1, 6, 0),
        "Signature": (size, size, 0),
    } | dict.fromkeys(("Table Text", "Table Figure", "Table Heading"), cell)


def _piece(piece: str) -> word.Piece:
    if not isinstance(piece, Piece):
        return piece
    if isinstance(piece.mark, Figure):
        return word.Strong(piece) if piece.mark.is_strong else piece
    return word.Blank(piece)


def advice_docx(result: AnyResult, lang: str) -> bytes:
    """The file."""
    if not result.advice:
        raise InputError(
            notice("no_single_factor", "an advice in Word needs one factor, and this result has none"),
            msg("Give each system or group its own file, or ask for .pdf or .html."),
            place="--report",
        )
    language = Language(lang)
    front = pages(result, result.advice, Ref(result.plain(), lang), language)

    def said(words: Words) -> list[word.Piece]:
        return [_piece(each) for each in pieces(words, language)]

    def cell(content: Words | Span) -> list[word.Piece] | word.Bar:
        return (
            word.Bar(content.start, content.end, content.colour)
            if isinstance(content, Span)
            else said(content)
        )

    document = word.WordDocument(
        language.say(result.advice.factor.title), "", language, _sizes(front.size_pt)
    )
    for block, following in itertools.zip_longest(front.blocks, front.blocks[1:]):
        if isinstance(block, Paragraph):
            leads = block.style == "plain" and isinstance(following, Grid)
            document.paragraph(*said(block.words), style="Lead-in" if leads else _STYLES[block.style])
        else:
            document.table(
                [word.TableColumn(share, place in block.figures) for place, share in enumerate(block.shares)],
                [word.TableRow(list(map(cell, row))) for row in block.rows],
                [word.TableRow(list(map(cell, block.head)))] if block.head else [],
                block.is_ruled,
            )
    return document.content()

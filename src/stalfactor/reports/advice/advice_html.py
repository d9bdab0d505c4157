"""An advice for the template of its two pages."""

from markupsafe import Markup

from stalfactor.jobs.results import AnyResult
from stalfactor.language import Language
from stalfactor.reports.advice.advice_blocks import Figure, Piece, Words, pieces
from stalfactor.reports.advice.advice_pages import pages
from stalfactor.reports.formats.figure_references import Ref
from stalfactor.reports.parts.annexes import Context


def _piece(piece: str) -> str:
    if not isinstance(piece, Piece):
        return piece
    if not isinstance(mark := piece.mark, Figure):
        return Markup("<mark>[{}]</mark>").format(piece)
    return Markup("<b>{}</b>").format(mark.ref(mark.form)) if mark.is_strong else mark.ref(mark.form)


def context(result: AnyResult, language: Language) -> Context:
    """The pages, if the result has an advice, and how to print their words."""

    def printed(words: Words) -> Markup:
        return Markup().join(map(_piece, pieces(words, language)))

    advice = result.advice
    front = advice and pages(result, advice, Ref(result.plain(), language.code), language)
    return {"front": front, "printed_words": printed}

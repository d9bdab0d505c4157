"""Numbers as visitors type them."""

from decimal import Decimal

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.tables.cells import as_number, doubtful_mark

MARKS = {"nl": ",", "en": "."}


def typed_number(text: str, lang: str) -> Decimal:
    """Either decimal mark will do, unless it could be the language's thousands separator."""
    if doubtful_mark(text) not in (None, MARKS[lang]):
        raise InputError(
            notice("typed_number_ambiguous", "'{text}' can be read in two ways", text=text),
            msg("Write it without a thousands separator."),
        )
    try:
        return as_number(text, MARKS[lang])
    except InputError:
        problem = notice("not_a_number", "'{text}' is not a number", text=text[:40])
        raise InputError(problem, msg("Give only the number, without its unit.")) from None

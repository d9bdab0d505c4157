"""The cells of annexes V and VI as the law writes them: figures, system numbers, codes and deadlines."""

import datetime
import re
from decimal import Decimal

from stalfactor.errors import InputError
from stalfactor.inputs.annex_text import SAVE_AGAIN
from stalfactor.messages import Message, msg, notice

HOUSING_CODE = r"H[A-Z](?:[1-9]\d{0,2}(?:\.[1-9]\d{0,2})*)?"
TECHNIQUE_CODE = r"[A-GI-Z][A-Z](?:[1-9]\d{0,2}(?:\.[1-9]\d{0,2})*)?"
_NUMBER = r"(?:0|[1-9]\d{0,2})(?:[,.]\d{1,4})?"
_PERCENT = r"(?:100|[1-9]?\d(?:[,.]\d{1,2})?)"
_SYSTEM = r"[O0]W ?(\d{4}\.\d\d)(\.[Vv]\d+)?"
_MONTHS = "januari februari maart april mei juni juli augustus september oktober november december"
_DAY = r"\d\d? \w+ \d{4}"
_DEADLINE = re.compile(rf",? waarvoor voor ({_DAY}) een \w*vergunning")
_DATED = re.compile(rf"vergunning|\b(?:{_MONTHS.replace(' ', '|')})\b|\b(?:19|20)\d\d\b(?!\.\d)")


def matching(pattern: str, text: str, what: Message) -> str:
    """The text of a cell, which must have a form."""
    if not text:
        raise InputError(notice("annex_cell_empty", "the row lacks {what}", what=what), SAVE_AGAIN)
    if not re.fullmatch(pattern, text, re.ASCII):
        problem = notice(
            "annex_cell_unreadable", "'{text}' cannot be read as {what}", text=text[:60], what=what
        )
        raise InputError(problem, SAVE_AGAIN)
    return text


def ammonia_factor(text: str) -> Decimal:
    """The factor in kg, with the digits that the law prints."""
    return Decimal(matching(_NUMBER, text, msg("an ammonia factor")).replace(",", "."))


def other_factor(text: str) -> str:
    """The factor for odour or dust as printed, which is a dash where the law sets none."""
    return matching(rf"{_NUMBER}|[-–—]", text, msg("a factor for odour or dust"))


def ammonia_reduction(text: str) -> Decimal:
    """The reduction in percent."""
    share = matching(rf"{_PERCENT} ?%", text, msg("a percentage for ammonia"))
    return Decimal(share.rstrip(" %").replace(",", "."))


def other_reduction(text: str) -> str:
    """The reduction of odour or dust as printed, which may be a range or a dash."""
    return matching(rf"(?:{_PERCENT}[-–])?{_PERCENT} ?%|[-–—]", text, msg("a percentage for odour or dust"))


def system_numbers(text: str) -> list[str]:
    """The system numbers in a cell, without the law's slips: 0W for OW, a small v, a missing comma."""
    if text:
        matching(rf"{_SYSTEM}(?:,? {_SYSTEM})*", text, msg("system numbers"))
    return [f"OW {number}{version.upper()}" for number, version in re.findall(_SYSTEM, text)]


def housing_codes(text: str) -> list[str]:
    """The codes that a technique may be used on."""
    matching(rf"{HOUSING_CODE}(?:,? {HOUSING_CODE})*", text, msg("the codes that a technique is for"))
    return text.replace(",", "").split()


def _date(text: str) -> datetime.date | None:
    day, month, year = text.split()
    try:
        return datetime.date(int(year), _MONTHS.split().index(month) + 1, int(day))
    except ValueError:
        return None


def deadline(description: str) -> datetime.date | None:
    """The day before which the permit must have been given. Any other date or word of a permit is refused.

    A deadline after 2023 is written in two steps: before 1 January 2024, or between then and the deadline.
    """
    if not _DATED.search(description):
        return None
    if first := _DEADLINE.search(description):
        second = re.search(rf"waarvoor tussen {first[1]} en ({_DAY})", description)
        last = (second or first)[1]
        in_use = re.findall(rf"in gebruik is genomen voor ({_DAY})", description)
        rest = re.sub(rf"{first[1]}|{last}|vergunning", "", description)
        start, end = _date(first[1]), _date(last)
        if start and end and start <= end and set(in_use) <= {last} and not _DATED.search(rest):
            return end
    raise InputError(
        notice(
            "annex_deadline_unreadable", "the description names a date or a permit, but no clear deadline"
        ),
        msg(
            "Compare it with the law. A deadline reads 'waarvoor voor 1 mei 2020 een omgevingsvergunning …'."
        ),
    )


def must_be_unchanged(description: str) -> bool:
    """Whether the row holds only for a house that has not been replaced or extended since its deadline."""
    return "niet is vervangen of uitgebreid" in description


def without_deadline(description: str) -> str:
    """A description up to its deadline."""
    return _DEADLINE.split(description)[0]


def names_scrubber(description: str) -> bool:
    """Whether a description speaks of washing the air."""
    pattern = r"(?<!zonder )\b\w*(?:luchtwas|wasser|wassyste|biofilter|biobed)"
    return bool(re.search(pattern, description, re.IGNORECASE))

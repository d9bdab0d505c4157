"""Numbers as a report prints them. A stored PDF names these formats, so their meaning never changes.

`f2` is two decimals, `s3` three significant digits, and `g` the number as it stands; a leading `+`
shows the sign. Thousands are separated from 10,000 on, or from 1,000 on after a `t`, as in `tf0`.
Rounding is half up.

A last letter keeps a figure from reading as a negative emission. With `z` an end of an interval goes no lower
than zero, with `p` one of a reduction no higher than 100, and with `m` a measured value below zero is `< 0`.
"""

import re
from decimal import Decimal
from functools import cache

from stalfactor.rounding import as_decimal, to_decimals, to_significant

ABSENT = "–"
BELOW_ZERO = "< 0"
FORMATS = re.compile(r"\+?t?(g|f\d|s[1-9])[zpm]?")
_SMALLEST_IN_FULL = Decimal("1e-5")


@cache
def _marks(lang: str) -> dict[int, int]:
    from babel.numbers import get_decimal_symbol, get_group_symbol

    return str.maketrans(".,-", get_decimal_symbol(lang) + get_group_symbol(lang) + "−")


def localised(digits: str, lang: str) -> str:
    """A number in Python's notation, with the marks of a language."""
    return digits.translate(_marks(lang))


def past_bound(value: float | Decimal | str, bound: str) -> str | None:
    """What stands for a value that is past the bound `z`, `p` or `m`."""
    is_past = float(value) > 100 if bound == "p" else float(value) < 0
    return {"z": "0", "p": "100", "m": BELOW_ZERO}[bound] if is_past else None


def written(value: float | Decimal | str | None, form: str, lang: str) -> str:
    """A number, or decimal text, in a format and a language."""
    if value is None:
        return ABSENT
    if form[-1] in "zpm":
        form, bound = form[:-1], form[-1]
        if shown := past_bound(value, bound):
            return shown
    sign, kind, count = "+" * form.startswith("+"), form.lstrip("+t")[0], form.lstrip("+t")[1:]
    grouped_from = 1_000 if "t" in form else 10_000
    number = Decimal(value) if isinstance(value, str) else as_decimal(value)
    if kind == "f":
        number = to_decimals(number, int(count))
    elif kind == "s":
        number = to_significant(number, max(int(count), number.adjusted() + 1))
    if 0 < abs(number) < _SMALLEST_IN_FULL or abs(number) >= 1e9:
        return localised(f"{number.normalize():{sign}e}", lang)
    return localised(f"{number:{sign if number else ''}{',' * (abs(number) >= grouped_from)}f}", lang)


def telling_apart(low: float, high: float) -> str:
    """The format of an interval: two significant digits, or more if its ends would read the same."""
    forms = (f"s{digits}z" for digits in range(2, 7))
    return next((form for form in forms if written(low, form, "en") != written(high, form, "en")), "s2z")

"""Decimal rounding, half up."""

from decimal import ROUND_HALF_UP, Context, Decimal

_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)


def as_decimal(value: float | Decimal) -> Decimal:
    """The number that a float stands for: 3.5 × (1 − 0.9) is 0.35, not 0.3499999999999999."""
    return value if isinstance(value, Decimal) else Decimal(f"{value:.13g}")


def to_decimals(value: float | Decimal, decimals: int) -> Decimal:
    """Round to a number of decimals."""
    rounded = as_decimal(value).quantize(Decimal(1).scaleb(-decimals), context=_WIDE)
    return rounded if rounded else abs(rounded)


def to_significant(value: float | Decimal, digits: int) -> Decimal:
    """Round to a number of significant digits, keeping trailing zeros."""
    number = as_decimal(value)
    if not number:
        return Decimal(0)
    rounded = to_decimals(number, digits - 1 - number.adjusted())
    return to_decimals(rounded, digits - 1 - rounded.adjusted())


def trimmed(value: Decimal) -> Decimal:
    """Drop the trailing zeros that decimal multiplication leaves."""
    whole = value.to_integral_value()
    return whole if whole == value else value.normalize()

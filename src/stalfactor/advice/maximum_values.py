"""A factor against the maximum values of columns A, B and C (Bal art. 4.818 to 4.820)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import get_args

from stalfactor.answers import Json
from stalfactor.law.maximum import value_in
from stalfactor.schemas.advice import ColumnName
from stalfactor.schemas.base import TWO_DIGITS, Rounding
from stalfactor.schemas.legal_list import MaximumValue


@dataclass(frozen=True)
class Column:
    """A column that sets a maximum. It has a `variant`, such as grazing, only where that matters."""

    name: str
    maximum: Decimal
    row: MaximumValue
    variant: str = ""


@dataclass(frozen=True)
class Judged:
    """A column with the factor that is held against it, and the upper end of its interval as printed."""

    column: Column
    factor: float
    rounded: str
    upper: str | None

    @property
    def meets(self) -> bool:
        """Whether the rounded factor is no more than the maximum."""
        return Decimal(self.rounded) <= self.column.maximum

    @property
    def upper_meets(self) -> bool | None:
        """The same for the upper end, if there is an interval."""
        return None if self.upper is None else Decimal(self.upper) <= self.column.maximum

    def plain(self) -> Json:
        """The JSON."""
        return {
            "column": self.column.name,
            "article": self.column.row.article or None,
            "variant": self.column.variant or None,
            "maximum": float(self.column.maximum),
            "maximum_text": f"{self.column.maximum:f}",
            "factor": self.factor,
            "rounded": self.rounded,
            "upper": self.upper,
            "meets": self.meets,
            "upper_meets": self.upper_meets,
        }


def columns(rows: Sequence[MaximumValue]) -> list[Column]:
    """The columns in which the rows of one category have a value."""
    found = []
    for name in get_args(ColumnName):
        values = [(value_in(row, name), row) for row in rows]
        differ = len({value for value, _ in values}) > 1
        for value, row in values if differ else values[:1]:
            if value is not None:
                found.append(Column(name, value, row, row.variant if differ else ""))
    return found


def maximum(
    rows: Sequence[MaximumValue], factor: float, upper: float | None, rounding: Rounding = TWO_DIGITS
) -> list[Judged]:
    """A factor and the upper end of its interval against each column. Both leave out any feed steps."""
    printed = None if upper is None else rounding.apply(upper)
    return [Judged(column, factor, rounding.apply(factor), printed) for column in columns(rows)]

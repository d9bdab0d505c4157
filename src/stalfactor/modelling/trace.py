"""The record of one calculation: every value it used, under its symbol.

A calculation passes each value through its trace as it goes. The equation files under
factor_tables/equations/ describe the symbols, and `explain` joins the two without computing anything.
Daily values have the shape (days, members); values of the whole round have no day axis.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeVar

import numpy as np

from stalfactor.messages import Message
from stalfactor.paths import is_under
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import Array

Value = TypeVar("Value")


@dataclass(frozen=True, slots=True)
class Entry:
    """One recorded value."""

    symbol: str
    value: Any
    scope: str = ""  # tells the channels, floors or feed phases apart: "_1", "_2"
    form: str = ""  # the variant of the equation that was used
    formula: str = ""  # for sums whose terms depend on the scenario
    place: str = ""  # for an input: its key, or its source
    assumed: bool = False
    note: Message | None = None  # what it is of, where its number does not tell
    origin: "tuple[Trace, str] | None" = None  # for a result of another calculation


@dataclass(frozen=True)
class Trace:
    """The entries of one model, in the order in which they were computed."""

    model: str
    coefficients: Coefficients
    recording: bool = True
    scope: str = ""
    entries: dict[str, Entry] = field(default_factory=dict)

    def _keep(self, symbol: str, value: Value, **details: Any) -> Value:
        if self.recording:
            self.entries[symbol + self.scope] = Entry(symbol, value, self.scope, **details)
        return value

    def put(self, symbol: str, value: Value, form: str = "", formula: str = "") -> Value:
        """Record the outcome of an equation, and hand it back."""
        return self._keep(symbol, value, form=form, formula=formula)

    def given(self, symbol: str, value: Value, place: str, assumed: bool = False) -> Value:
        """Record an input, and hand it back."""
        return self._keep(symbol, value, place=place, assumed=assumed)

    def link(
        self, symbol: str, value: Value, trace: "Trace", there: str, note: Message | None = None
    ) -> Value:
        """Record a value that another trace explains, and hand it back."""
        return self._keep(symbol, value, origin=(trace, there), note=note)

    def numbered(self, number: int) -> Self:
        """A view that appends a number to each symbol it records."""
        return replace(self, scope=f"_{number}")

    def member(self, index: int, assumed: Sequence[str] = ()) -> Self:
        """The trace of one member of a batch, with the inputs under the given keys marked as assumed."""
        entries = {}
        for name, entry in self.entries.items():
            value = np.asarray(entry.value)
            if value.ndim and value.shape[-1] > 1:
                value = value[..., index : index + 1]
            marked = bool(entry.place) and is_under(entry.place, assumed)
            entries[name] = replace(entry, value=value, assumed=entry.assumed or marked)
        return replace(self, entries=entries)

    def solved(self, symbol: str) -> None:
        """Mark an input as one that was solved for."""
        self.entries[symbol] = replace(self.entries[symbol], place="", form="solved")

    def __contains__(self, symbol: str) -> bool:
        return symbol + self.scope in self.entries

    def series(self, symbol: str) -> Array:
        """The values of a single member, one a day."""
        return np.ravel(self.entries[symbol + self.scope].value)

    def number(self, symbol: str) -> float:
        """The value of a single member for the whole round."""
        return float(self.series(symbol).item())

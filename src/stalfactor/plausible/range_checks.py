"""Checking values against their likely and their possible range."""

from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor.errors import InputError
from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.plausible.ranges import quantities
from stalfactor.plausible.slips import likely_slip


@dataclass(frozen=True)
class Finding:
    """The worst of some values that are out of range: its `index`, and the `count` of them all."""

    problem: Notice
    slip: Message
    impossible: bool
    index: int
    count: int

    def warning(self, place: Message | str) -> Notice:
        """The sentence for a value that is used all the same."""
        return self.problem.then(self.slip, separator=". ").at(place)

    def refuse_impossible(self, place: Message | str) -> None:
        """Stop at a value that cannot be."""
        if self.impossible:
            raise InputError(self.problem, self.slip, place=place)


def shown(value: float, digits: int = 3) -> float:
    """A value cut to the digits that a sentence needs."""
    return float(round(value)) if 10**digits <= abs(value) < 1e15 else float(f"{value:.{digits}g}")


def judge(
    name: str, values: Sequence[float], category: str | None = None, scale: float = 1
) -> Finding | None:
    """What is wrong with some values of a quantity, if anything. `scale` brings them to the table's unit."""
    quantity = quantities()[name]
    low, high = likely = quantity.bounds("likely", category)
    outside = [
        (index, value * scale)
        for index, value in enumerate(values)
        if not low <= value * scale <= high and (value or not quantity.zero)
    ]
    if not outside:
        return None
    least, most = quantity.bounds("possible", category)
    index, value = max(
        outside, key=lambda each: (not least <= each[1] <= most, max(low - each[1], each[1] - high))
    )
    impossible = not least <= value <= most
    fields = {
        "what": quantity.label,
        "amount": joined(
            " ", msg("{value:,.10g}", value=shown(value)), quantity.unit if quantity.unit.en else ""
        ),
        "low": float(low),
        "high": float(high),
    }
    problem = (
        notice("impossible_value", "{what} cannot be {amount}; {low:,g} to {high:,g} is usual", **fields)
        if impossible
        else notice("unlikely_value", "{what} is {amount}, where {low:,g} to {high:,g} is usual", **fields)
    )
    slip = likely_slip(quantity.low if value < low else quantity.high, value, likely)
    return Finding(problem, slip, impossible, index, len(outside))

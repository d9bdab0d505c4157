"""The maximum emission value (Besluit emissiearme huisvesting, articles 3 to 5)."""

from dataclasses import dataclass
from decimal import Decimal

from stalfactor.law.codes import is_under, normalise
from stalfactor.law.lookup import Law
from stalfactor.messages import Message, msg
from stalfactor.schemas.claims import Period
from stalfactor.schemas.law import MaximumValue


@dataclass(frozen=True)
class Finding:
    """The value that holds and whether the housing meets it. Either is None where it is open or absent."""

    maximum: Decimal | None
    meets: bool | None
    reason: Message


def _rows(law: Law, code: str, variant: str) -> list[MaximumValue]:
    fits = [
        (len(normalise(prefix)), row)
        for home in law.lists
        for row in home.maximum_values
        for prefix in row.applies_to
        if is_under(code, prefix)
    ]
    longest = max((length for length, _ in fits), default=0)
    rows = [row for length, row in fits if length == longest]
    return [row for row in rows if row.variant == variant] or rows


def columns(row: MaximumValue, built: Period, ippc: bool | None) -> list[str]:
    """The columns that the known facts leave possible."""
    possible = set()
    for date in built:
        if date < row.b_from:
            possible.add("A")
        elif date < row.c_from:
            possible.add("B")
        else:
            possible.update({True: "C", False: "B", None: "BC"}[not row.c_needs_ippc or ippc])
    return sorted(possible)


def judge(
    law: Law, code: str, factor: Decimal | None, built: Period | None, ippc: bool | None, variant: str
) -> Finding:
    """Hold a factor without feed measures against the maximum value of its housing code."""
    rows = _rows(law, code, variant)
    if not rows:
        return Finding(None, None, msg("No maximum value is set for this category."))
    if built is None:
        return Finding(None, None, msg("The maximum value is open: the building date is missing."))
    possible = [
        (name, getattr(row, f"column_{name.lower()}")) for row in rows for name in columns(row, built, ippc)
    ]
    values, names = {value for _, value in possible}, "/".join(sorted({name for name, _ in possible}))
    if values == {None}:
        return Finding(
            None, None, msg("Column {column} sets no maximum value for this category.", column=names)
        )
    outcomes = {None if factor is None else value is None or factor <= value for value in values}
    meets = outcomes.pop() if len(outcomes) == 1 else None
    if len(values) > 1:
        shown = " / ".join(f"{value:f}" for value in sorted(values - {None}))
        reason = msg(
            "The maximum value ({values}, column {column}) depends on the IPPC status, the exact building "
            "date or the variant; give these.",
            values=shown,
            column=names,
        )
        return Finding(None, meets, reason)
    maximum = values.pop()
    if meets is None:
        return Finding(
            maximum,
            None,
            msg(
                "The maximum value is {maximum} (column {column}); there is no listed factor to hold "
                "against it.",
                maximum=maximum,
                column=names,
            ),
        )
    if meets:
        return Finding(
            maximum,
            True,
            msg(
                "Without feed measures, {factor} meets the maximum value of {maximum} (column {column}).",
                factor=factor,
                maximum=maximum,
                column=names,
            ),
        )
    return Finding(
        maximum,
        False,
        msg(
            "Without feed measures, {factor} is above the maximum value of {maximum} (column {column}). "
            "Exemptions, transition rules and netting within the farm may apply; they are not assessed.",
            factor=factor,
            maximum=maximum,
            column=names,
        ),
    )

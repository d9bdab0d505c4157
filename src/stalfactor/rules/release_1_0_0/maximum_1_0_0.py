"""The maximum value as release 1.0.0 judged it: by its columns, without any exception."""

from decimal import Decimal

from stalfactor.law.lookup import Law
from stalfactor.law.maximum import Finding, column, rows_for, value_in
from stalfactor.messages import notice
from stalfactor.schemas.claims import Period


def judge(
    law: Law, code: str, factor: Decimal | None, built: Period | None, ippc: bool | None, variant: str
) -> Finding:
    """Hold a factor without feed measures against the maximum value of its housing code."""
    rows = rows_for(law, code, variant)
    if not rows:
        return Finding(
            None, None, notice("no_maximum_for_category", "No maximum value is set for this category.")
        )
    if built is None:
        return Finding(
            None,
            None,
            notice("maximum_without_date", "The maximum value is open: the building date is missing."),
        )
    statuses = (True, False) if ippc is None else (ippc,)
    cases = [(column(row, date, status), row) for row in rows for date in built for status in statuses]
    possible = [(name, value_in(row, name)) for name, row in cases]
    values, names = {value for _, value in possible}, "/".join(sorted({name for name, _ in possible}))
    if values == {None}:
        return Finding(
            None,
            None,
            notice(
                "no_maximum_in_column",
                "Column {column} sets no maximum value for this category.",
                column=names,
            ),
        )
    outcomes = {None if factor is None else value is None or factor <= value for value in values}
    meets = outcomes.pop() if len(outcomes) == 1 else None
    if len(values) > 1:
        shown = " / ".join(f"{value:f}" for value in sorted(each for each in values if each is not None))
        reason = notice(
            "maximum_lacks_facts",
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
            notice(
                "maximum_without_factor",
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
            notice(
                "maximum_met",
                "Without feed measures, {factor} meets the maximum value of {maximum} (column {column}).",
                factor=factor,
                maximum=maximum,
                column=names,
            ),
        )
    return Finding(
        maximum,
        False,
        notice(
            "maximum_exceeded",
            "Without feed measures, {factor} is above the maximum value of {maximum} (column {column}). "
            "Exemptions, transition rules and netting within the farm may apply; they are not assessed.",
            factor=factor,
            maximum=maximum,
            column=names,
        ),
    )

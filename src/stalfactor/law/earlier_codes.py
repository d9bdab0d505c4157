"""What to say of a code that the Rav dropped in or before August 2015."""

from stalfactor.law.lookup import Law
from stalfactor.messages import Notice, notice
from stalfactor.schemas.legal_list import EarlierCode


def read_as(row: EarlierCode) -> Notice:
    """Of a code with a successor."""
    return notice(
        "earlier_code_read_as",
        "{code} ({label}) is a code from before August 2015, and counts as its successor {successor}.",
        code=row.code,
        label=row.label,
        successor=row.successor,
    )


def without_successor(row: EarlierCode) -> Notice:
    """Of a code that has none."""
    return notice(
        "earlier_code_without_successor",
        "{code} ({label}) is a code from before August 2015 with no clear successor; give a later "
        "code for this system.",
        code=row.code,
        label=row.label,
    )


def succession(law: Law, code: str) -> Notice | None:
    """What became of a code that is looked up, if it is such a one."""
    row = next(iter(law.earlier(code)), None)
    if row is None or law.entries(code):
        return None
    return read_as(row) if law.housing(row.successor) else without_successor(row)

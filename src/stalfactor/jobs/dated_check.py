"""What a check takes from the calendar: the day on which it is made, and the Rav of older permits."""

import datetime
import re
from collections.abc import Sequence
from operator import attrgetter

from stalfactor.inputs.list_files import read_earlier, with_earlier
from stalfactor.law.codes import normalise
from stalfactor.permits.impossible_dates import with_date_problems
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.legal_list import EarlierCode

_RAV_GROUP = re.compile(r"(?<![A-Z])([A-L])[\s.-]*(\d)")
_SYSTEM_NUMBER = re.compile(r"BWL|BB|(?<!OW)(?<!OW )(?:19|20)\d\d[.,]\d\d")


def _earlier_for(claims: Sequence[Claim]) -> list[EarlierCode]:
    """The earlier codes of the animals that the lines name. A system number alone may be of any."""
    groups: set[str] = set()
    for cells in set(map(attrgetter("housing_code", "techniques"), claims)):
        text = " ".join(cells).upper()
        named = _RAV_GROUP.findall(text)
        if not named and _SYSTEM_NUMBER.search(text):
            return read_earlier()
        groups.update(map("".join, named))
    return [row for row in read_earlier() if normalise(row.code)[:2] in groups] if groups else []


def dated(job: CheckJob, today: datetime.date | None = None) -> CheckJob:
    """The job with its impossible dates marked, and with the earlier codes that its lines may need.

    The job holds both, so it gives the same result on any later day.
    """
    return job.changed(
        claims=with_date_problems(job.claims, today or datetime.date.today()),
        lists=with_earlier(job.lists, _earlier_for(job.claims)),
    )

"""What the report of a difference shows beside its results."""

from stalfactor.editions.changes import Differences
from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.reports.change_note.causes import named
from stalfactor.reports.parts.annexes import Context
from stalfactor.schemas.job import DiffJob


def context(result: Result[DiffJob, Differences], _: Language) -> Context:
    """The causes of each row, in words."""
    return {"causes": {row.id: [named(cause) for cause in row.causes] for row in result.value.rows}}

"""What the report of a difference shows beside its results."""

from stalfactor.editions.changes import Differences
from stalfactor.editions.grounds import GROUNDS
from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.reports.change_note.causes import KINDS, against, detail, named
from stalfactor.reports.change_note.first_page import fitted
from stalfactor.reports.parts.annexes import Context
from stalfactor.schemas.job import DiffJob


def context(result: Result[DiffJob, Differences], language: Language) -> Context:
    """The first page, and the causes of each system and row in words."""
    found = result.value
    systems = found.moved_systems.moved if found.moved_systems else []
    return {
        "first_page": fitted(found, language),
        "against": against(found, result.job),
        "details": {each.id: detail(each) for each in systems},
        "causes": {row.id: [named(cause) for cause in row.causes] for row in found.rows},
        "KINDS": KINDS,
        "GROUNDS": GROUNDS,
    }

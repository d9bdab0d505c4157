"""The job of checking an application."""

from typing import Literal

from stalfactor.schemas.base import Model, Name
from stalfactor.schemas.claims import Claim, NamedSituation, Unchecked
from stalfactor.schemas.legal_list import CodeMatch, LegalList
from stalfactor.schemas.reading import Reading, Remark
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup


class Case(Model):
    """The officer's own words for the permit file that an assessment is for, such as its number."""

    case: Name | None = None


class CheckJob(Case):
    """Claims with the lists that they are held against, and the scenarios that they name."""

    kind: Literal["check"] = "check"
    setup: Setup
    files: list[str]
    lists: list[LegalList]
    claims: list[Claim]
    scenarios: dict[str, Scenario] = {}
    unchecked: list[Unchecked] = []
    mapping: list[CodeMatch] = []
    readings: list[Reading] = []  # the lines of their stated totals count through `claims`
    situations: list[NamedSituation] = []
    remarks: list[Remark] = []  # on the application as a whole
    assume_harmless: bool = False
    origins: list[str] = []  # the file of each claim, if there are several: each has ids of its own

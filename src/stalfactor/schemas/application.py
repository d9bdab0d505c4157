"""The job of checking an application."""

from typing import Literal

from stalfactor.schemas.base import Model
from stalfactor.schemas.claims import Claim, Unchecked
from stalfactor.schemas.law import LegalList
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup


class CheckJob(Model):
    """Claims with the lists that they are held against, and the scenarios that they name."""

    kind: Literal["check"] = "check"
    setup: Setup
    files: list[str]
    lists: list[LegalList]
    claims: list[Claim]
    scenarios: dict[str, Scenario] = {}
    unchecked: list[Unchecked] = []

"""What the calculations of a job share."""

from typing import Annotated, Literal, TypeAlias

from pydantic import Field

from stalfactor import limits
from stalfactor.schemas.base import Model, Rounding
from stalfactor.schemas.legal_list import Listed
from stalfactor.schemas.parameters import ParameterSet
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.trials import Evidence

# The releases that have rules of their own. The package `rules` answers for each.
Release: TypeAlias = Literal["1.0.0", "1.1.0", "1.2.0"]
TODAY: Release = "1.2.0"


class Setup(Model):
    """What the calculations of a job share. The reference housing and listed factors go by category."""

    rules: Release = TODAY
    parameters: ParameterSet
    reference_housing: dict[str, Scenario] = {}
    listed: dict[str, Listed] = {}
    evidence: Evidence | None = None
    by_default: bool = Field(default=False, exclude=True)  # whether the user named no parameter set
    rounding: Rounding
    draws: Annotated[int, Field(strict=True, ge=0, le=limits.DRAWS)]
    seed: Annotated[int, Field(strict=True, ge=0, lt=2**32)]

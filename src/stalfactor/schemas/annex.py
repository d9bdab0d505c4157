"""What an edition needs to regenerate the law's annex: the list, and what the table keeper says of it."""

from decimal import Decimal
from typing import Annotated, Self

from pydantic import Field, model_validator

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.schemas.base import Model, Name, Text
from stalfactor.schemas.legal_list import LegalList


class Decision(Model):
    """A factor that is set for a system, whatever its rows give. It is printed as it is written."""

    code: Name
    factor_kg: Annotated[Decimal, Field(gt=0, le=10_000, decimal_places=6)]
    reason: Text

    @model_validator(mode="before")
    @classmethod
    def _missing_reason(cls, data: object) -> object:
        return {"reason": ""} | data if isinstance(data, dict) else data

    @model_validator(mode="after")
    def _has_reason(self) -> Self:
        if not (self.reason.en.strip() and self.reason.nl.strip()):
            raise InputError(
                notice("decision_without_reason", "the decision on {code} has no reason", code=self.code),
                msg('Add reason = "...": the amendment prints it as the ground of this factor.'),
                place="reason",
            )
        return self


class NoRow(Model):
    """Why some systems have no row."""

    codes: list[Name]
    reason: Text


class AnnexInputs(Model):
    """The list that is regenerated, with the decisions on it."""

    listed: LegalList
    decision: list[Decision] = []
    no_row: list[NoRow] = []

    def decision_on(self, code: str) -> Decision | None:
        """The decision on a system, if there is one."""
        return next((each for each in self.decision if each.code == code), None)

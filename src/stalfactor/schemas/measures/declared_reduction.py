"""A reduction that a derived factor keeps."""

from typing import Literal, Self

from pydantic import model_validator

from stalfactor.errors import InputError
from stalfactor.messages import Message, msg, notice
from stalfactor.schemas.base import Amount, Percent, Positive, Prose
from stalfactor.schemas.measures.measure import Condition, Reducing, stated
from stalfactor.units import PERCENT


class DeclaredReduction(Reducing):
    """A system that keeps a known reduction: a percentage, or an earlier factor beside its reference."""

    kind: Literal["declared_reduction"]
    reduction_pct: Percent | None = None
    earlier_factor_kg: Amount | None = None
    earlier_reference_kg: Positive | None = None
    source: Prose = ""

    label = msg("declared reduction")
    evidence = None
    keys = {
        "reduction_pct": (msg("Reduction"), "%"),
        "earlier_factor_kg": (msg("Earlier factor"), "kg NH₃/place/year"),
        "earlier_reference_kg": (msg("Earlier reference factor"), "kg NH₃/place/year"),
        "source": (msg("Source"), ""),
    }

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        pair = [value for value in (self.earlier_factor_kg, self.earlier_reference_kg) if value is not None]
        if len(pair) != (2 if self.reduction_pct is None else 0):
            remedy = msg("Give either reduction_pct, or earlier_factor_kg with earlier_reference_kg.")
            raise InputError(notice("declared_reduction_unclear", "the reduction is unclear"), remedy)
        return self

    def describe(self) -> Message:
        if self.reduction_pct is None:
            return msg("earlier ratio to the reference")
        return msg("declared reduction, {reduction:g}%", reduction=self.reduction_pct)

    def condition(self) -> Condition:
        left = (self.earlier_factor_kg or 0) / (self.earlier_reference_kg or 1)
        reduction = PERCENT * (1 - left) if self.reduction_pct is None else self.reduction_pct
        return Condition(
            msg(
                "The system is built and run as the one for which a reduction of {reduction}% was declared.",
                reduction=stated(reduction),
            ),
            msg("Description of the system, and inspection on site."),
        )

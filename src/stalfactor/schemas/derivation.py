"""A factor derived from another category's (Groenestein et al. 2014, section 4.2)."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from stalfactor.errors import InputError, suggest
from stalfactor.messages import msg, notice
from stalfactor.schemas.advice import Advised
from stalfactor.schemas.base import Amount, Model, Name, Number, Percent, Positive, Prose, Range
from stalfactor.schemas.categories import ANY_NAME
from stalfactor.schemas.measures import StatedMeasure, scrubber_among


class Side(Model):
    """What the reference and the target both have. `range` and `spread_pct` give the uncertainty by key."""

    tan_kg: Positive
    tan_source: Prose = ""
    pit_m2: Positive | None = None
    vacancy_pct: Annotated[Number, Field(ge=0, le=99)] | None = None
    source: Prose = ""
    range: dict[str, Range] = {}
    spread_pct: dict[str, Annotated[Number, Field(ge=0, le=99)]] = {}

    def ranges(self) -> dict[str, tuple[float, float]]:
        """The lowest and highest value of each uncertain input."""
        found = {key: (low, high) for key, (low, high) in self.range.items()}
        for key, spread in self.spread_pct.items():
            value = getattr(self, key)
            found[key] = (value * (1 - spread / 100), value * (1 + spread / 100))
        return dict(sorted(found.items()))

    @model_validator(mode="after")
    def _ranges_fit(self) -> Self:
        numbers = [key for key, value in self if isinstance(value, float)]
        for key in (*self.range, *self.spread_pct):
            if key not in numbers:
                raise InputError(
                    notice("range_without_value", "there is no value '{key}' to give a range", key=key),
                    suggest(key, numbers),
                    place="range",
                )
        for key, (low, high) in self.ranges().items():
            share = key.endswith("_pct")
            most = 99 if key == "vacancy_pct" else 100 if share else high
            if not low <= getattr(self, key) <= high <= most or not (share or low > 0):
                remedy = msg("Give [low, high] around the value: above zero, and for a share within 100.")
                raise InputError(
                    notice("range_excludes_value", "the range does not fit the value"),
                    remedy,
                    place=f"range.{key}",
                )
        return self


class Reference(Side):
    """The category whose factor is known. With a `code`, that factor is looked up and has its own source."""

    code: Name | None = None
    factor_kg: Amount
    factor_source: Prose = ""
    floor_share_pct: Percent | None = None


class Target(Side):
    """The category whose factor is sought."""

    housed_pct: Percent | None = None


class Derivation(Advised):
    """A derivation with its TAN figures looked up."""

    method: Literal["floor_pit_scaling", "tan_ratio"]
    category: Annotated[Name, ANY_NAME] | None = None
    indicative: bool = False
    reference: Reference
    target: Target
    measure: Annotated[list[StatedMeasure], Field(max_length=10)] = []

    @model_validator(mode="after")
    def _complete(self) -> Self:
        scrubber_among(self.measure)
        if self.method == "tan_ratio":
            return self
        for side, key in (("reference", "pit_m2"), ("reference", "floor_share_pct"), ("target", "pit_m2")):
            if getattr(getattr(self, side), key) is None:
                remedy = msg('Add it, or use method = "tan_ratio".')
                raise InputError(
                    notice("scaling_value_missing", "floor-and-pit scaling needs this value"),
                    remedy,
                    place=f"{side}.{key}",
                )
        if self.target.housed_pct not in (None, 100):
            remedy = msg('Remove it, or use method = "tan_ratio".')
            raise InputError(
                notice("scaling_with_grazing", "floor-and-pit scaling holds for housing all year"),
                remedy,
                place="target.housed_pct",
            )
        return self


class ExcretionFigure(Model):
    """One line of an excretion table: TAN, or nitrogen with its share of TAN."""

    year: int
    category: Annotated[Name, ANY_NAME]
    tan_kg: Positive | None = None
    n_kg: Positive | None = None
    tan_pct: Percent | None = None
    source: Name

    @model_validator(mode="after")
    def _has_tan(self) -> Self:
        if self.tan_kg is None and not (self.n_kg and self.tan_pct):
            raise InputError(
                notice("tan_excretion_missing", "the TAN excretion is missing"),
                msg("Give tan_kg, or n_kg with tan_pct."),
            )
        return self

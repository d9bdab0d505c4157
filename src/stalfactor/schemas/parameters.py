"""Parameter sets: every coefficient with its unit and its source."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Literal, Self

from pydantic import model_validator

from stalfactor.errors import InputError, suggest
from stalfactor.messages import msg, notice
from stalfactor.schemas.base import Amount, Model, Name, Number, Prose, Text
from stalfactor.schemas.categories import LABELS
from stalfactor.units import Array


class Parameter(Model):
    """One coefficient. `low` and `high` bound its draws and its calibration."""

    value: Number
    unit: Name
    source: Prose = ""
    assumed: bool = False
    se: Amount | None = None
    draw: Literal["normal", "uniform"] | None = None
    low: Number | None = None
    high: Number | None = None
    note: Text | None = None

    @model_validator(mode="after")
    def _accounted_for(self) -> Self:
        if not self.source and not self.assumed:
            raise InputError(
                notice("parameter_without_source", "the value has no source"),
                msg('Add source = "...", or assumed = true.'),
            )
        if (self.low is None) != (self.high is None) or (self.draw and self.low is None):
            raise InputError(
                notice("parameter_bounds_incomplete", "the bounds are incomplete"),
                msg("Give both low and high."),
            )
        if self.low is not None and self.high is not None:
            if not self.low <= self.value <= self.high or self.low == self.high:
                problem = notice(
                    "parameter_out_of_bounds",
                    "{value:g} is not within the bounds {low:g} and {high:g}",
                    value=self.value,
                    low=self.low,
                    high=self.high,
                )
                raise InputError(problem, msg("Change the value, or low and high."), place="value")
            if self.draw == "normal" and not 0 < (self.se or 0) <= self.high - self.low:
                raise InputError(
                    notice("standard_error_missing", "a normal draw needs a standard error"),
                    msg("Give se, above 0 and below high − low."),
                )
        return self


class Coefficients:
    """The values that hold for one category, as attributes. A drawn value is an array over the batch."""

    def __init__(self, parameters: Mapping[str, Parameter], drawn: Mapping[str, Array] | None = None) -> None:
        self.parameters = parameters
        self.__dict__.update({name: parameter.value for name, parameter in parameters.items()}, **drawn or {})

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        raise InputError(
            notice(
                "parameter_lacks_category", "the parameter set has no '{name}' for this category", name=name
            ),
            msg("Add it to a set of your own that extends the built-in one (stalfactor init parameters)."),
        )

    def with_values(self, drawn: Mapping[str, Array]) -> "Coefficients":
        """The same coefficients with some of them replaced."""
        return Coefficients(self.parameters, drawn)


class ParameterSet(Model):
    """A named set. A section named after a category holds for it alone; the others hold for all."""

    name: Name
    title: Text | None = None
    model: Literal["wlr", "field", "field_guarded"] = "wlr"
    trials: list[Name] = []
    fitted_on: dict[str, Any] | None = None
    values: dict[str, dict[str, Parameter]]

    @cached_property
    def _general(self) -> dict[str, Parameter]:
        sections = (entries for section, entries in self.values.items() if section not in LABELS)
        return {name: parameter for entries in sections for name, parameter in entries.items()}

    def coefficients(self, category: str = "") -> Coefficients:
        """What holds for a category."""
        own = self.values.get(category, {}) if category in LABELS else {}
        return Coefficients(self._general | own)

    def find(self, name: str) -> tuple[str, str]:
        """The section and key of a parameter written as `key` or `section.key`."""
        places = [(section, key) for section, entries in self.values.items() for key in entries]
        found = [place for place in places if name in (place[1], ".".join(place))]
        if len(found) == 1:
            return found[0]
        if found:
            choices = ", ".join(".".join(place) for place in found)
            raise InputError(
                notice("parameter_differs_by_category", "'{name}' differs by category", name=name),
                msg("Use one of: {choices}.", choices=choices),
            )
        raise InputError(
            notice("unknown_parameter", "there is no parameter '{name}'", name=name),
            suggest(name, {key for _, key in places}),
        )

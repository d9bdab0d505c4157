"""The reduction measures, one to a file. A new file in this folder is found by itself."""

import operator
import pkgutil
from collections.abc import Sequence
from functools import reduce
from importlib import import_module
from typing import TYPE_CHECKING, Annotated, TypeAlias, get_args

from pydantic import Field

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.schemas.base import Model
from stalfactor.schemas.measures.air_scrubber import AirScrubber
from stalfactor.schemas.measures.declared_reduction import DeclaredReduction
from stalfactor.schemas.measures.measure import STEPS, HouseMeasure

for _module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

# The measures of a pig house by kind, in the order of their steps.
KINDS: dict[str, type[HouseMeasure]] = {
    get_args(each.model_fields["kind"].annotation)[0]: each
    for each in sorted(HouseMeasure.__subclasses__(), key=lambda each: [*STEPS, None].index(each.evidence))
}
if TYPE_CHECKING:
    Measure: TypeAlias = HouseMeasure
else:
    Measure = Annotated[reduce(operator.or_, KINDS.values()), Field(discriminator="kind")]
StatedMeasure = Annotated[AirScrubber | DeclaredReduction, Field(discriminator="kind")]


def scrubber_among(measures: Sequence[Model]) -> AirScrubber | None:
    """The one air scrubber, if there is one."""
    found = [measure for measure in measures if isinstance(measure, AirScrubber)]
    if len(found) > 1:
        raise InputError(
            notice("scrubber_after_scrubber", "a scrubber cannot follow a scrubber"),
            msg("Keep one air_scrubber."),
            place="measure",
        )
    return found[0] if found else None

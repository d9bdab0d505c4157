"""What was entered for the house and does not count, because a measure puts its own value there."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass

from stalfactor import paths
from stalfactor.errors import InputError
from stalfactor.inputs.scenario_files import reference_housing
from stalfactor.messages import Message
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.scenario import Scenario
from stalfactor.web.designs.design_form import Design
from stalfactor.web.designs.form_fields import SCHEDULE, Field, Group


@dataclass(frozen=True)
class Overruled:
    """Some fields of a group, and the measure that takes their place."""

    measure: Message
    group: Group
    fields: list[Field]


def _in_table(design: Design, table: str, scenario: Scenario, p: Coefficients) -> Iterator[Overruled]:
    """A value is replaced, and not built on, if the measure makes the same of it as of the reference's."""
    usual = scenario.changed(**{table: getattr(reference_housing(scenario.category), table)})
    for measure in scenario.measure:
        with contextlib.suppress(InputError):  # it may fit only after another measure
            houses = [
                each.plain()
                for each in (scenario, *(measure.built_into(own, p) for own in (scenario, usual)))
            ]
            for group in design.tables[table]:
                values = {
                    each: [paths.find(own, each.path) for own in houses]
                    for each in design.changed(group.fields)
                }
                if lost := [
                    each for each, (typed, built, other) in values.items() if typed != built == other
                ]:
                    yield Overruled(measure.label, group, lost)


def overruled(design: Design, scenario: Scenario, p: Coefficients) -> list[Overruled]:
    """For all the measures of a design and its scenario."""
    tables = (table for table in design.tables if table != SCHEDULE and design.differs(table))
    return [each for table in tables for each in _in_table(design, table, scenario, p)]

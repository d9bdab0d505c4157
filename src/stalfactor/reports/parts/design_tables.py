"""The inputs behind a weighed factor: what each step changes, what is set aside, and the trials' houses."""

from stalfactor import paths
from stalfactor.factors.factor import Factor
from stalfactor.factors.weighed import Step, Weighed
from stalfactor.factors.weights import Tried
from stalfactor.reports.parts.input_tables import Line, changes, line_of
from stalfactor.schemas.scenario import Scenario


def stated(scenario: Scenario) -> list[tuple[object, str]]:
    """The values that a scenario's measures state, with their units. They are no assumptions."""
    given = ((getattr(each, key), unit) for each in scenario.measure for key, (_, unit) in each.keys.items())
    return [(value, unit) for value, unit in given if value]


def of_step(step: Step, factor: Factor) -> list[Line]:
    """What a step changes, with the assumptions of the house that it is taken from."""
    house, scenario = factor.houses.get("E_with"), factor.row.scenario
    after = step.after.changed(assumed=house.assumed if house else [])
    return changes(step.before, after, stated(scenario) if scenario else [])


def set_aside(weighed: Weighed) -> list[Line]:
    """The circumstances of a house, each with its own value and the one that is used."""
    return [
        line_of((*each.path, *path), [(own, False), (paths.find(each.used, path), False)])
        for each in weighed.set_aside
        for path, own in paths.leaves(each.own)  # a feed schedule is set aside whole
    ]


def of_trial(tried: Tried, reference: Scenario) -> tuple[list[Line], list[Line]]:
    """Where a trial's control differs from the reference housing, and its case from that control."""
    control, case = tried.houses
    return changes(reference, control.changed(assumed=[])), changes(control, case.changed(assumed=[]))

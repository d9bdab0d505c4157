"""Which column of a file names sampling points, and what is known of each."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from stalfactor.errors import InputError, suggest
from stalfactor.measurements import analyser_turns as turns
from stalfactor.measurements import line_labels
from stalfactor.measurements.instrument_headers import INLET
from stalfactor.measurements.measured_columns import POINT, TREATMENTS
from stalfactor.measurements.point_roles import Point, ways_to_assign
from stalfactor.measurements.sampling_points import ROOM_KEYS, Analyser
from stalfactor.measurements.screening import Mask
from stalfactor.measurements.timelines import Times
from stalfactor.messages import msg, notice
from stalfactor.tables.cells import slug
from stalfactor.tables.columns import Table
from stalfactor.units import Array

_SAYS_INLET = re.compile(rf"(?<![^_])(?:{INLET})(?![^_])")


def _roles(labels: Sequence[str], said: Mapping[str, Point], says_inlet: bool) -> dict[str, Point]:
    """What the user says of each label, or else its own words."""
    roles = {each: role for each in labels for given, role in said.items() if line_labels.same(each, given)}
    if says_inlet and not any(role.inlet for role in roles.values()):
        roles = {each: Point(inlet=True) for each in labels if _SAYS_INLET.search(slug(each))} | roles
    rest = [each for each in labels if each not in roles]
    if {TREATMENTS.get(slug(each)) for each in rest} == {"case", "control"}:
        roles |= {each: Point(treatment=each) for each in rest}
    return roles


def _candidates(
    table: Table, times: Times, columns: dict[str, Array], said: Mapping[str, Point]
) -> Iterator[Analyser]:
    """The columns that may name points: by the user's word, by their header, or by their labels."""

    def analyser(header: str, labels: dict[str, Mask], says_inlet: bool = True) -> Analyser:
        points = {each: lines for each, lines in labels.items() if line_labels.is_sample(each, said)}
        return Analyser(table, times, columns, header, points, _roles(list(points), said, says_inlet))

    if POINT.key in table.cells:
        yield analyser(table.headers[POINT.key], line_labels.labels_of(table.cells[POINT.key]))
        return
    others = table.unclaimed()
    yield from (analyser(*each) for each in line_labels.labelled(others, line_labels.POINT_HEADER))
    for key in (key for key in ("house", "treatment") if key in table.cells):
        labels = line_labels.labels_of(table.cells[key])
        # A house may well be called Buiten 2.
        own = analyser(table.headers[key], labels, any(re.fullmatch(INLET, slug(each)) for each in labels))
        if any(role.inlet or role in said.values() for role in own.roles.values()):
            yield own
    for header, store in others.items():
        own = analyser(header, line_labels.few_labels(store))
        in_turn = len(own.labels) > 1 and turns.come_in_turn(times, list(own.labels.values()))
        if in_turn and (own.roles or own.flows_differ(np.arange(len(times)))):
            yield own


def find(
    table: Table, times: Times, columns: dict[str, Array], points: Mapping[str, Point], inlet: str | None
) -> Analyser | None:
    """The column of a file that names sampling points. In a file without gases, only the user can say so."""
    has_gas = bool(columns.keys() & ROOM_KEYS)
    said = {**points, **({inlet: Point(inlet=True)} if inlet else {})}
    candidates = _candidates(table, times, columns, said) if has_gas or points else ()
    found = max(candidates, key=lambda each: bool(each.roles), default=None)
    if found and has_gas and inlet and not any(line_labels.same(label, inlet) for label in found.labels):
        problem = notice(
            "inlet_point_unknown", "'{header}' has no point '{point}'", header=found.header, point=inlet
        )
        raise InputError(problem, suggest(inlet, found.labels))
    return found if found and found.labels and (has_gas or found.roles) else None


def unused_labels(table: Table) -> dict[str, list[str]]:
    """The labels of the columns that may name points, and that were not read as such."""
    found = line_labels.labelled(table.unclaimed(), line_labels.POINT_HEADER)
    return {header: list(labels) for header, labels in found}


def refuse_merged(merged: Sequence[str], of_flows: Mapping[str, Sequence[str]], house: str | None) -> None:
    """Refuse points that were taken as one room, if a file of flows has lines for several of them."""
    for header, labels in of_flows.items():
        if sum(any(line_labels.same(each, label) for label in labels) for each in merged) > 1:
            problem = notice(
                "flows_by_unassigned_points",
                "by '{header}' the points have flows of their own, and it is not said which is which room",
                header=header,
            )
            raise InputError(problem, ways_to_assign(merged, house))


def refuse_unknown(points: Mapping[str, Point], labels: Sequence[str]) -> None:
    """Refuse a point that the user names, and that no file has."""
    for given in points:
        if not any(line_labels.same(each, given) for each in labels):
            raise InputError(
                notice("sampling_point_unknown", "there is no sampling point '{point}'", point=given),
                suggest(given, set(labels)) if labels else msg("Name their column with --map point=HEADER."),
            )

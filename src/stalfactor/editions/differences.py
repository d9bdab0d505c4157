"""Why the factors of two editions differ.

The changed inputs of a row are put in one after another, and each is credited with the step that it
causes. So the parts add up to the whole; where inputs interact, the later one gets the interaction.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from stalfactor import paths
from stalfactor.editions.table import tabulate
from stalfactor.errors import InputError
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.rows import evaluate, prepare
from stalfactor.schemas.base import Model, Text
from stalfactor.schemas.checking import checked
from stalfactor.schemas.jobs import DiffJob, EditionJob, Outcome, Row
from stalfactor.schemas.law import Listed
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup

PROGRAM = "program"
_MOST_STEPS = 60
_WORDS = {"id", "title", "author", "notes", "assumed", "source", "tan_source", "origin"}


class _State(Model):
    """Everything that one row's factor depends on, in the order in which changes are put in."""

    row: Row
    anchor: Row | None
    reference_housing: Scenario | None
    listed_reference: Listed | None
    parameters: dict[str, dict[str, float]]


def _state(edition: EditionJob, row: Row, old: Setup) -> dict[str, Any]:
    setup, subject = edition.setup, row.scenario or row.slurry
    category = subject.category if subject else row.campaign.days[0].category if row.campaign else ""
    used = setup.parameters.coefficients(category).parameters
    values = {
        section: {
            key: entry.value
            for key, entry in entries.items()
            if used.get(key) is entry and key in old.parameters.values.get(section, {})
        }
        for section, entries in setup.parameters.values.items()
    }
    return {
        "row": row.plain(),
        "anchor": edition.find(row.anchor).plain() if row.anchor else None,
        "reference_housing": setup.reference_housing[category].plain() if row.scenario else None,
        "listed_reference": setup.listed[category].plain() if subject else None,
        "parameters": values,
    }


def _changes(old: Any, new: Any, path: paths.Path = ()) -> Iterator[paths.Path]:
    """The smallest parts that differ. A list of another length, and a campaign's days, change as a whole."""
    if old == new or (path and path[-1] in _WORDS):
        return
    if isinstance(old, dict) and isinstance(new, dict) and old.keys() == new.keys():
        for key in old:
            yield from _changes(old[key], new[key], (*path, key))
    elif (
        isinstance(old, list)
        and isinstance(new, list)
        and len(old) == len(new)
        and isinstance(old[0], dict)
        and path[-1] != "days"
    ):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from _changes(*pair, (*path, index))
    else:
        yield path


class _Runner:
    """Evaluates states, with one calculator for each mixture of the two setups."""

    def __init__(self, base: Setup) -> None:
        self._base = base.changed(draws=0)
        self._calculators: dict[str, Calculator] = {}

    def calculator(self, state: _State) -> Calculator:
        key = state.model_dump_json(exclude={"row", "anchor"})
        if key not in self._calculators:
            base = self._base
            values = {
                section: {
                    name: entry.changed(value=state.parameters.get(section, {}).get(name, entry.value))
                    for name, entry in entries.items()
                }
                for section, entries in base.parameters.values.items()
            }
            subject = state.row.scenario or state.row.slurry
            category = subject.category if subject else ""
            parameters = type(base.parameters)(name=base.parameters.name, values=values)
            setup = base.changed(
                parameters=parameters,
                reference_housing={category: state.reference_housing},
                listed={category: state.listed_reference},
            )
            self._calculators[key] = Calculator(setup)
        return self._calculators[key]

    def outcome(self, state: _State) -> Outcome:
        result = evaluate(state.row, self.calculator(state), state.anchor)
        return Outcome.model_construct(factor=result.factor, anchored_factor=result.anchored)


@dataclass(frozen=True)
class _Step:
    places: list[paths.Path]
    state: _State | None


def _steps(old: dict[str, Any], new: dict[str, Any]) -> list[_Step]:
    changed = list(_changes(old, new))
    if len(changed) > _MOST_STEPS:
        changed = list(dict.fromkeys(path[:3] for path in changed))
    if old["row"]["method"] != new["row"]["method"] or any(
        len(path) == 1
        or (len(path) == 2 and path[1] in ("scenario", "derivation", "slurry", "campaign", "anchor"))
        or path[-1] == "category"
        for path in changed
    ):
        return [_Step([("row",)], None)]  # another kind of input: there are no states in between
    steps, state = [], old
    for path in changed:
        state = paths.replaced(state, path, paths.get(new, path))
        try:
            steps.append(_Step([path], checked(_State, state)))
        except InputError:
            steps.append(_Step([path], None))
    return steps


def _cause(name: str, before: Outcome, after: Outcome, old: Any = None, new: Any = None) -> dict[str, Any]:
    both = before.anchored_factor is not None and after.anchored_factor is not None
    anchored = (after.anchored_factor or 0) - (before.anchored_factor or 0) if both else None
    return {
        "input": name,
        "old": old,
        "new": new,
        "effect": after.factor - before.factor,
        "anchored_effect": anchored,
    }


def _same(first: Outcome, second: Outcome) -> bool:
    pairs = ((first.factor, second.factor), (first.anchored_factor or 0, second.anchored_factor or 0))
    return all(math.isclose(one, other, rel_tol=1e-10, abs_tol=1e-13) for one, other in pairs)


def _causes(
    steps: list[_Step],
    sides: tuple[dict[str, Any], dict[str, Any]],
    ends: tuple[Outcome, Outcome],
    runner: _Runner,
) -> Iterator[dict[str, Any]]:
    """An input that gives no valid state on its own shares a step with those that follow."""
    before, waiting = ends[0], []
    for step in steps:
        waiting += step.places
        try:
            after = ends[1] if step is steps[-1] else step.state and runner.outcome(step.state)
        except InputError:
            after = None
        if after:
            values = [paths.get(side, waiting[0]) for side in sides]
            shown = values if len(waiting) == 1 and all(len(str(value)) < 60 for value in values) else []
            if not _same(before, after):
                yield _cause(
                    " + ".join(paths.spell(path).removeprefix("row.") for path in waiting),
                    before,
                    after,
                    *shown,
                )
            before, waiting = after, []
    if not _same(before, ends[1]):
        yield _cause("parameters", before, ends[1])


def _outcomes(edition: EditionJob) -> dict[str, Outcome]:
    table = tabulate(edition.changed(setup=edition.setup.changed(draws=0)))
    return {
        result.row.id: Outcome.model_construct(factor=result.factor, anchored_factor=result.anchored)
        for result in table.rows
    }


def _entry(row: Row, status: str, old: Outcome | None, new: Outcome | None) -> dict[str, Any]:
    title: Text = row.title or row.subject.title
    return {
        "id": row.id,
        "title": title.plain(),
        "category": row.campaign.days[0].category if row.campaign else getattr(row.subject, "category", None),
        "status": status,
        "old": old and old.factor,
        "new": new and new.factor,
        "old_anchored": old and old.anchored_factor,
        "new_anchored": new and new.anchored_factor,
        "causes": [],
        "other_changes": [],
    }


def _other_changes(job: DiffJob, old: Row, new: Row, outcomes: tuple[Outcome, Outcome]) -> list[str]:
    """What a reader of the table sees change, apart from the factors."""
    found = [
        key for key in ("rav", "omgevingsregeling", "indicative") if getattr(old, key) != getattr(new, key)
    ]
    found += ["listed_factor"] * (
        (old.listed and old.listed.factor_kg) != (new.listed and new.listed.factor_kg)
    )
    return found + ["rounding"] * (
        job.old.setup.rounding.apply(outcomes[1].factor) != job.new.setup.rounding.apply(outcomes[1].factor)
    )


def differences(job: DiffJob) -> dict[str, Any]:
    """The rows that were added, removed or changed, with the causes of each change."""
    computed = _outcomes(job.old), _outcomes(job.new)
    stored = computed[0] | job.old_results, computed[1] | job.new_results
    earlier, runner = {row.id: row for row in job.old.row}, _Runner(job.new.setup)
    plans = {}
    for row in job.new.row:
        if row.id in earlier:
            sides = _state(job.old, earlier[row.id], job.new.setup), _state(job.new, row, job.old.setup)
            plans[row.id] = sides, _steps(*sides)
    batches: dict[Calculator, list[Row]] = {}
    for state in (step.state for _, steps in plans.values() for step in steps[:-1] if step.state):
        batches.setdefault(runner.calculator(state), []).append(state.row)
    for calculator, batch in batches.items():
        prepare(batch, calculator)

    rows = []
    for row in job.new.row:
        if row.id not in earlier:
            rows.append(_entry(row, "added", None, stored[1][row.id]))
            continue
        ends, shown = (computed[0][row.id], computed[1][row.id]), (stored[0][row.id], stored[1][row.id])
        sides, steps = plans[row.id]
        entry = _entry(row, "changed", *shown)
        entry["causes"] = [
            *([] if _same(shown[0], ends[0]) else [_cause(PROGRAM, shown[0], ends[0])]),
            *_causes(steps, sides, ends, runner),
            *([] if _same(ends[1], shown[1]) else [_cause(PROGRAM, ends[1], shown[1])]),
        ]
        entry["other_changes"] = _other_changes(job, earlier[row.id], row, shown)
        if entry["causes"] or entry["other_changes"]:
            rows.append(entry)
    unchanged = len(job.new.row) - len(rows)
    rows += [
        _entry(row, "removed", stored[0][row.id], None) for row in job.old.row if row.id not in computed[1]
    ]
    return {"old": job.old.name, "new": job.new.name, "unchanged": unchanged, "rows": rows}

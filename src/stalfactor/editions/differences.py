"""Why the factors of two editions differ.

The changed inputs of a row are put in one after another, and each is credited with the step that it
causes. So the parts add up to the whole; where inputs interact, the later one gets the interaction.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from stalfactor import paths
from stalfactor.editions.changes import PROGRAM, SHARED_STEP, Cause, Differences, RowChange, Status
from stalfactor.editions.factor_table import Table, tabulate
from stalfactor.editions.printed_moves import Compared, moved_rows, moved_systems
from stalfactor.editions.row_inputs import Runner, State, aligned, outcome_of, state_of, weights_of
from stalfactor.errors import InputError
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.factor_rules import FactorRules
from stalfactor.factors.methods import prepare
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import DEFAULT_DRAWS, DiffJob, EditionJob, Outcome, Row

_MOST_STEPS = 60
_WORDS = {"id", "title", "author", "notes", "assumed", "source", "tan_source", "factor_source", "origin"}


def _changes(old: object, new: object, path: paths.Path = ()) -> Iterator[paths.Path]:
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


def _best(outcome: Outcome) -> float:
    """The figure that is recommended, before it is rounded."""
    return next(
        each for each in (outcome.weighed_factor, outcome.anchored_factor, outcome.factor) if each is not None
    )


@dataclass(frozen=True)
class _Step:
    places: list[paths.Path]
    state: State | None


def _steps(old: dict[str, object], new: dict[str, object]) -> list[_Step]:
    # A weight counts only while the design is weighed, so it goes in after that starts and before it ends.
    changed = sorted(
        _changes(old, new), key=lambda path: path[0] == "model" and not paths.get(new, ("model", "weighs"))
    )
    if len(changed) > _MOST_STEPS:
        changed = list(dict.fromkeys(path[:3] for path in changed))
    if paths.get(old, ("row", "method")) != paths.get(new, ("row", "method")) or any(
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
            steps.append(_Step([path], checked(State, state)))
        except InputError:
            steps.append(_Step([path], None))
    return steps


def _cause(name: str, before: Outcome, after: Outcome, old: object = None, new: object = None) -> Cause:
    both = before.anchored_factor is not None and after.anchored_factor is not None
    anchored = (after.anchored_factor or 0) - (before.anchored_factor or 0) if both else None
    return Cause(name, old, new, after.factor - before.factor, anchored, _best(after) - _best(before))


def _same(first: Outcome, second: Outcome) -> bool:
    pairs = (
        (first.factor, second.factor),
        (first.anchored_factor or 0, second.anchored_factor or 0),
        (_best(first), _best(second)),
    )
    return all(math.isclose(one, other, rel_tol=1e-10, abs_tol=1e-13) for one, other in pairs)


def _causes(
    steps: list[_Step],
    sides: tuple[dict[str, object], dict[str, object]],
    ends: tuple[Outcome, Outcome],
    runner: Runner,
) -> Iterator[Cause]:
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
                    SHARED_STEP.join(paths.spell(path).removeprefix("row.") for path in waiting),
                    before,
                    after,
                    *shown,
                )
            before, waiting = after, []
    if not _same(before, ends[1]):
        yield _cause("parameters", before, ends[1])


def _table(edition: EditionJob, rules: FactorRules) -> Table:
    """Without draws, unless an annex asks for more than it would get anyway."""
    draws = edition.setup.draws if edition.annex and edition.setup.draws > DEFAULT_DRAWS else 0
    return tabulate(edition.changed(setup=edition.setup.changed(draws=draws)), rules)


def _entry(row: Row, status: Status, old: Outcome | None, new: Outcome | None) -> RowChange:
    return RowChange(
        id=row.id,
        title=row.title or row.subject.title,
        category=row.campaign.days[0].category if row.campaign else getattr(row.subject, "category", None),
        status=status,
        old=old.factor if old else None,
        new=new.factor if new else None,
        old_anchored=old.anchored_factor if old else None,
        new_anchored=new.anchored_factor if new else None,
        old_recommended=_best(old) if old else None,
        new_recommended=_best(new) if new else None,
    )


def _as_recommended(entry: RowChange, old: Factor | None, new: Factor | None) -> RowChange:
    """A change without the recommended factor of an edition that recommends none."""
    return replace(
        entry,
        old_recommended=entry.old_recommended if old and old.recommends else None,
        new_recommended=entry.new_recommended if new and new.recommends else None,
    )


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


def _row_changes(
    job: DiffJob, factors: tuple[dict[str, Factor], dict[str, Factor]], new_rules: FactorRules
) -> list[RowChange]:
    """The rows that were added, removed or changed, with the causes of each change."""
    computed = [{key: outcome_of(result) for key, result in side.items()} for side in factors]
    weights = weights_of(job.old.setup), weights_of(job.new.setup)
    old, new = (
        own.changed(setup=aligned(own.setup, other.setup))
        for own, other in ((job.old, job.new), (job.new, job.old))
    )
    stored = computed[0] | job.old_results, computed[1] | job.new_results
    earlier, runner = {row.id: row for row in job.old.row}, Runner(new.setup, new_rules)
    plans = {}
    for row in job.new.row:
        if row.id in earlier:
            sides = (
                state_of(old, earlier[row.id], new.setup, weights[0]),
                state_of(new, row, old.setup, weights[1]),
            )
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
        causes = [
            *([] if _same(shown[0], ends[0]) else [_cause(PROGRAM, shown[0], ends[0])]),
            *_causes(steps, sides, ends, runner),
            *([] if _same(ends[1], shown[1]) else [_cause(PROGRAM, ends[1], shown[1])]),
        ]
        others = _other_changes(job, earlier[row.id], row, shown)
        if (recommends := factors[1][row.id].recommends) != factors[0][row.id].recommends:
            others.append("recommended_again" if recommends else "not_recommended")
        if causes or others:
            rows.append(replace(_entry(row, "changed", *shown), causes=causes, other_changes=others))
    rows += [
        _entry(row, "removed", stored[0][row.id], None) for row in job.old.row if row.id not in computed[1]
    ]
    return [_as_recommended(each, factors[0].get(each.id), factors[1].get(each.id)) for each in rows]


def differences(job: DiffJob, old_rules: FactorRules, new_rules: FactorRules) -> Differences:
    """What differs. If the list of an edition without an annex is not known, the other's is taken."""
    annexes = [each.annex for each in (job.old, job.new) if each.annex]
    law = (job.listed or annexes[0].listed) if len(annexes) == 1 else None
    old = Compared(_table(job.old, old_rules), job.old_printed, law)
    new = Compared(_table(job.new, new_rules), job.new_printed, law)
    changes = {each.id: each for each in _row_changes(job, (old.rows, new.rows), new_rules)}
    return Differences(
        job.old.name,
        job.new.name,
        len(new.rows.keys() - changes.keys()),
        list(changes.values()),
        moved_rows(old, new, changes),
        moved_systems(old, new, changes),
        law.origin() if law else None,
    )

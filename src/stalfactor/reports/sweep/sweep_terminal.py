"""A sweep on the terminal."""

from stalfactor.factors.sweep import Point, Sweep
from stalfactor.messages import msg
from stalfactor.reports.formats.terminal import _, fixed, number, say, span, spoken, table
from stalfactor.reports.parts.vocabulary import OUTCOMES


def _scenarios(rows: list[Point]) -> None:
    weighed = bool(rows[0].weighed)
    keys = (
        ("weighed_factor", "factor", "weighed_reduction_pct")
        if weighed
        else ("factor", "anchored_factor", "reduction_pct")
    )
    if weighed:
        reach = _("95% interval of the weighed factor")
    else:
        reach = _("95% interval of the model factor") * bool(rows[0].interval)
    table(
        [_("Scenario"), *(f">{spoken(OUTCOMES[key])}{', %' * key.endswith('_pct')}" for key in keys), reach],
        (
            (
                row.id,
                *((fixed if key.endswith("_pct") else number)(row.outcome(key)) for key in keys),
                span(row.interval_of(keys[0])),
            )
            for row in rows
        ),
    )


def sweep(found: Sweep) -> None:
    """The results of many scenarios, and where the target is reached."""
    _scenarios(found.rows)
    if found.target is not None:
        goal = msg("{name} = {value:g}", name=found.outcome, value=found.target)
        say(
            msg("{goal} is reached at {inputs}.", goal=goal, inputs=found.solution.id)
            if found.solution
            else msg("{goal} is not reached in this range.", goal=goal)
        )

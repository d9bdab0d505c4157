"""What a table keeper must look at before a system's proposed factor is sent."""

from collections.abc import Iterator

from stalfactor.editions.grounds import System
from stalfactor.messages import Notice, joined, notice
from stalfactor.plausible.ranges import thresholds


def _of_decision(system: System) -> Iterator[Notice]:
    listed, proposed, most = float(system.listed or 0), float(system.proposed), thresholds().decision_ratio
    if listed and not listed / most <= proposed <= listed * most:
        yield notice(
            "decision_far_from_listed",
            "The decision on {code} sets {new}, where {old} is listed. Check the figure and its unit.",
            code=system.code,
            new=system.proposed,
            old=system.listed,
        )
    if (row := system.deciding) and row.is_own_level and not row.repeats_reference:
        yield notice(
            "decision_beside_average_house",
            "The decision on {code} stands for the reference housing. Row {row} differs from that, and "
            "every row counts this difference on top of the decision. If the decision is for this "
            "year's house, name that house under [reference_housing].",
            code=system.code,
            row=row.id,
        )


def warnings_on(system: System) -> Iterator[Notice]:
    """The warnings on one line of the annex."""
    if system.ground == "decided":
        yield from _of_decision(system)
    if system.rows and (doubts := system.rows[0].unlikely):
        yield notice(
            "system_input_unlikely",
            "No row counts for {code} until this is mended: {warning}",
            code=system.code,
            warning=doubts[0],
        )
    telling = [each for each in system.rows if not each.repeats_reference]
    if system.ground == "replaced" and system.deciding and len(telling) > 1:
        yield notice(
            "replaced_by_one_of_several",
            "{code} is replaced by the nearest of its rows alone, {row}. If {rows} are each a part of these "
            "animals, weigh them, and set the factor by a decision.",
            code=system.code,
            row=system.deciding.name,
            rows=joined(", ", *(each.name for each in telling)),
        )

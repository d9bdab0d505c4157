"""What is unlikely in a TAN record, and the days that Van Dooren & Hol (2013) advise against."""

import math
from collections.abc import Iterator, Sequence

from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.plausible.range_checks import judge
from stalfactor.plausible.ranges import thresholds
from stalfactor.schemas.categories import label
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.tan_record import QUANTITIES, TanFeed, TanRecord
from stalfactor.units import PERCENT


def _unlikely(record: TanRecord) -> Iterator[Notice]:
    for key, quantity in QUANTITIES.items():
        holders = record.feeds if key in TanFeed.model_fields else [record]
        values = [value for each in holders if (value := getattr(each, key)) is not None]
        if key == "milk_protein_g_kg" and not record.milk_kg_d:
            continue
        if key == "feed_kg_d":
            values = [sum(values)]
        elif key.endswith("protein_g_kg") and len(values) == len(holders) > 1:
            # Straw or soya may be far out; it is the ration that is usual or not.
            amounts = [feed.feed_kg_d for feed in record.feeds]
            values = [sum(map(float.__mul__, values, amounts)) / (sum(amounts) or 1)]
        if found := judge(quantity, values, record.category):
            yield found.warning(joined(", ", record.id, key))


def _contradictions(record: TanRecord) -> Iterator[Notice]:
    for feed in record.feeds:
        if feed.crude_protein_g_kg is not None and feed.protein_digestibility_pct is not None:
            computed = feed.crude_protein_g_kg * feed.protein_digestibility_pct / PERCENT
            # TAN is a difference, so it moves about twice as much as the protein.
            if not math.isclose(
                computed, feed.digestible_g_kg, rel_tol=thresholds().protein_contradiction / PERCENT
            ):
                yield notice(
                    "protein_figures_disagree",
                    "{id}: the digestible protein of {given:g} g/kg is used, but the crude protein and its "
                    "digestibility give {computed:.0f}. Remove the wrong value.",
                    id=record.id,
                    given=feed.digestible_g_kg,
                    computed=computed,
                )


def likely_cause(record: TanRecord) -> Message:
    """The remedy for a record whose nitrogen does not balance."""
    return joined(" ", msg("Check the feed, the growth and their units."), *_unlikely(record))


def _advised_against(record: TanRecord, p: Coefficients) -> Iterator[Notice]:
    unsettled = (
        (record.day_in_round, "unsettled_first_days", msg("of the start of the round")),
        (record.days_to_delivery, "unsettled_last_days", msg("of the first delivery")),
        (record.days_since_feed_change, "unsettled_feed_days", msg("of a feed change")),
    )
    for days, name, event in unsettled:
        if days is not None and name in p.parameters and days <= getattr(p, name):
            yield notice(
                "unsettled_measuring_day",
                "{id}: the report advises against measuring within {days:g} days {event}.",
                id=record.id,
                days=getattr(p, name),
                event=event,
            )
    since, period = record.days_since_feed_change, record.round_days or 1
    if record.category == "dairy_cows" and since is not None and since < period:
        yield notice(
            "ration_changed",
            "{id}: the report allows no change of the ration during the measuring days, not even a new "
            "silage or delivery of concentrate (§5.1.2).",
            id=record.id,
        )
    if record.category == "lactating_sows" and (problem := _not_farrowed(record)):
        yield notice(
            "sows_not_farrowed",
            "{id}: the report advises against measuring before all sows have farrowed (§3.3.1), "
            "and {problem}.",
            id=record.id,
            problem=problem,
        )


def _not_farrowed(record: TanRecord) -> Message | None:
    if record.farrowed_pct is not None:
        return msg("{share:g}% have", share=record.farrowed_pct) if record.farrowed_pct < PERCENT else None
    if not record.litter_growth_kg_d:
        return msg("there is no growth of a litter")
    if record.day_in_round is not None and record.day_in_round <= thresholds().farrowing_days:
        return msg("day {day:g} of the round is early for that; give farrowed_pct", day=record.day_in_round)
    return None


def of_record(
    record: TanRecord, tan_kg_year: float, emitted_pct: float | None, p: Coefficients
) -> Iterator[Notice]:
    """The warnings on a record and on its results."""
    yield from _advised_against(record, p)
    if any(feed in record.feeds[:index] for index, feed in enumerate(record.feeds)):
        yield notice(
            "feed_repeated",
            "{id}: the same feed is given twice, and counts twice. Is it a repeated line? "
            "A line with the same id adds a feed.",
            id=record.id,
        )
    yield from _contradictions(record)
    yield from _unlikely(record)
    for quantity, value in (("tan", tan_kg_year), ("emitted_share", emitted_pct)):
        if value is not None and (found := judge(quantity, [value], record.category)):
            yield found.warning(record.id)
    standard = p.parameters["growth_n"]
    if record.growth_kg_d and record.growth_n_g_kg is None and standard.assumed:
        yield notice(
            "growth_nitrogen_assumed",
            "{id}: {value:g} g N per kg of growth is assumed; give growth_n_g_kg for the animals' age.",
            id=record.id,
            value=standard.value,
        )


def repeated(records: Sequence[TanRecord]) -> Iterator[Notice]:
    """Records that differ only in their id, and so count twice in their herd."""
    seen: dict[str, str] = {}
    for record in records:
        first = seen.setdefault(record.model_dump_json(exclude={"id"}), record.id)
        if first != record.id:
            yield notice(
                "tan_record_repeated",
                "{id} equals {first}, and both count. Is it a repeated line?",
                id=record.id,
                first=first,
            )


def unweighted(records: Sequence[TanRecord]) -> Iterator[Notice]:
    """Categories in which only some records say for how many days they stand."""
    for category in dict.fromkeys(record.category for record in records):
        if len({record.round_days is None for record in records if record.category == category}) > 1:
            yield notice(
                "tan_mean_unweighted",
                "{category}: only some records give round_days, so the mean is not weighted by time.",
                category=label(category),
            )

"""The maximum emission value of one line (Bal art. 4.818 to 4.820)."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import product

from stalfactor.law import exemptions
from stalfactor.law.codes import is_under, normalise
from stalfactor.law.exemptions import Ground, covering
from stalfactor.law.lookup import Law
from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.legal_list import MaximumValue

_DECIDING = ("built", "ippc", "variant")
FACT_NAMES = {
    "built": msg("the exact building date"),
    "permitted": msg("the permit date"),
    "ippc": msg("the IPPC status"),
    "indoor_m2": msg("the indoor area per animal"),
    "run_m2": msg("the paved run per animal"),
    "building_permit": msg("the date on which the building permit became irrevocable"),
    "added_places": msg("the number of places that were added"),
    "applied": msg("the date of the complete application for the building permit"),
}
# The words that a line may give.
VARIANTS = {
    "grazing": msg("grazing"),
    "not_grazing": msg("not grazing"),
    "layers": msg("layers"),
    "breeders": msg("breeders"),
    "mechanical": msg("mechanical"),
    "natural": msg("natural"),
}


@dataclass(frozen=True)
class Finding:
    """The value that holds and whether the housing meets it. Either is None where it is open or absent.

    `exemption` is the article that frees the line, and `missing` names the facts that would settle it.
    """

    maximum: Decimal | None
    meets: bool | None
    reason: Notice
    exemption: str | None = None
    missing: tuple[str, ...] = ()
    is_open: bool = False  # a value may hold, and the line is not known to meet it
    column: str = ""  # "A", or "A/B" where the facts allow both; none for an article without columns
    article: str = ""  # that sets the value


UNDATED = Finding(
    None,
    None,
    notice("maximum_without_date", "The maximum value is open: the building date is missing."),
    None,
    ("built",),
    True,
)


@dataclass(frozen=True)
class Limit:
    """The maximum values that a line's own facts leave possible. None among them stands for no maximum."""

    values: frozenset[Decimal | None]  # by the building date, the IPPC status and the variant
    columns: str = ""
    source: str = ""
    dated: bool = False
    missing: tuple[str, ...] = ()
    variants: tuple[str, ...] = ()
    exemption: Ground | None = None
    transition: Ground | None = None
    transitional: frozenset[Decimal | None] = frozenset()  # if a transition that is open holds

    @cached_property
    def possible(self) -> frozenset[Decimal | None]:
        """The values, with the exceptions that hold or may hold."""
        if self.exemption and self.exemption.holds:
            return frozenset({None})
        return self.values | self.transitional | ({None} if self.exemption else set())


def rows_for(law: Law, code: str, variant: str) -> list[MaximumValue]:
    """The rows of the maximum values that can hold for a code."""
    fits = [
        (len(normalise(prefix)), row)
        for home in law.lists
        for row in home.maximum_values
        for prefix in row.applies_to
        if is_under(code, prefix)
    ]
    longest = max((length for length, _ in fits), default=0)
    rows = [row for length, row in fits if length == longest]
    return [row for row in rows if row.variant == variant] or rows


def column(row: MaximumValue, built: datetime.date, ippc: bool) -> str:
    """The column for a house."""
    if built < row.b_from:
        return "A"
    return "C" if built >= row.c_from and (ippc or not row.c_needs_ippc) else "B"


def value_in(row: MaximumValue, name: str) -> Decimal | None:
    """A row's value in a column."""
    return {"A": row.column_a, "B": row.column_b, "C": row.column_c}[name]


def _matters(cases: dict[tuple[object, ...], Decimal | None], index: int) -> bool:
    """Whether two cases that differ only in one fact have different values."""
    seen = defaultdict(set)
    for facts, value in cases.items():
        seen[facts[:index] + facts[index + 1 :]].add(value)
    return any(len(values) > 1 for values in seen.values())


def limit_of(law: Law, code: str, claim: Claim, variant: str) -> Limit:
    """What holds for a line, before its farm is looked at."""
    rows, rules = rows_for(law, code, variant), law.rules
    if not rows:
        return Limit(frozenset({None}))
    dates = claim.built or (datetime.date.min, rows[0].b_from, rows[0].c_from)
    statuses = (True, False) if claim.ippc is None else (claim.ippc,)
    cases = [(row, date, ippc, column(row, date, ippc)) for row, date, ippc in product(rows, dates, statuses)]
    names = {name for *_, name in cases}
    rule = covering(code, [rules.transition]) if rules and "B" in names else None
    transition = exemptions.transition(rule, claim) if rule else None
    moved = [(row, date, ippc, name.replace("B", "A")) for row, date, ippc, name in cases]
    if transition and transition.holds:
        cases = moved
    values = {(date, ippc, row.variant): value_in(row, name) for row, date, ippc, name in cases}
    return Limit(
        frozenset(values.values()),
        "/".join(sorted({name for *_, name in cases})),
        rules.source if rules else "",
        claim.built is not None,
        tuple(fact for index, fact in enumerate(_DECIDING) if _matters(values, index)),  # type: ignore[arg-type]
        tuple(row.variant for row in rows),
        exemptions.exemption(rules, code, claim, "A" in names) if rules else None,
        transition,
        frozenset(value_in(row, name) for row, *_, name in moved if transition),
    )


def exempt(source: str, why: Message) -> Finding:
    """The finding for a line to which no maximum value applies."""
    return Finding(
        None,
        None,
        notice("maximum_exempt", "No maximum value applies: {why} ({source}).", why=why, source=source),
        source,
    )


def asked(missing: Sequence[str], variants: Sequence[str] = ()) -> Message | str:
    """The request for some facts."""
    words = joined(" / ", *(VARIANTS.get(each, each) for each in variants))
    names = [
        msg("the variant ({words})", words=words) if key == "variant" else FACT_NAMES[key] for key in missing
    ]
    return msg("Give {facts}.", facts=joined(", ", *names)) if names else ""


def _meets(factors: Sequence[Decimal], values: frozenset[Decimal | None]) -> bool | None:
    outcomes = {value is None or factor <= value for factor in factors for value in values}
    return outcomes.pop() if len(outcomes) == 1 else None


def _stated(limit: Limit) -> Message:
    """The values with their columns and articles. Both go from the most lenient to the strictest."""
    values = [
        *([msg("none")] if None in limit.values else []),
        *sorted(filter(None, limit.values), reverse=True),
    ]
    moved = limit.transition.source if limit.transition and limit.transition.holds else limit.source
    where = joined(", ", msg("column {column}", column=limit.columns), moved)
    return msg("{values} ({where})", values=joined(" / ", *values), where=where)


def _open(limit: Limit, factors: Sequence[Decimal]) -> Finding:
    """The finding where the facts or the readings leave both answers possible."""
    stated = _stated(limit)
    if _meets(factors, limit.values) is None:
        missing = limit.missing[:1] if "built" in limit.missing else limit.missing
        reason = notice("maximum_lacks_facts", "The maximum value is open: it is {stated}.", stated=stated)
        if not missing:
            reason = notice(
                "maximum_depends_on_factor",
                "Whether the maximum value of {stated} is met depends on which factor holds.",
                stated=stated,
            )
    elif limit.transition and _meets(factors, limit.transitional) is not False:
        missing = limit.transition.missing
        reason = notice(
            "maximum_transition_open",
            "The maximum value is open: {factor} is above {stated}, but column A holds if {why} ({source}).",
            factor=factors[0],
            stated=stated,
            why=limit.transition.why,
            source=limit.transition.source,
        )
    else:
        assert limit.exemption
        missing = limit.exemption.missing
        reason = notice(
            "maximum_exemption_open",
            "The maximum value is open: {factor} is above {stated}, but none applies if {why} ({source}).",
            factor=factors[0],
            stated=stated,
            why=limit.exemption.why,
            source=limit.exemption.source,
        )
    return Finding(None, None, reason.then(asked(missing, limit.variants)), None, missing, True)


def _judge(limit: Limit, factors: Sequence[Decimal]) -> Finding:
    """Hold a line's factor without feed measures, and any other that it may have, against its limit."""
    if not limit.columns:
        return Finding(
            None, None, notice("no_maximum_for_category", "No maximum value is set for this category.")
        )
    if limit.exemption and limit.exemption.holds:
        return exempt(limit.exemption.source, limit.exemption.why)
    if limit.values == {None}:
        return Finding(
            None,
            None,
            notice(
                "no_maximum_in_column",
                "Column {column} sets no maximum value for this category.",
                column=limit.columns,
            ),
        )
    if not limit.dated:
        return UNDATED
    maximum = next(iter(limit.values)) if len(limit.values) == 1 else None
    if not factors:
        reason = notice(
            "maximum_without_factor",
            "The maximum value is {stated}; there is no listed factor to hold against it.",
            stated=_stated(limit),
        )
        return Finding(maximum, None, reason, is_open=True)
    meets = _meets(factors, limit.possible)
    if meets is None:
        return _open(limit, factors)
    if meets:
        reason = notice(
            "maximum_met",
            "{factor} meets the maximum value of {stated}.",
            factor=factors[0],
            stated=_stated(limit),
        )
        return Finding(maximum, True, reason)
    reason = notice(
        "maximum_exceeded",
        "{factor} is above the maximum value of {stated}.",
        factor=factors[0],
        stated=_stated(limit),
    )
    remark = (
        msg("No exemption follows from the facts given.")
        if limit.source
        else msg("This list of maximum values holds no exemptions, so none was assessed.")
    )
    return Finding(maximum, False, reason.then(remark))


def judge(limit: Limit, factors: Sequence[Decimal]) -> Finding:
    """The finding, with the column and the article of its value."""
    found = _judge(limit, factors)
    if found is UNDATED or found.exemption:
        return found
    return replace(found, column=limit.columns, article=limit.source)

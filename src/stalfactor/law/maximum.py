"""The maximum emission value of one line (Bal art. 4.818 to 4.820)."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache, cached_property
from itertools import product

from stalfactor.law import exemptions
from stalfactor.law.codes import is_under, normalise
from stalfactor.law.exemptions import covering
from stalfactor.law.legal_conditions import Ground, parts_of
from stalfactor.law.lookup import Law
from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.schemas.claims import Claim, Period
from stalfactor.schemas.legal_list import MaximumValue

_DATES = ("built", "extended")
_OWN_LINE = msg("Give the added places a line of their own.")
FACT_NAMES = {
    "built": msg("the exact building date"),
    "extended": msg("the date on which the places were added"),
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


def where(column: str, article: str) -> Message | str:
    """The place of a maximum value in the law. Either part may be absent."""
    return joined(", ", msg("column {column}", column=column), article) if column else article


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

    @property
    def where(self) -> Message | str:
        """Its column and its article."""
        return where(self.column, self.article)

    def under(self, limit: "Limit") -> "Finding":
        """With the column and the article of a limit."""
        return replace(self, column=limit.columns, article=limit.source)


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
    variants: tuple[str, ...] = ()  # one for each row, so none for a category without maximum values
    exemption: Ground | None = None
    transition: Ground | None = None
    transitional: frozenset[Decimal | None] = frozenset()  # if a transition that is open holds
    untransitioned: frozenset[Decimal | None] = frozenset()  # without one that netting may have to ignore
    netting: Ground | None = None  # whether the line is old enough for that
    is_mixed: bool = False  # the house and its extension have different values

    @cached_property
    def unexempted(self) -> frozenset[Decimal | None]:
        """The values if no exemption holds."""
        return self.values | self.transitional

    @cached_property
    def possible(self) -> frozenset[Decimal | None]:
        """The values, with the exceptions that hold or may hold."""
        if self.exemption and self.exemption.holds:
            return frozenset({None})
        return self.unexempted | ({None} if self.exemption else set())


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
    if not row.has_columns:
        return "C"
    if built < row.b_from:
        return "A"
    return "C" if built >= row.c_from and (ippc or not row.c_needs_ippc) else "B"


def value_in(row: MaximumValue, name: str) -> Decimal | None:
    """A row's value in a column."""
    return {"A": row.column_a, "B": row.column_b, "C": row.column_c}[name]


def _matters(cases: Mapping[tuple[object, ...], object], index: int) -> bool:
    """Whether two cases that differ only in one fact have different values."""
    seen = defaultdict(set)
    for facts, value in cases.items():
        seen[facts[:index] + facts[index + 1 :]].add(value)
    return any(len(values) > 1 for values in seen.values())


def _days(row: MaximumValue, period: Period | None, since: Period | None) -> Sequence[datetime.date]:
    """A day in each column that a period reaches. An unknown one is any time `since` the house was built."""
    first = since[0] if since else datetime.date.min
    return period or [first, *(day for day in (row.b_from, row.c_from) if day > first)]


def limit_of(law: Law, code: str, claim: Claim, variant: str) -> Limit:
    """What holds for a line, before its farm is looked at."""
    rows, rules, parts = rows_for(law, code, variant), law.rules, parts_of(claim)
    if not rows:
        return Limit(frozenset({None}))
    statuses = (True, False) if claim.ippc is None else (claim.ippc,)
    times = product(*(_days(rows[0], period, claim.built) for period in parts.values()))
    cases = list(product(times, statuses, rows))
    # The dates of a building permit are those of the latest building work that has a date.
    latest = "extended" if parts.get("extended") else "built"

    def columns(moved: bool) -> Iterator[list[str]]:
        """For each case the column of each part, with A in place of B if the transition has `moved` it."""
        for days, ippc, row in cases:
            names = zip(parts, (column(row, day, ippc) for day in days), strict=True)
            yield [name.replace("B", "A") if moved and part == latest else name for part, name in names]

    @cache
    def values(moved: bool) -> dict[tuple[object, ...], frozenset[Decimal | None]]:
        return {
            (*days, ippc, row.variant): frozenset(value_in(row, name) for name in names)
            for (days, ippc, row), names in zip(cases, columns(moved), strict=True)
        }

    def any_of(moved: bool) -> frozenset[Decimal | None]:
        return frozenset().union(*values(moved).values())

    rule = covering(code, [rules.dairy_transition, rules.transition]) if rules else None
    matters = list(columns(moved=True)) != list(columns(moved=False))
    transition = exemptions.transition(rule, claim, latest) if rule and matters else None
    holds = bool(transition and transition.holds)
    by_case = values(holds)
    return Limit(
        any_of(holds),
        "/".join(sorted({name for names in columns(holds) for name in names})) if rows[0].has_columns else "",
        transition.source if transition and holds else rows[0].article or (rules.source if rules else ""),
        next(iter(parts.values())) is not None,
        tuple(fact for index, fact in enumerate((*parts, "ippc", "variant")) if _matters(by_case, index)),
        tuple(row.variant for row in rows),
        exemptions.exemption(rules, code, claim, rows[0].b_from) if rules else None,
        transition,
        any_of(moved=True) if transition else frozenset(),
        any_of(moved=False) if rule and holds and not rule.counts_in_netting else frozenset(),
        exemptions.by_age(rules.netting, code, claim) if rules else None,
        any(len(each) > 1 for each in by_case.values()),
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


def settles(ground: Ground) -> Message | str:
    """What to do about an exception that may hold."""
    return asked(ground.missing) or _OWN_LINE


def _meets(factors: Sequence[Decimal], values: frozenset[Decimal | None]) -> bool | None:
    outcomes = {value is None or factor <= value for factor in factors for value in values}
    return outcomes.pop() if len(outcomes) == 1 else None


def _stated(limit: Limit) -> Message:
    """The values with their columns and articles. Both go from the most lenient to the strictest."""
    values = [
        *([msg("none")] if None in limit.values else []),
        *sorted(filter(None, limit.values), reverse=True),
    ]
    return msg("{values} ({where})", values=joined(" / ", *values), where=where(limit.columns, limit.source))


def _open(limit: Limit, factors: Sequence[Decimal]) -> Finding:
    """The finding where the facts or the readings leave both answers possible."""
    stated = _stated(limit)
    hinges = limit.exemption and limit.exemption.missing == ("extended",)  # which is then asked first
    if limit.dated and not hinges and _meets(factors, limit.values) is None:
        missing = limit.missing[:1] if set(_DATES) & set(limit.missing) else limit.missing
        reason = notice("maximum_lacks_facts", "The maximum value is open: it is {stated}.", stated=stated)
        if missing or limit.is_mixed:
            return Finding(
                None, None, reason.then(asked(missing, limit.variants) or _OWN_LINE), None, missing, True
            )
        reason = notice(
            "maximum_depends_on_factor",
            "Whether the maximum value of {stated} is met depends on which factor holds.",
            stated=stated,
        )
        return Finding(None, None, reason, is_open=True)
    if (ground := limit.transition) and not hinges and _meets(factors, limit.transitional) is not False:
        reason = notice(
            "maximum_transition_open",
            "The maximum value is open: {factor} is above {stated}, but column A holds if {why} ({source}).",
            factor=factors[0],
            stated=stated,
            why=ground.why,
            source=ground.source,
        )
    else:
        ground = limit.exemption
        assert ground
        reason = notice(
            "maximum_exemption_open",
            "The maximum value is open: it is {stated}, but none applies if {why} ({source}).",
            stated=stated,
            why=ground.why,
            source=ground.source,
        )
    return Finding(None, None, reason.then(settles(ground)), None, ground.missing, True)


def _finding(limit: Limit, factors: Sequence[Decimal]) -> Finding:
    if not limit.variants:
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
        hinges = limit.exemption and limit.exemption.is_likely and limit.exemption.missing == ("built",)
        return _open(limit, factors) if hinges else UNDATED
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
    """Hold a line's factor without feed measures, and any other that it may have, against its limit."""
    found = _finding(limit, factors)
    return found if found is UNDATED or found.exemption else found.under(limit)

"""Which entries a line's codes stand for, and whether the law allows them together."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from stalfactor.law.codes import any_under, is_under, normalise
from stalfactor.law.lookup import Law
from stalfactor.messages import Notice, notice
from stalfactor.schemas.legal_list import Entry, FeedMeasure, Housing, Technique


@dataclass
class Combination:
    """A housing system with what is stacked on it, what the law forbids in that, and what is unknown."""

    housing: Housing | None = None
    techniques: list[Technique] = field(default_factory=list)
    feeds: list[FeedMeasure] = field(default_factory=list)
    forbidden: list[Notice] = field(default_factory=list)
    unknown: list[Notice] = field(default_factory=list)
    misplaced: list[str] = field(default_factory=list)  # the codes that are listed for other housing only


def _unknown(law: Law, code: str) -> Notice:
    near = [entry.code for entry in law.under(code) if isinstance(entry, Housing | Technique)]
    if near:
        return notice(
            "code_without_factor",
            "{code} has no factor of its own; the lists have {codes}.",
            code=code,
            codes=", ".join(list(dict.fromkeys(near))[:8]) + " …" * (len(set(near)) > 8),
        )
    return notice(
        "unlisted_code",
        "{code} is in none of the lists used. Check the code, or supply a newer list.",
        code=code[:100],
    )


def _as_technique(entry: Entry) -> Entry:
    """A scrubber row of the Rav can be stacked on another system of its category (endnote 3)."""
    if isinstance(entry, Housing) and entry.scrubber_pct is not None:
        return Technique(
            code=entry.code,
            label=entry.label,
            applies_to=[entry.category],
            reduction_pct=entry.scrubber_pct,
            scrubber=True,
        )
    return entry


def _stack(found: Combination, housing: Housing, entries: list[Entry], law: Law) -> None:
    code = entries[0].code
    techniques = [entry for entry in map(_as_technique, entries) if isinstance(entry, Technique)]
    feeds = [entry for entry in entries if isinstance(entry, FeedMeasure)]
    if law.home(code) is not law.home(housing.code):
        found.forbidden.append(
            notice(
                "code_from_other_list",
                "{code} exists only under the {title}, and {housing} is not in that list.",
                code=code,
                title=law.home(code).title,
                housing=housing.code,
            )
        )
    elif technique := next((each for each in techniques if any_under(housing.code, each.applies_to)), None):
        found.techniques.append(technique)
    elif feed := next((each for each in feeds if is_under(housing.code, each.category)), None):
        found.feeds.append(feed)
    elif techniques or feeds:
        found.misplaced.append(code)
        allowed = [
            *(place for each in techniques for place in each.applies_to),
            *(each.category for each in feeds),
        ]
        found.forbidden.append(
            notice(
                "not_allowed_on_housing",
                "{code} is not allowed on {housing} ({animals}); it is listed for {allowed}.",
                code=code,
                housing=housing.code,
                animals=law.category(housing).label,
                allowed=", ".join(allowed),
            )
        )
    else:
        found.forbidden.append(
            notice(
                "not_a_technique",
                "{code} is not a technique, so it cannot be stacked on {housing}.",
                code=code,
                housing=housing.code,
            )
        )


def _check(found: Combination, housing: Housing) -> None:
    stacked: list[Technique | FeedMeasure] = [*found.techniques, *found.feeds]
    codes = [entry.code for entry in stacked]
    scrubbers = [each.code for each in found.techniques if each.scrubber]
    if housing.has_scrubber or housing.scrubber_pct is not None:
        scrubbers.insert(0, housing.code)
    if len(scrubbers) > 1:
        found.forbidden.append(
            notice(
                "scrubber_after_scrubber",
                "No scrubber may follow a scrubber: {codes}.",
                codes=" + ".join(scrubbers),
            )
        )
    elif len(set(codes)) < len(codes):
        found.forbidden.append(
            notice(
                "technique_repeated", "A technique or measure counts once: {codes}.", codes=" + ".join(codes)
            )
        )
    if len(found.feeds) > 2:
        found.forbidden.append(
            notice("too_many_feed_measures", "At most two feed or management measures count.")
        )
    elif len(found.feeds) == 2 and (alone := [each.code for each in found.feeds if each.alone]):
        found.forbidden.append(
            notice(
                "measure_stands_alone",
                "{code} cannot be combined with another measure (annex 2, footnote 3).",
                code=alone[0],
            )
        )
    for entry in stacked:
        clashes = [code for code in codes if any_under(code, entry.excludes)]
        if isinstance(entry, Technique) and entry.not_with_scrubber:
            clashes += scrubbers
        found.forbidden += [
            notice(
                "forbidden_combination",
                "{code} cannot be combined with {other}.",
                code=entry.code,
                other=other,
            )
            for other in clashes
        ]


def combine(law: Law, codes: Sequence[str]) -> Combination:
    """Look up a housing code followed by the codes stacked on it."""
    found = Combination()
    first, *others = codes
    housing = law.housing(first)
    if housing is None:
        found.unknown.append(
            _unknown(law, first)
            if not any(isinstance(each, Technique | FeedMeasure) for each in law.entries(first))
            else notice(
                "not_a_housing_system",
                "{code} is not a housing system; give the housing that it is added to.",
                code=first,
            )
        )
        return found
    systems = [other for other in others if (entry := law.housing(other)) and entry.scrubber_pct is None]
    if housing.scrubber_pct is not None and len(systems) == 1:  # the scrubber row came first
        return combine(
            law,
            [systems[0], first, *(other for other in others if normalise(other) != normalise(systems[0]))],
        )
    found.housing = housing
    for code in others:
        if entries := law.entries(code):
            _stack(found, housing, entries, law)
        else:
            found.unknown.append(_unknown(law, code))
    _check(found, housing)
    return found

"""A line by the legal lists, as release 1.0.0 judged it."""

from collections.abc import Iterator
from dataclasses import replace

from stalfactor.law.codes import normalise, split
from stalfactor.law.combinations import Combination, combine
from stalfactor.law.listed_factors import compute
from stalfactor.law.lookup import Law
from stalfactor.messages import Notice, notice
from stalfactor.permits.judgement import Judgement, Verdict, worst
from stalfactor.permits.listed_systems import standing_conditions
from stalfactor.rules.release_1_0_0 import maximum_1_0_0
from stalfactor.rules.release_1_1_0.verdicts_1_1_0 import acting
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.legal_list import Housing, Technique


def _deadline(entry: Housing | Technique, claim: Claim) -> Iterator[tuple[Verdict, Notice]]:
    """A permit or a building from before the date meets it; a later building may have an earlier permit."""
    before = entry.permitted_before
    if before is None:
        return
    if any(period and period[1] < before for period in (claim.permitted, claim.built)):
        yield (
            "supported",
            notice(
                "permit_in_time",
                "{code} holds only if permitted before {date}, which is met.",
                code=entry.code,
                date=before,
            ),
        )
        if isinstance(entry, Housing) and entry.unchanged:
            yield (
                "supported",
                notice(
                    "unchanged_house_assumed",
                    "The house must not have been replaced or extended since; that is not assessed.",
                ),
            )
    elif claim.permitted and claim.permitted[0] >= before:
        yield (
            "not_supported",
            notice(
                "permit_too_late",
                "{code} holds only if permitted before {date}, and the permit is later.",
                code=entry.code,
                date=before,
            ),
        )
    else:
        yield (
            "undecided",
            notice(
                "permit_date_missing",
                "{code} holds only if permitted before {date}; give the permit date.",
                code=entry.code,
                date=before,
            ),
        )


def _conditions(found: Combination, housing: Housing, claim: Claim) -> Iterator[tuple[Verdict, Notice]]:
    yield from _deadline(housing, claim)
    for technique in found.techniques:
        yield from _deadline(technique, claim)
    yield from ((point.verdict, point.reason) for point in standing_conditions(found, housing))


def judge_listed(law: Law, claim: Claim) -> Judgement:
    """The factor that the law gives for a line, and what stands against using it."""
    if not (codes := split(claim.housing_code)):
        if claim.description:
            return Judgement(
                "undecided",
                (
                    notice(
                        "own_system",
                        "'{description}' is the applicant's own system. It needs measurements, or a "
                        "scenario for the model.",
                        description=claim.description,
                    ),
                ),
            )
        return Judgement("undecided", (notice("housing_code_missing", "The housing code is missing."),))
    found = combine(law, [*codes, *split(claim.techniques), *split(claim.feed_measures)])
    housing = found.housing
    if housing is None:
        return Judgement("undecided", tuple(found.unknown))
    for own in claim.own_techniques:
        found.unknown.append(
            notice(
                "own_technique",
                "'{description}' is the applicant's own technique, which no list holds. It needs "
                "measurements.",
                description=own.description,
            )
        )
    variant = "grazing" if any(feed.measure == "grazing" for feed in found.feeds) else claim.variant
    conditions = list(_conditions(found, housing, claim))
    cap = worst(
        "not_supported" if found.forbidden else "undecided" if found.unknown else "supported",
        *(verdict for verdict, _ in conditions),
    )
    judgement = Judgement(
        cap,
        (*found.forbidden, *found.unknown, *(reason for _, reason in conditions)),
        home=law.home(housing.code),
    )
    if cap == "not_supported" or found.unknown:
        return replace(
            judgement, maximum=maximum_1_0_0.judge(law, housing.code, None, claim.built, claim.ippc, variant)
        )
    shares = {normalise(code): count / claim.places for code, count in claim.technique_places if claim.places}
    result = compute(law, housing, acting(found), shares)
    finding = maximum_1_0_0.judge(law, housing.code, result.for_maximum, claim.built, claim.ippc, variant)
    return replace(
        judgement,
        reasons=(*result.steps, *judgement.reasons),
        factor=result.factor,
        without_feed=result.without_feed,
        maximum=finding,
    )

"""Holding the claimed amounts against the recomputed ones."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from typing import Any

from stalfactor.factors.calculator import Calculator
from stalfactor.law import maximum
from stalfactor.law.lookup import Law
from stalfactor.messages import Message, msg
from stalfactor.permits.advice import judge_modelled
from stalfactor.permits.judgement import Judgement, Verdict, worst
from stalfactor.permits.listed import judge_listed
from stalfactor.rounding import to_significant, trimmed
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.claims import Claim

_LEAST_DIGITS = 2


def _times(factor: Decimal | None, places: Decimal | None) -> Decimal | None:
    return None if factor is None or places is None else factor * places


@dataclass(slots=True)
class Line:
    """A claim with its verdict."""

    claim: Claim
    judgement: Judgement
    verdict: Verdict
    findings: tuple[Message, ...]
    claimed_factor: Decimal | None
    total_kg: Decimal | None = field(init=False)  # recomputed, per year
    claimed_kg: Decimal | None = field(init=False)

    def __post_init__(self) -> None:
        places, stated = self.claim.places, self.claim.claimed_kg
        self.total_kg = _times(self.judgement.factor, places)
        self.claimed_kg = _times(self.claimed_factor, places) if stated is None else stated

    @property
    def reasons(self) -> list[Message]:
        """The arithmetic, the verdict's grounds, and the finding on the maximum value."""
        finding = self.judgement.maximum
        return [*self.judgement.reasons, *self.findings, *([finding.reason] if finding else [])]


@lru_cache(maxsize=1_000)
def _roundings(value: Decimal) -> list[Decimal]:
    return [to_significant(value, count) for count in range(_LEAST_DIGITS, len(value.as_tuple().digits))]


def holds(claimed: Decimal, computed: Decimal) -> bool:
    """A claim may be higher than the computed value, or that value rounded to two or more digits."""
    return claimed >= computed or claimed in _roundings(computed)


def _compare(claimed: Decimal, computed: Decimal, rounded: bool = False) -> tuple[Verdict, Message]:
    if claimed >= computed:
        return "supported", msg(
            "The claimed {claimed} is not below {computed}.", claimed=claimed, computed=computed
        )
    if rounded or holds(claimed, computed):
        return "supported", msg(
            "The claimed {claimed} follows from rounding {computed}.", claimed=claimed, computed=computed
        )
    return "not_supported", msg(
        "The claimed {claimed} is below {computed}.", claimed=claimed, computed=computed
    )


def _amounts(
    claim: Claim, judgement: Judgement, law: Law
) -> tuple[list[tuple[Verdict, Message]], Decimal | None]:
    """The findings on each amount that a line claims, and its claim as a factor."""
    factor, claimed = judgement.factor, [] if claim.claimed_factor is None else [claim.claimed_factor]
    if (
        claim.claimed_reduction_pct is not None
        and (housing := law.housing(claim.housing_code))
        and (reference := law.reference(housing))
    ):
        claimed.append(trimmed(reference.factor_kg * (1 - claim.claimed_reduction_pct / 100)))
    findings = [] if factor is None or judgement.advice else [_compare(each, factor) for each in claimed]
    if claim.claimed_kg is not None and claim.places and factor is not None and not judgement.advice:
        findings.append(
            _compare(
                claim.claimed_kg,
                trimmed(factor * claim.places),
                holds(claim.claimed_kg / claim.places, factor),
            )
        )
    if factor is not None and not findings and not judgement.advice and claim.group_kg is None:
        findings.append(("undecided", msg("No factor or amount is claimed, so there is nothing to compare.")))
    return findings, claimed[0] if claimed else None


def _judge_group(lines: Sequence[Line], stated: Decimal) -> None:
    """One stated total covers all lines of an AERIUS source, so they share its verdict."""
    known = [
        (line.judgement.factor, line.claim.places)
        for line in lines
        if line.judgement.factor is not None and line.claim.places is not None
    ]
    computed = trimmed(sum((factor * places for factor, places in known), Decimal(0)))
    by_rounded = any(
        stated == sum(to_significant(factor, digits) * places for factor, places in known)
        for digits in (2, 3, 4)
    )
    verdict, comparison = _compare(stated, computed, by_rounded)
    finding = msg("For the whole source, in kg per year: {comparison}", comparison=comparison)
    if len(known) < len(lines) and verdict == "supported":
        verdict, finding = (
            "undecided",
            msg(
                "The source's stated {stated} kg cannot be checked, because not all its lines have a factor.",
                stated=stated,
            ),
        )
    for line in lines:
        line.verdict = worst(line.verdict, verdict) if line.total_kg is not None else line.verdict
        line.findings += (finding,)


def judge_all(job: CheckJob) -> list[Line]:
    """A verdict for every claim. Lines with the same codes and eras are worked out once."""
    law, calculator = Law(job.lists), Calculator(job.setup)
    judgements: dict[Any, Judgement] = {}
    lines, groups = [], defaultdict(list)
    for claim in job.claims:
        scenario = job.scenarios.get(claim.scenario)
        key = (
            claim.housing_code,
            claim.techniques,
            claim.feed_measures,
            law.era(claim.built),
            law.era(claim.permitted),
            claim.ippc,
            claim.variant,
        )
        if claim.scenario:
            judgement = (
                judge_modelled(law, claim, scenario, calculator) if scenario else Judgement("undecided", ())
            )
            if scenario and judgement.advice:
                code = job.setup.listed[scenario.category].code
                finding = maximum.judge(law, code, None, claim.built, claim.ippc, claim.variant)
                judgement = replace(judgement, maximum=finding)
        elif claim.group:
            judgement = judge_listed(law, claim)
        else:
            judgement = judgements.get(key) or judgements.setdefault(key, judge_listed(law, claim))
        findings, claimed = _amounts(claim, judgement, law)
        findings += [
            ("undecided", msg("The line cannot be read in full: {problem}", problem=problem))
            for problem in claim.problems
        ]
        if claim.places is None:
            findings.append(("undecided", msg("The number of places is missing, so the line has no total.")))
        verdicts, reasons = zip(*findings, strict=True) if findings else ((), ())
        lines.append(Line(claim, judgement, worst(judgement.cap, *verdicts), reasons, claimed))
        if claim.group_kg is not None:
            groups[claim.group, claim.situation, claim.group_kg].append(lines[-1])
    for (_, _, stated), members in groups.items():
        _judge_group(members, stated)
    return lines

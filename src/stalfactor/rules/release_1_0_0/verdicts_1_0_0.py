"""The verdicts of release 1.0.0: one reading of the law, no slips of unit, and a refusal above all doubt."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from stalfactor.factors.calculator import Calculator
from stalfactor.law.lookup import Law
from stalfactor.messages import msg, notice
from stalfactor.permits.claimed_amounts import compare, holds, source_total
from stalfactor.permits.judgement import Judgement, Line, Point, worst
from stalfactor.permits.verdicts import unread
from stalfactor.rounding import trimmed
from stalfactor.rules.release_1_0_0 import maximum_1_0_0
from stalfactor.rules.release_1_0_0.listed_1_0_0 import judge_listed
from stalfactor.rules.release_1_0_0.unlisted_1_0_0 import judge_modelled
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.claims import Claim


def _judgement(law: Law, claim: Claim, job: CheckJob, calculator: Calculator) -> Judgement:
    if not claim.scenario:
        return judge_listed(law, claim)
    scenario = job.scenarios.get(claim.scenario)
    judgement = judge_modelled(law, claim, scenario, calculator) if scenario else Judgement("undecided", ())
    if not (scenario and judgement.advice):
        return judgement
    code = job.setup.listed[scenario.category].code
    return replace(
        judgement, maximum=maximum_1_0_0.judge(law, code, None, claim.built, claim.ippc, claim.variant)
    )


def _line(law: Law, claim: Claim, judgement: Judgement) -> Line:
    factor, claimed = judgement.factor, [] if claim.claimed_factor is None else [claim.claimed_factor]
    housing = law.housing(claim.housing_code)
    if claim.claimed_reduction_pct is not None and housing and (reference := law.reference(housing)):
        claimed.append(trimmed(reference.factor_kg * (1 - claim.claimed_reduction_pct / 100)))
    points = []
    if factor is not None and not judgement.advice:
        points = [compare(each, factor) for each in claimed]
        if claim.claimed_kg is not None and claim.places:
            rounded = holds(claim.claimed_kg / claim.places, factor)
            points.append(compare(claim.claimed_kg, trimmed(factor * claim.places), rounded))
        if not points and claim.group_kg is None:
            points.append(
                Point(
                    "undecided",
                    notice(
                        "nothing_claimed", "No factor or amount is claimed, so there is nothing to compare."
                    ),
                )
            )
    for problem in claim.problems:
        points.append(Point("undecided", unread(problem)))
    if claim.places is None:
        points.append(
            Point(
                "undecided",
                notice("places_missing", "The number of places is missing, so the line has no total."),
            )
        )
    findings = tuple(point.reason for point in points)
    verdict = worst(judgement.cap, *(point.verdict for point in points))
    first = (*judgement.reasons, *findings)[0]
    return Line(claim, judgement, verdict, first, findings, next(iter(claimed), None), judgement.maximum)


def _judge_source(lines: list[Line], stated: Decimal) -> None:
    pairs = ((line.judgement.factor, line.claim.places) for line in lines)
    known = [(factor, places) for factor, places in pairs if factor is not None and places is not None]
    verdict, comparison, *_ = source_total(stated, known)
    finding = comparison.worded(
        msg("For the whole source, in kg per year: {comparison}", comparison=comparison)
    )
    if len(known) < len(lines) and verdict == "supported":
        verdict = "undecided"
        finding = notice(
            "source_not_checkable",
            "The source's stated {stated} kg cannot be checked, because not all its lines have a factor.",
            stated=stated,
        )
    for line in lines:
        line.verdict = worst(line.verdict, verdict) if line.total_kg is not None else line.verdict
        line.findings += (finding,)


def judge_all(job: CheckJob) -> list[Line]:
    """A verdict for every claim."""
    law, calculator = Law(job.lists), Calculator(job.setup)
    lines = [_line(law, claim, _judgement(law, claim, job, calculator)) for claim in job.claims]
    sources = defaultdict(list)
    for line in lines:
        if (stated := line.claim.group_kg) is not None:
            sources[line.claim.group, line.claim.situation, stated].append(line)
    for (_, _, stated), members in sources.items():
        _judge_source(members, stated)
    return lines

"""What an unlisted system counts for in the totals: the higher of its claimed and its recommended factor."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from stalfactor.messages import Message, msg, notice
from stalfactor.permits.application_remarks import CREDITED, Said, ids_of
from stalfactor.permits.judgement import Line
from stalfactor.rounding import to_decimals, to_significant, trimmed
from stalfactor.schemas.application import CheckJob

_ZERO = Decimal(0)
_DIGITS = 6  # of a factor that follows from kilograms
_DECIMALS = 3  # of a source's kilograms, which other programs write with floating-point noise
_NEEDS_DECISION = notice(
    "needs_decision",
    "This system is not listed, so its factor needs a decision of the authority (Bal art. 4.824).",
)


def _is_unlisted(line: Line) -> bool:
    """Whether it names a scenario that its code does not contradict, or is a custom housing of AERIUS."""
    claim = line.claim
    if claim.special_factor is not None:
        return False
    if claim.scenario:
        return "housing_code" not in line.judgement.missing
    return bool(claim.description) and not claim.housing_code


def _claimed_factors(line: Line, job: CheckJob) -> list[Decimal]:
    """The factors that a line claims as such or as a reduction."""
    claim, scenario = line.claim, job.scenarios.get(line.claim.scenario)
    if not claim.scenario and (claim.techniques or claim.feed_measures or claim.own_techniques):
        return []  # a custom housing's factor is that before its techniques, so only its source tells
    found = [] if claim.claimed_factor is None else [claim.claimed_factor]
    if scenario and claim.claimed_reduction_pct is not None:
        reference = job.setup.listed[scenario.category].factor_kg
        found.append(trimmed(reference * (1 - claim.claimed_reduction_pct / 100)))
    return found


def _count_kg(line: Line, kg: Decimal) -> None:
    line.total_kg = kg
    if line.claim.places:
        line.counted_factor = trimmed(to_significant(kg / line.claim.places, _DIGITS))


def _count(line: Line, job: CheckJob) -> None:
    """Count a line at the highest of its own figures."""
    places, kg, recommended = line.claim.places, line.claim.claimed_kg, line.judgement.factor
    factors = [*([] if recommended is None else [recommended]), *_claimed_factors(line, job)]
    line.counted_factor = max(factors, default=None)
    if places is None:
        return
    line.total_kg = max(factors) * places if factors else None
    if kg is not None and (line.total_kg is None or kg > line.total_kg):
        _count_kg(line, kg)


def _share_out(stated: Decimal, lines: Sequence[Line]) -> None:
    """Give what a source states beyond its lines to the unlisted ones, in proportion to their places."""
    unlisted = [line for line in lines if line.needs_decision and line.claim.places]
    lacking = [line for line in lines if line.total_kg is None]
    if not all(line.needs_decision and line.claim.places for line in lacking):
        return  # the rest may belong to a line that cannot be counted
    takers = lacking or unlisted
    rest = to_decimals(stated - sum((line.total_kg or _ZERO for line in lines), _ZERO), _DECIMALS)
    places = sum((line.claim.places or _ZERO for line in takers), _ZERO)
    for line in takers if rest > 0 else ():
        own = line.claim.places or _ZERO
        share = to_decimals(rest * own / places, _DECIMALS)
        rest, places = rest - share, places - own
        _count_kg(line, trimmed((line.total_kg or _ZERO) + share))


def _arithmetic(line: Line) -> Message | str:
    places, factor, kg = line.claim.places, line.counted_factor, line.total_kg
    if places is None or factor is None or kg is None:
        return ""
    values = {"places": places, "factor": factor, "kg": trimmed(kg)}
    counted = (
        msg("{places} × {factor} = {kg} kg a year", **values)
        if places * factor == kg
        else msg("{kg} kg a year, which is about {factor} for each of {places} places", **values)
    )
    if line.judgement.factor is None:
        return msg("No factor is recommended, so the totals count the claim: {counted}.", counted=counted)
    if not line.counts_its_claim:
        return msg(
            "The totals count the recommended factor, as no more is claimed: {counted}.", counted=counted
        )
    return msg(
        "The claim is above the recommended {recommended}, so the totals count the claim: {counted}.",
        recommended=line.judgement.factor,
        counted=counted,
    )


def _lowest_kg(line: Line, job: CheckJob) -> Decimal:
    """What a counted line comes to by the lowest of its figures."""
    places = line.claim.places or _ZERO
    factors = (line.judgement.factor, *_claimed_factors(line, job))
    amounts = (line.total_kg, line.claim.claimed_kg, *(each * places for each in factors if each is not None))
    return min(each for each in amounts if each is not None)


def _doubts(job: CheckJob, unlisted: Sequence[Line]) -> Iterator[Said]:
    text = notice(
        "unlisted_need_decision",
        "These lines have an unlisted system, whose factor needs a decision of the authority: {lines}. The "
        "totals count the higher of the claimed and any recommended factor, and neither has legal force. "
        "Once there is a decision, give its factor as the special factor.",
        lines=ids_of(unlisted),
    )
    yield Said(text, doubt=True)
    credited = (line for line in unlisted if line.claim.situation in CREDITED)
    gains = [(line, line.total_kg - _lowest_kg(line, job)) for line in credited if line.total_kg]
    if gain := sum((kg for _, kg in gains), _ZERO):
        text = notice(
            "unlisted_credit_favours",
            "In the permitted or withdrawn emission the higher factor favours the applicant. At the lower "
            "one these lines count for {kg} kg a year less: {lines}. Look up the factor in the permit.",
            kg=trimmed(gain),
            lines=ids_of([line for line, kg in gains if kg]),
        )
        yield Said(text, doubt=True)


def count_unlisted(job: CheckJob, lines: Sequence[Line]) -> list[Said]:
    """Revise the totals of the lines with an unlisted system, and give the doubts that they leave."""
    unlisted = list(filter(_is_unlisted, lines))
    if not unlisted:
        return []
    for line in unlisted:
        line.needs_decision = line.unsure_total = True
        _count(line, job)
    sources = defaultdict(list)
    for line in lines:
        if line.claim.group_kg is not None:
            sources[line.claim.group, line.claim.group_kg].append(line)
    for (_, stated), members in sources.items():
        _share_out(stated, members)
    for line in unlisted:
        line.findings += (_NEEDS_DECISION.then(_arithmetic(line)),)
    return list(_doubts(job, unlisted))

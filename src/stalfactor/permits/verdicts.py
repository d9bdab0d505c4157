"""From the findings on a line to its verdict."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from stalfactor.factors.calculator import Calculator
from stalfactor.law import maximum
from stalfactor.law.lookup import Law
from stalfactor.law.maximum import Finding, Limit
from stalfactor.messages import Notice, msg, notice
from stalfactor.permits import older_permits
from stalfactor.permits.claimed_amounts import judge_amounts, judge_source, slips_in
from stalfactor.permits.farm_exceptions import Farms
from stalfactor.permits.judgement import Judgement, Line, Point
from stalfactor.permits.listed_systems import Lists, doubt_beside_scenario
from stalfactor.permits.unlisted_systems import judge_modelled
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim

Worked = tuple[Judgement, Limit | None, Finding | None]
_NO_PLACES = Point(
    "undecided",
    notice("places_missing", "The number of places is missing, so the line has no total."),
    ("places",),
)
_UNREAD = Finding(
    None,
    None,
    notice("maximum_line_unread", "The maximum value is open until the line can be read."),
    is_open=True,
)


class Judge:
    """What follows from the codes and facts of lines. Those that are alike are worked out once."""

    # The parts that an earlier release had otherwise.
    lists_judge = Lists
    farms_judge = Farms
    limit_of = staticmethod(maximum.limit_of)

    def __init__(self, job: CheckJob) -> None:
        self._job, self.law = job, Law(job.lists, job.mapping)
        self._lists, self._calculator = self.lists_judge(self.law), Calculator(job.setup)
        self._known: dict[object, Worked] = {}

    def _modelled(self, claim: Claim) -> Judgement:
        scenario = self._job.scenarios.get(claim.scenario)
        if scenario is None:  # the line's problem says why
            return Judgement("undecided", ())
        reference = self.law.housing(self._job.setup.listed[scenario.category].code)
        wording = self._lists.wording(claim.housing_code)
        if doubt := doubt_beside_scenario(self.law, wording, scenario.category):
            return Judgement("undecided", (doubt,), missing=("housing_code",))
        plain = replace(claim, housing_code=" + ".join(wording.codes))
        judgement = judge_modelled(self.law, plain, scenario, self._calculator)
        if not (judgement.advice and reference):
            return judgement
        return replace(
            judgement,
            code=reference.code,
            variant=claim.variant,
            reference=reference.factor_kg,
            highest=self.law.highest(reference),
        )

    def _work(self, claim: Claim) -> Worked:
        modelled = claim.scenario and claim.special_factor is None
        judgement = self._modelled(claim) if modelled else self._lists.judge(claim)
        limit = self.limit_of(self.law, judgement.code, claim, judgement.variant) if judgement.code else None
        return (
            judgement,
            limit,
            maximum.judge(limit, judgement.for_maximum) if limit and judgement.home else None,
        )

    def __call__(self, claim: Claim) -> Worked:
        if claim.scenario or claim.own_techniques or claim.technique_places:
            return self._work(claim)
        key = (
            (claim.housing_code, claim.techniques, claim.feed_measures, claim.description),
            (claim.animals, claim.removals, claim.situation in older_permits.FROM_A_PERMIT),
            (claim.special_factor, claim.special_decision, claim.problem_keys),
            (self.law.era(claim.built), self.law.era(claim.permitted), claim.ippc, claim.variant),
            (claim.organic, claim.bedded_pack, claim.indoor_m2, claim.run_m2, claim.added_places),
            (claim.applied, claim.building_permit, claim.building_permit and claim.built),
            (claim.extended, claim.added_places and claim.added_places == claim.places),
        )
        return self._known.get(key) or self._known.setdefault(key, self._work(claim))


def unread(problem: Text) -> Notice:
    """The reason for a line with a problem, under the code of that problem."""
    return problem.notice().worded(msg("The line cannot be read in full: {problem}", problem=problem))


def _problems(claim: Claim) -> list[Point]:
    keys = (*claim.problem_keys, *[""] * len(claim.problems))
    return [
        Point("undecided", unread(problem), (key,) if key else (), True)
        for problem, key in zip(claim.problems, keys, strict=False)
    ]


def _deciding(points: Sequence[Point]) -> Point:
    """A refusal outweighs a doubt, and a doubt outweighs support. Among equals the first decides."""
    for verdict in ("not_supported", "undecided"):
        for point in points:
            if point.verdict == verdict:
                return point
    return points[0]


def _amounts(
    claim: Claim, judgement: Judgement, source: Point | None
) -> tuple[list[Point], Decimal | None, Decimal | None]:
    """The findings on what a line claims, the factor that it claims, and its figure before August 2015.

    A line that claims such a figure is held against it.
    """
    if not judgement.earlier:
        return *judge_amounts(claim, judgement), None
    if figure := older_permits.claimed_figure(claim, judgement):
        points, claimed = judge_amounts(claim, replace(judgement, factor=figure.factor, dispute=None))
        against = (each for each in points if each.verdict != "supported")
        return [older_permits.supported_then(figure, judgement), *against], claimed, figure.factor
    by_source = source and source.reason.code == "earlier_figure"
    figure = judgement.earlier[-1] if by_source else older_permits.figure_of_its_code(judgement)
    return *judge_amounts(claim, judgement), figure.factor if figure else None


def _line(claim: Claim, judgement: Judgement, finding: Finding | None, source: Point | None) -> Line:
    points, claimed, earlier = _amounts(claim, judgement, source)
    if source and (judgement.factor is not None or source.verdict == "undecided"):
        points.append(source)
    if claim.places is None and "places" not in claim.problem_keys:
        points.append(_NO_PLACES)
    own = judgement.reasons and (judgement.cap != "supported" or judgement.advice)
    if len(points) == 1 and not (own or judgement.dispute or claim.problems or claim.notes):
        verdict, reason, missing, unsure = points[0]
        return Line(
            claim, judgement, verdict, reason, (), claimed, finding, missing, unsure, earlier_factor=earlier
        )
    capped = [Point(judgement.cap, judgement.reasons[0], judgement.missing)] if own else []
    # What could not be read may change anything, so it outweighs even a refusal.
    problems = _problems(claim) if claim.problems else []
    problems += slips_in(claim, judgement) if judgement.advice else []
    deciding = problems[0] if problems else _deciding(capped + points)
    points = problems + points
    reason, others = deciding.reason, [each.reason for each in points if each is not deciding]
    others += [judgement.dispute.why] if judgement.dispute else []
    others += (note.notice() for note in claim.notes)
    outdated = bool(judgement.dispute and judgement.dispute.outdated)
    if deciding.verdict != "undecided":
        return Line(
            claim,
            judgement,
            deciding.verdict,
            reason,
            tuple(others),
            claimed,
            finding,
            (),
            outdated,
            earlier_factor=earlier,
        )
    missing = tuple(key for each in (*capped, *points) for key in each.missing)
    unsure = outdated or judgement.advice or judgement.cap == "undecided"
    unsure |= any(each.unsure_total for each in points)
    if claim.problems and finding and (finding.meets is not None or finding.exemption):
        finding = _UNREAD
    return Line(
        claim,
        judgement,
        "undecided",
        reason,
        tuple(others),
        claimed,
        finding,
        missing,
        unsure,
        earlier_factor=earlier,
    )


def judge_all(job: CheckJob, judge_of: type[Judge] = Judge) -> tuple[list[Line], bool]:
    """A verdict for every claim, and whether lines without a farm's name were taken as one farm."""
    judge = judge_of(job)
    worked = list(map(judge, job.claims))
    members = defaultdict(list)
    for claim, (judgement, _, _) in zip(job.claims, worked, strict=True):
        if claim.group_kg is not None:
            members[claim.group, claim.group_kg].append((claim, judgement))
    sources = {
        group: older_permits.source_as_then(stated, lines) or judge_source(stated, lines)
        for (group, stated), lines in members.items()
    }
    housed = [
        (_line(claim, judgement, finding, sources.get(claim.group)), limit)
        for claim, (judgement, limit, finding) in zip(job.claims, worked, strict=True)
    ]
    for (line, _), file in zip(housed, job.origins, strict=False):
        line.file = file
    whole = not any(
        each.questions or any(one.weight == "doubt" for one in each.remarks) for each in job.readings
    )
    rules = judge.law.rules
    one_farm = judge.farms_judge(rules, whole).revise(housed) if rules else False
    return [line for line, _ in housed], one_farm

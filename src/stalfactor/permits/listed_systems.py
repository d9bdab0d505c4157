"""Judging a line by the legal lists."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from stalfactor.law.codes import normalise
from stalfactor.law.combinations import Combination, combine
from stalfactor.law.descriptions import doubts_beside
from stalfactor.law.listed_factors import Computation, compute, other_readings
from stalfactor.law.lookup import Law
from stalfactor.law.successors import Amendments, allowed_today, of_its_time
from stalfactor.law.written_codes import Wording, read_codes
from stalfactor.messages import Notice, msg, notice
from stalfactor.permits import older_permits
from stalfactor.permits.judgement import Dispute, Judgement, Point, worst
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.legal_list import Housing, Technique

_RAV_CODE = re.compile(r"[A-L]\d+\.[\d.]+|PAS\d.*")
_ORDER = {"not_supported": 0, "undecided": 1, "supported": 2}


def _first_year(entry: Housing | Technique) -> int:
    """The year in a system's number, before which no house had it."""
    return min((int(year) for year in re.findall(r"\b(\d{4})\.", " ".join(entry.systems))), default=0)


def _deadline(entry: Housing | Technique, claim: Claim) -> Iterator[Point]:
    """The permit date decides. Without one, a house built with the system in time is taken to meet it."""
    before, permitted, built = entry.permitted_before, claim.permitted, claim.built
    if before is None:
        return
    rule = msg("{code} holds only if permitted before {date}", code=entry.code, date=before)
    if permitted and permitted[0] >= before:
        yield Point("not_supported", notice("permit_too_late", "{rule}, and the permit is later.", rule=rule))
        return
    if permitted and permitted[1] < before:
        yield Point("supported", notice("permit_in_time", "{rule}, which is met.", rule=rule))
    elif not permitted and built and built[1] < before and built[1].year >= _first_year(entry):
        reason = notice(
            "built_in_time",
            "{rule}. The house is older; if the system came later, give the permit date.",
            rule=rule,
        )
        yield Point("supported", reason)
    else:
        yield Point(
            "undecided",
            notice("permit_date_missing", "{rule}; give the exact permit date.", rule=rule),
            ("permitted",),
        )
        return
    if isinstance(entry, Housing) and entry.unchanged:
        yield Point(
            "supported",
            notice(
                "unchanged_house_assumed",
                "The house must not have been replaced or extended since; that is not assessed.",
            ),
        )


def standing_conditions(found: Combination, housing: Housing) -> Iterator[Point]:
    """The notes of the entries, and the doubt about two measures of one kind."""
    noted = defaultdict(list)
    for entry in (housing, *found.techniques, *found.feeds):
        if entry.note:
            noted[entry.note.en].append(entry)
    for entries in noted.values():
        codes = ", ".join(entry.code for entry in entries)
        yield Point(
            "supported",
            notice(
                "condition_not_assessed",
                "Condition of {code}, not assessed: {note}",
                code=codes,
                note=entries[0].note,
            ),
        )
    kinds = [feed.measure.split("+")[0] for feed in found.feeds]
    if len(kinds) == 2 and kinds[0] and kinds[0] == kinds[1]:
        yield Point(
            "undecided",
            notice(
                "feed_measures_alike",
                "The two feed measures are of one kind, and the list does not say that they add up.",
            ),
        )


def _unknown(law: Law, wording: Wording, found: Combination) -> Iterator[Point]:
    """What no list holds. Of a Rav code it also says that our copy may lack it."""
    rav = next((home for home in law.lists if home.family == "rav"), None)
    lacking = any(
        _RAV_CODE.fullmatch(normalise(code)) and not law.entries(code) and not law.under(code)
        for code in wording.codes
    )
    later = (
        msg("It may be a later or an earlier code: our copy of the Rav is of {date}.", date=rav.date)
        if rav and lacking
        else ""
    )
    missing = ("techniques",) if found.housing else ("housing_code",)
    for number, reason in enumerate(found.unknown):
        yield Point("undecided", reason.then("" if number else later), missing)


def _without_successor(law: Law, housing: Housing, claim: Claim) -> Iterator[Point]:
    home, match = law.home(housing.code), law.match(housing.code)
    if home.family == "rav" and not (match and match.new_housing) and not of_its_time(home, claim.permitted):
        reason = notice(
            "no_known_successor",
            "No successor of {code} is known, so an amendment after {date} would go unseen.",
            code=housing.code,
            date=home.date,
        )
        yield Point("supported", reason)


def _allowed_today(law: Law, housing: Housing, found: Combination, claim: Claim) -> Iterator[Point]:
    """A technique that our Rav does not allow on a system may have been allowed on it since."""
    home = law.home(housing.code)
    for code in found.misplaced if not of_its_time(home, claim.permitted) else ():
        if today := allowed_today(law, housing, code):
            reason = notice(
                "combination_allowed_today",
                "Our copy of the Rav is of {date}. Today the Omgevingsregeling allows {codes}; for a later "
                "permit, check whether the Rav did too.",
                date=home.date,
                codes=today,
            )
            yield Point("supported", reason)


def special_finding(claim: Claim) -> Point:
    """A special factor holds only by a decision."""
    if claim.special_decision:
        reason = notice(
            "special_factor_used",
            "The factor {factor} takes the place of a listed one, by the decision '{decision}', which is not "
            "assessed (Omgevingsregeling art. 4.6(3); Bal art. 4.824).",
            factor=claim.special_factor,
            decision=claim.special_decision[:200],
        )
        return Point("supported", reason)
    reason = notice(
        "special_decision_missing",
        "The special factor {factor} holds only by a decision; name the decision that set it.",
        factor=claim.special_factor,
    )
    return Point("undecided", reason, ("special_decision",))


def _partly_served(found: Combination, claim: Claim) -> Iterator[Point]:
    """AERIUS can give a technique its own number of animals. A reduction is listed for all of a line."""
    reducing = {normalise(each.code) for each in found.techniques if each.reduction_pct}
    for code, count in claim.technique_places:
        if normalise(code) in reducing and claim.places and count < claim.places:
            reason = notice(
                "technique_for_some_places",
                "{code} serves {count} of the {places} places. Give each part its own line.",
                code=code,
                count=count,
                places=claim.places,
            )
            yield Point("undecided", reason, ("techniques",))


def _judgement(points: list[Point], steps: list[Notice], base: Judgement) -> Judgement:
    """What stands against a line comes first, then the steps, then the conditions."""
    points = sorted(points, key=lambda point: _ORDER[point.verdict])
    against = [point.reason for point in points if point.verdict != "supported"]
    cap = worst(*(point.verdict for point in points))
    return replace(
        base,
        cap=cap,
        reasons=(*against, *steps, *(point.reason for point in points[len(against) :])),
        missing=tuple(key for point in points for key in point.missing) if cap == "undecided" else (),
    )


def _two_readings(law: Law, housing: Housing, found: Combination, result: Computation) -> Dispute | None:
    readings, cause = other_readings(law, housing, found), msg("how Omgevingsregeling art. 4.6(2) is read")
    if readings and len(found.techniques) == 1:
        why = notice(
            "scrubber_floor_without_removal",
            "{code} removes no ammonia. Art. 4.6(2) gives {factor} with the floor for any scrubber (part b), "
            "or {low} if that floor is meant only for scrubbers that do (part a).",
            code=found.techniques[0].code,
            factor=result.factor,
            low=readings[0],
        )
        return Dispute(readings[:1], cause, why)
    return readings and Dispute(
        readings,
        cause,
        notice(
            "scrubber_floor_readings",
            "The readings of art. 4.6(2) give {low} without the floor "
            "(part c), {factor} as AERIUS computes, or {high} without the other technique (part b).",
            low=readings[0],
            factor=result.factor,
            high=readings[1],
        ),
    )


def doubt_beside_scenario(law: Law, wording: Wording, animals: str) -> Notice | None:
    """What is wrong with the code of a line that names a scenario. The model is for unlisted systems only."""
    if wording.doubts or len(wording.codes) != 1:
        return next(iter(wording.doubts), None)
    code = wording.codes[0]
    housing, category = law.housing(code), law.category_above(code)
    if category and animals not in category.animals:
        return notice(
            "scenario_for_other_animals", "The scenario is for other animals than {code}.", code=code
        )
    if housing and law.reference(housing) is not housing:
        return notice(
            "listed_code_with_scenario",
            "{code} is listed at {factor}, and the model judges only unlisted systems. Give the code or the "
            "scenario, not both.",
            code=housing.code,
            factor=housing.factor_kg,
        )
    return None


class Lists:
    """Judges lines by some lists."""

    def __init__(self, law: Law) -> None:
        self.law, self._amendments = law, Amendments(law)

    def wording(self, *cells: str) -> Wording:
        """The codes in some cells."""
        return read_codes(self.law, *cells)

    def computed(
        self, housing: Housing, found: Combination, shares: Mapping[str, Decimal]
    ) -> tuple[Computation, Dispute | None]:
        """The factor of a combination, and any other that the law can be read to give."""
        result = compute(self.law, housing, found, shares)
        return result, _two_readings(self.law, housing, found, result)

    def special(self, claim: Claim, housing: Housing) -> Point:
        """A special factor is for a system that is not listed, or is listed higher (art. 4.6(3))."""
        is_listed = self.law.reference(housing) is not housing and self.law.home(housing.code).family != "rav"
        if not (is_listed and claim.special_factor and claim.special_factor > housing.factor_kg):
            return special_finding(claim)
        reason = notice(
            "special_factor_above_listed",
            "The special factor {factor} is above the {listed} at which {code} is listed, and then the "
            "listed one holds (Omgevingsregeling art. 4.6(3)). Leave it out, or check the code.",
            factor=claim.special_factor,
            listed=housing.factor_kg,
            code=housing.code,
        )
        return Point("undecided", reason, ("special_factor",))

    def _amended(
        self,
        housing: Housing,
        codes: list[str],
        shares: Mapping[str, Decimal],
        result: Computation,
        claim: Claim,
    ) -> tuple[Dispute, Computation] | None:
        """What the line comes to with today's factors, if that is something else than our Rav gives."""
        law, home, successors = self.law, self.law.home(housing.code), self._amendments.successors
        reference = law.reference(housing)
        changed = next((each for each in (housing, reference) if each and each.code in successors), None)
        if changed is None or of_its_time(home, claim.permitted):
            return None
        found = combine(self._amendments.law, codes)
        assert found.housing
        later = compute(self._amendments.law, found.housing, found, shares)
        if later.factor == result.factor:
            return None
        why = notice(
            "successor_has_other_factor",
            "Our copy of the Rav is of {date}, and gives {factor}. The successor of {code}, {successor}, has "
            "{listed} today, which gives {later}. Check which held for this permit, or use the new code.",
            date=home.date,
            factor=result.factor,
            code=changed.code,
            successor=successors[changed.code].codes,
            listed=successors[changed.code].factor_kg,
            later=later.factor,
        )
        cause = msg(
            "whether {code} still had its factor of {year}, or already that of its successor {successor}",
            code=changed.code,
            year=str(home.date.year),
            successor=successors[changed.code].codes,
        )
        missing = ("housing_code",) if claim.permitted else ("permitted",)
        return Dispute((later.factor,), cause, why, missing, outdated=True), later

    def _stand_in(self, claim: Claim, wording: Wording) -> list[str]:
        """With a special factor, an unlisted system is combined as the reference housing of its category."""
        category = self.law.category_above(wording.codes[0]) if wording.codes else None
        if claim.special_factor is None or not category or self.law.housing(wording.codes[0]):
            return wording.codes
        return [category.reference or wording.codes[0], *wording.codes[1:]]

    def _without_housing(self, claim: Claim, wording: Wording, found: Combination) -> Judgement:
        """A line whose housing is unclear, unknown or the applicant's own."""
        above = {each.code for each in map(self.law.category_above, wording.codes[:1]) if each}
        base = Judgement("undecided", (), code="" if wording.doubts else next(iter(above), ""))
        points = [Point("undecided", doubt, ("housing_code",)) for doubt in wording.doubts]
        points += _unknown(self.law, wording, found)
        if not points and claim.special_factor is not None and not claim.own_techniques:
            return _judgement([special_finding(claim)], [], replace(base, factor=claim.special_factor))
        if not points and claim.description:
            reason = notice(
                "own_system",
                "'{description}' is the applicant's own system. It needs a decision on its factor, "
                "measurements, or a scenario for the model.",
                description=claim.description,
            )
            points = [Point("undecided", reason, ("housing_code", "special_factor", "special_decision"))]
        if not points and "housing_code" in claim.problem_keys:  # the line's problem says why
            return base
        absent = Point(
            "undecided", notice("housing_code_missing", "The housing code is missing."), ("housing_code",)
        )
        return _judgement(points or [absent], wording.notes, base)

    def judge(self, claim: Claim) -> Judgement:
        """The factor that the law gives for a line, and what stands against using it."""
        law = self.law
        wording = self.wording(claim.housing_code, claim.techniques, claim.feed_measures)
        if claim.animals or claim.removals:
            wording.doubts += doubts_beside(law, wording.codes, claim.animals, claim.removals)
        codes = self._stand_in(claim, wording)
        found = combine(law, codes) if codes else Combination()
        if wording.doubts or (housing := found.housing) is None:
            return self._without_housing(claim, wording, found)
        special, is_permit = claim.special_factor, claim.situation in older_permits.FROM_A_PERMIT
        if wording.earlier and not is_permit and special is None:
            outdated = list(older_permits.not_for_requests(law, wording))
            return _judgement(outdated, wording.notes, Judgement("undecided", (), code=housing.code))
        wording.notes += older_permits.successions(wording)
        points = [Point("not_supported", reason) for reason in found.forbidden]
        points += _unknown(law, wording, found)
        for own in claim.own_techniques:
            reason = notice(
                "own_technique",
                "'{description}' is the applicant's own technique, which no list holds. It needs "
                "measurements.",
                description=own.description,
            )
            points.append(Point("undecided", reason))
        points += _deadline(housing, claim) if special is None else [self.special(claim, housing)]
        points += (point for technique in found.techniques for point in _deadline(technique, claim))
        points += standing_conditions(found, housing)
        points += _without_successor(law, housing, claim)
        points += _allowed_today(law, housing, found, claim)
        points += (partial := list(_partly_served(found, claim)))
        reference = law.reference(housing)
        grazes = any(each.measure == "grazing" for each in found.feeds) or any(
            law.rules and each.code in law.rules.grazing for each in found.techniques
        )
        old = wording.earlier.get(housing.code)
        base = Judgement(
            "supported",
            (),
            home=law.home(housing.code),
            code=housing.code,
            variant="grazing" if grazes else claim.variant or (old.variant if old else ""),
            reference=reference.factor_kg if reference else None,
            highest=max(law.highest(housing), special or Decimal(0)),
            described=wording.described,
        )
        refused = any(each.verdict == "not_supported" for each in points)
        if found.unknown or claim.own_techniques or partial or refused:
            return _judgement(points, wording.notes, base)
        shares = {
            normalise(code): count / claim.places for code, count in claim.technique_places if claim.places
        }
        used = housing if special is None else housing.changed(factor_kg=special)
        result, dispute = self.computed(used, found, shares)
        others = dispute.factors if dispute else ()
        if special is None and (amended := self._amended(housing, codes, shares, result, claim)):
            dispute, others = amended[0], (amended[1].for_maximum,)
        base = replace(
            base,
            factor=result.factor,
            without_feed=result.without_feed,
            for_maximum=(result.for_maximum, *others) if special is None or claim.special_decision else (),
            dispute=dispute,
            earlier=older_permits.earlier_figures(law, wording, housing, found)
            if is_permit and special is None
            else (),
        )
        return _judgement(points, [*wording.notes, *result.steps[0 if special is None else 1 :]], base)

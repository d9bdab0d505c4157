"""Judging a claim for an unlisted system by the model. This is advice, not law."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

import numpy as np

from stalfactor.errors import InputError
from stalfactor.factors import measures
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.modelled import compared, modelled
from stalfactor.law.codes import split
from stalfactor.law.lookup import Law
from stalfactor.messages import Message, msg
from stalfactor.permits.judgement import Judgement, Verdict
from stalfactor.pig.batch import by_phase
from stalfactor.rounding import to_significant
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.jobs import Row
from stalfactor.schemas.law import FeedMeasure, Housing, Technique
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import PERCENT

_SLACK = 1e-9


def _mean(house: Scenario, key: str) -> float:
    return float(np.mean(by_phase(house.diet, key, house.round.days)))


def _feed_left(law: Law, house: Scenario, kind: str, dose: float) -> float | None:
    """What the highest listed level up to a dose leaves of the emission."""
    category = law.category_of(house.category, "rav")
    levels = [
        entry.total_pct
        for _, entry in law.everything()
        if isinstance(entry, FeedMeasure)
        and category
        and entry.category == category.code
        and entry.measure == kind
        and float(entry.level or 0) <= dose + _SLACK
    ]
    return 1 - float(max(levels)) / PERCENT if levels else None


def _sloped_row(law: Law, house: Scenario) -> Housing | None:
    """The lowest listed system with sloped walls that the house qualifies for."""
    sloped = [
        channel for channel in house.channel if channel.kind == "manure" and min(channel.wall_angles_deg) < 90
    ]
    if not sloped:
        return None
    surface = sum(channel.drain_at_surface_m2 or channel.length_m * channel.width_m for channel in sloped)
    metal = all(floor.material != "concrete" for floor in house.floor if floor.kind == "slatted")
    kinds, category = (
        ("sloped_pit_walls", *["sloped_pit_walls+metal_slats"] * metal),
        law.category_of(house.category),
    )
    rows = [
        entry
        for _, entry in law.everything()
        if isinstance(entry, Housing)
        and category
        and entry.category == category.code
        and entry.measure in kinds
        and surface <= float(entry.level or surface) + _SLACK
    ]
    return min(rows, key=lambda row: row.factor_kg, default=None)


def legal_reduction_pct(
    law: Law, scenario: Scenario, house: Scenario, reference: Scenario, calculator: Calculator
) -> float | None:
    """The reduction when each measure that the law lists gets its listed value, and the rest the model's."""
    listed, rest = [], house
    protein = _feed_left(
        law, house, "low_protein", _mean(reference, "crude_protein_g_kg") - _mean(house, "crude_protein_g_kg")
    )
    if feeds := [
        left
        for left in (protein, _feed_left(law, house, "acidifying_feed", _mean(house, "benzoic_acid_g_kg")))
        if left
    ]:
        listed += feeds
        rest = rest.changed(
            diet=reference.diet, measured=rest.measured.changed(urine_ph_drop=None, slurry_ph_drop=None)
        )
    if row := _sloped_row(law, house):
        listed.append(float(row.factor_kg / calculator.setup.listed[house.category].factor_kg))
        rest = rest.changed(
            channel=reference.channel, floor=reference.floor if "metal" in row.measure else rest.floor
        )
    scrubber = scrubber_among(scenario.measure)
    if not listed and not scrubber:
        return None
    left = float(np.prod(listed)) * calculator.emission(rest) / calculator.emission(reference)
    if scrubber:
        best = max(
            (
                float(entry.reduction_pct)
                for _, entry in law.everything()
                if isinstance(entry, Technique) and entry.scrubber
            ),
            default=0.0,
        )
        left = max(left, calculator.setup.listed[house.category].floor_share) * (
            1 - min(scrubber.removal_pct, best) / PERCENT
        )
    return PERCENT * (1 - left)


def _claimed_pct(claim: Claim, listed_kg: Decimal) -> float | None:
    """The largest reduction that the line claims, in whichever column."""
    factors = [
        claim.claimed_factor,
        claim.claimed_kg / claim.places if claim.claimed_kg is not None and claim.places else None,
    ]
    stated = [
        claim.claimed_reduction_pct,
        *(100 * (1 - factor / listed_kg) for factor in factors if factor is not None),
    ]
    return max((float(value) for value in stated if value is not None), default=None)


def _weigh(
    claimed: float, low: float, high: float, legal: float | None, lower_bound: bool
) -> Iterator[tuple[Verdict, Message]]:
    """The findings, the deciding one first."""
    settle = msg("A case-control campaign in two houses, by the measuring protocol, would settle it.")
    if lower_bound:
        yield (
            "undecided",
            msg(
                "The claim rests on acidifying feed without measured pH, for which the model gives only a "
                "lower bound. Measuring the pH of urine and slurry against a control would settle it."
            ),
        )
    elif claimed > high + _SLACK:
        yield (
            "not_supported",
            msg("The claimed {claimed:.1f}% is above the upper end of the interval.", claimed=claimed),
        )
    elif claimed > low + _SLACK:
        yield (
            "undecided",
            msg(
                "The claimed {claimed:.1f}% lies inside the interval. {settle}",
                claimed=claimed,
                settle=settle,
            ),
        )
    if legal is not None and claimed > legal + _SLACK:
        yield (
            "undecided",
            msg(
                "The claimed {claimed:.1f}% is above the {legal:.1f}% that follows from the listed values "
                "for the same measures. {settle}",
                claimed=claimed,
                legal=legal,
                settle=settle,
            ),
        )


def _advise(law: Law, claim: Claim, scenario: Scenario, calculator: Calculator) -> Judgement:
    listed, row = calculator.setup.listed[scenario.category], Row(id="claim", scenario=scenario)
    base = law.housing(claim.housing_code)
    if base and scenario.category not in law.category(base).animals:
        return Judgement(
            "undecided", (msg("The scenario is for other animals than {code}.", code=base.code),)
        )
    if split(claim.techniques) or split(claim.feed_measures) or len(split(claim.housing_code)) > 1:
        return Judgement(
            "undecided",
            (msg("With a scenario, put the techniques and feed measures in the scenario, not in the line."),),
        )
    result, houses = modelled(row, scenario, calculator), compared(row, scenario, calculator)
    anchored, level = result.anchored or 0.0, float(listed.factor_kg)
    judgement = Judgement(
        "undecided",
        (
            msg(
                "Advice from a model, not a listed factor: {listed} ({code}) × the model's ratio to the "
                "reference housing gives {factor:.3g}.",
                listed=listed.factor_kg,
                code=listed.code,
                factor=anchored,
            ),
            *result.warnings,
        ),
        factor=to_significant(anchored, 4),
        home=law.home(listed.code),
        advice=True,
    )
    claimed = _claimed_pct(claim, listed.factor_kg)
    if claimed is None or not result.interval:
        return replace(
            judgement,
            reasons=(
                *judgement.reasons,
                msg("A verdict needs a claimed factor or reduction, and draws for the interval."),
            ),
        )
    high, low = (PERCENT * (1 - value / level) for value in result.interval["anchored_factor"])
    legal = legal_reduction_pct(law, scenario, houses["E_with"], houses["E_reference"], calculator)
    findings = list(_weigh(claimed, low, high, legal, measures.is_lower_bound(houses["E_with"])))
    findings = findings or [
        (
            "supported",
            msg("The claimed {claimed:.1f}% is within the lower end of the interval.", claimed=claimed),
        )
    ]
    span = msg(
        "The model gives a reduction of {reduction:.1f}%, with a 95% interval of {low:.1f}% to {high:.1f}%.",
        reduction=PERCENT * (1 - anchored / level),
        low=low,
        high=high,
    )
    return replace(
        judgement,
        cap=findings[0][0],
        reasons=(judgement.reasons[0], span, *(reason for _, reason in findings), *judgement.reasons[1:]),
    )


def judge_modelled(law: Law, claim: Claim, scenario: Scenario, calculator: Calculator) -> Judgement:
    """Hold a claimed reduction against the interval of the model's reduction from the reference housing."""
    try:
        return _advise(law, claim, scenario, calculator)
    except InputError as error:
        return Judgement(
            "undecided",
            (msg("The model cannot run {scenario}: {problem}", scenario=claim.scenario, problem=str(error)),),
        )

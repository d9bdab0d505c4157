"""Judging a claim for an unlisted system by the model. This is advice, not law."""

from collections.abc import Iterator
from decimal import Decimal

from stalfactor.errors import InputError
from stalfactor.factors import built_in_measures, design_steps, field_warnings, own_findings
from stalfactor.factors.by_pig_model import compared, modelled
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.weighed import Weighed
from stalfactor.factors.weights import reduction_pct
from stalfactor.law.codes import split
from stalfactor.law.lookup import Law
from stalfactor.messages import Notice, msg, notice
from stalfactor.permits import applicant_trials
from stalfactor.permits.judgement import Judgement, Verdict
from stalfactor.permits.listed_measures import legal_reduction_pct
from stalfactor.plausible.unlikely_inputs import unlikely_inputs
from stalfactor.rounding import to_significant
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.job import Row
from stalfactor.schemas.legal_list import Listed
from stalfactor.schemas.measures.measure import STEPS
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import PERCENT

_SLACK = 1e-9


def claimed_pct(claim: Claim, listed_kg: Decimal) -> float | None:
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


def _finding(
    claimed: float, low: float, high: float, legal: float | None, weighed: Weighed | None
) -> tuple[Verdict, Notice]:
    """The verdict on a claimed reduction, and the reason that decides it."""
    values = {"claimed": claimed, "low": low, "high": high}
    settle = msg("A case-control campaign in two houses, by the measuring protocol, would settle it.")
    if claimed > _SLACK and weighed and not (weighed.steps or weighed.scrubber or weighed.own_trials):
        return "not_supported", notice(
            "design_is_reference",
            "The design is that of the reference housing, so it earns none of the claimed {claimed:.1f}%.",
            claimed=claimed,
        )
    indicative = weighed and weighed.indicative_factor
    if weighed and indicative and high + _SLACK < claimed <= weighed.reduction_pct(indicative) + _SLACK:
        return "undecided", notice(
            "claim_on_untried_step",
            "The claimed {claimed:.1f}% rests on a step that no trial weighs. Without it the 95% interval is "
            "{low:.1f}% to {high:.1f}%. {settle}",
            **values,
            settle=settle,
        )
    if claimed > high + _SLACK:
        return "not_supported", notice(
            "claim_above_interval",
            "The claimed reduction of {claimed:.1f}% is above the 95% interval of {low:.1f}% to {high:.1f}%.",
            **values,
        )
    if claimed > low + _SLACK:
        return "undecided", notice(
            "claim_inside_interval",
            "The claimed reduction of {claimed:.1f}% lies inside the 95% interval of {low:.1f}% to "
            "{high:.1f}%. {settle}",
            **values,
            settle=settle,
        )
    if legal is not None and claimed > legal + _SLACK:
        return "undecided", notice(
            "claim_above_listed_measures",
            "The claimed {claimed:.1f}% is above the {legal:.1f}% that follows from the listed values "
            "for the same measures. {settle}",
            claimed=claimed,
            legal=legal,
            settle=settle,
        )
    if weighed and weighed.doubts and claimed > _SLACK:
        return "undecided", weighed.doubts[0]
    if weighed and claimed > _SLACK and (against := applicant_trials.contradiction(weighed)):
        return "undecided", against
    if weighed and claimed > (tried := weighed.reduction_pct(weighed.high_within_reach)) + _SLACK:
        return "undecided", notice(
            "claim_beyond_trials",
            "The claimed {claimed:.1f}% rests on a design far beyond the trials; within their reach "
            "{tried:.1f}% is supported. {settle}",
            claimed=claimed,
            tried=tried,
            settle=settle,
        )
    return "supported", notice(
        "claim_below_interval",
        "The claimed reduction of {claimed:.1f}% is no more than the lower end of the 95% interval of "
        "{low:.1f}% to {high:.1f}%.",
        **values,
    )


def factor_of(scenario: Scenario, calculator: Calculator) -> Factor:
    """The factor of a system. Its circumstances earn nothing, whichever model the officer chose."""
    own_findings.require_weighing(scenario, calculator)
    row = Row(id="claim", scenario=scenario)
    if calculator.model.weighs:
        result = modelled(row, scenario, calculator, with_draws=False)
        assert result.weighed
        # What is wrong with the applicant's own circumstances has no bearing on the verdict.
        result.warnings = [
            *field_warnings.of_weighing(result.weighed),
            *built_in_measures.warnings(scenario, result.model.coefficients),
            *(
                each
                for step in result.weighed.steps[-1:]
                for each in field_warnings.of_house(step.after, step.run)
            ),
        ]
        return result
    houses = compared(row, scenario, calculator)
    house, reference = houses["E_with"], houses["E_reference"]
    scrubbers = [measure for measure in scenario.measure if measure.evidence is None]
    placed = design_steps.placed(house, reference).changed(measure=scrubbers)
    result = modelled(row.changed(scenario=placed), placed, calculator)
    if aside := design_steps.set_aside(scenario, house, reference, reference):
        result.warnings.append(field_warnings.set_aside(aside))
    return result


def _arithmetic(result: Factor, listed: Listed) -> Iterator[Notice]:
    if not (weighed := result.weighed):
        yield notice(
            "model_advice",
            "Advice from a model, not a listed factor: {listed} ({code}) × the model's ratio to the "
            "reference housing gives {factor:.3g}.",
            listed=listed.factor_kg,
            code=listed.code,
            factor=result.best,
        )
        yield notice(
            "advice_not_weighed",
            "No trials weigh this parameter set, and its intervals are narrower than trials bear out.",
        )
        return
    values = {"listed": listed.factor_kg, "code": listed.code, "factor": weighed.factor}
    if weighed.stands_alone:
        yield notice(
            "model_advice",
            "Advice, not a listed factor: the reduction that the system's own trials found, applied to the "
            "reference housing ({code}, {listed}), gives {factor:.3g}.",
            **values,
        )
    else:
        yield notice(
            "model_advice",
            "Advice from a model, not a listed factor: the design in the reference housing ({code}, "
            "{listed}), weighed by trials, gives {factor:.3g}.",
            **values,
        )
    for step in () if weighed.stands_alone else weighed.steps:
        yield notice(
            "step_weighed",
            "For {step} the model gives {model:.1f}%, and with a weight of {weight:.3f} that is "
            "{weighed:.1f}%.",
            step=STEPS[step.kind],
            model=reduction_pct(step.x),
            weight=step.w,
            weighed=step.reduction_pct,
        )
    if weighed.combined:
        yield from (*weighed.combined.described, weighed.combined.share_in_words)
    for figure in (*(each for step in weighed.steps for each in step.findings), *weighed.in_the_field):
        yield notice(
            "advice_field_finding",
            "In the field: {finding} ({cited}).",
            finding=figure.finding,
            cited=figure.source,
        )


def _held_against(law: Law, claimed: float, result: Factor, calculator: Calculator) -> tuple[Verdict, Notice]:
    """The verdict by the interval. An own trial gives support only if its measurements were checked."""
    scenario, weighed, interval = result.row.scenario, result.weighed, result.recommended_interval
    assert scenario
    assert interval
    listed_kg = float(calculator.setup.listed[scenario.category].factor_kg)
    high, low = (PERCENT * (1 - value / listed_kg) for value in interval)
    reference = result.houses["E_reference"]
    house = design_steps.placed(result.houses["E_with"], reference)
    if not (weighed and weighed.own_trials):
        return _finding(
            claimed, low, high, legal_reduction_pct(law, scenario, house, reference, calculator), weighed
        )
    found = _finding(claimed, low, high, None, weighed)  # measurements outweigh the listed values
    if found[0] != "supported" or claimed <= _SLACK or all(each.is_checked for each in weighed.own_trials):
        return found
    rest = factor_of(applicant_trials.with_checked_only(scenario, weighed), calculator)
    if rest.recommends and _held_against(law, claimed, rest, calculator)[0] == "supported":
        return found
    return "undecided", applicant_trials.NEEDS_MEASUREMENTS


def line_mismatch(law: Law, claim: Claim, scenario: Scenario) -> Judgement | None:
    """No verdict, if the codes of a line do not go with its scenario. Release 1.0.0's rules ask this too."""
    base = law.housing(claim.housing_code)
    if base and scenario.category not in law.category(base).animals:
        return Judgement(
            "undecided",
            (
                notice(
                    "scenario_for_other_animals",
                    "The scenario is for other animals than {code}.",
                    code=base.code,
                ),
            ),
        )
    if split(claim.techniques) or split(claim.feed_measures) or len(split(claim.housing_code)) > 1:
        return Judgement(
            "undecided",
            (
                notice(
                    "codes_beside_scenario",
                    "With a scenario, put the techniques and feed measures in the scenario, not in the line.",
                ),
            ),
        )
    return None


def _advise(law: Law, claim: Claim, scenario: Scenario, calculator: Calculator) -> Judgement:
    listed = calculator.setup.listed[scenario.category]
    if mismatch := line_mismatch(law, claim, scenario):
        return mismatch
    result = factor_of(scenario, calculator)
    slips = unlikely_inputs(scenario, calculator.setup, conversion=not calculator.model.solves_water)
    if not result.recommends:
        return Judgement("undecided", (*result.warnings, *slips))
    claimed, interval = claimed_pct(claim, listed.factor_kg), result.recommended_interval
    verdict: Verdict = "undecided"
    if claimed is None:
        reason = notice("nothing_claimed", "No factor or amount is claimed, so there is nothing to compare.")
    elif interval is None:
        reason = notice("advice_needs_draws", "This parameter set needs draws for its interval.")
    elif result.basis == "lower_bound":
        reason = notice(
            "claim_on_unmeasured_ph",
            "The claim rests on acidifying feed without measured pH, for which the model gives only a "
            "lower bound. Measuring the pH of urine and slurry against a control would settle it.",
        )
    else:
        verdict, reason = _held_against(law, claimed, result, calculator)
    return Judgement(
        verdict,
        tuple(dict.fromkeys((reason, *_arithmetic(result, listed), *result.warnings, *slips))),
        factor=to_significant(result.best, 4),
        home=law.home(listed.code),
        advice=True,
    )


def judge_modelled(law: Law, claim: Claim, scenario: Scenario, calculator: Calculator) -> Judgement:
    """Hold a claimed reduction against the interval of the reduction that the system's design earns."""
    try:
        return _advise(law, claim, scenario, calculator)
    except InputError as error:
        return Judgement(
            "undecided",
            (
                notice(
                    "scenario_cannot_run",
                    "The model cannot run {scenario}: {problem}",
                    scenario=claim.scenario,
                    problem=str(error),
                ),
            ),
        )

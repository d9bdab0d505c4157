"""An unlisted system as release 1.0.0 judged it: by the anchored factor, circumstances included."""

from collections.abc import Iterator
from dataclasses import replace

from stalfactor.errors import InputError
from stalfactor.factors import built_in_measures
from stalfactor.factors.by_pig_model import compared, modelled
from stalfactor.factors.calculator import Calculator
from stalfactor.law.lookup import Law
from stalfactor.messages import Notice, msg, notice
from stalfactor.permits.judgement import Judgement, Verdict
from stalfactor.permits.listed_measures import legal_reduction_pct
from stalfactor.permits.unlisted_systems import claimed_pct, line_mismatch
from stalfactor.rounding import to_significant
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.job import Row
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import PERCENT

_SLACK = 1e-9


def _weigh(
    claimed: float, low: float, high: float, legal: float | None, lower_bound: bool
) -> Iterator[tuple[Verdict, Notice]]:
    """The findings, the deciding one first."""
    settle = msg("A case-control campaign in two houses, by the measuring protocol, would settle it.")
    if lower_bound:
        yield (
            "undecided",
            notice(
                "claim_on_unmeasured_ph",
                "The claim rests on acidifying feed without measured pH, for which the model gives only a "
                "lower bound. Measuring the pH of urine and slurry against a control would settle it.",
            ),
        )
    elif claimed > high + _SLACK:
        yield (
            "not_supported",
            notice(
                "claim_above_interval",
                "The claimed {claimed:.1f}% is above the upper end of the interval.",
                claimed=claimed,
            ),
        )
    elif claimed > low + _SLACK:
        yield (
            "undecided",
            notice(
                "claim_inside_interval",
                "The claimed {claimed:.1f}% lies inside the interval. {settle}",
                claimed=claimed,
                settle=settle,
            ),
        )
    if legal is not None and claimed > legal + _SLACK:
        yield (
            "undecided",
            notice(
                "claim_above_listed_measures",
                "The claimed {claimed:.1f}% is above the {legal:.1f}% that follows from the listed values "
                "for the same measures. {settle}",
                claimed=claimed,
                legal=legal,
                settle=settle,
            ),
        )


def _advise(law: Law, claim: Claim, scenario: Scenario, calculator: Calculator) -> Judgement:
    listed, row = calculator.setup.listed[scenario.category], Row(id="claim", scenario=scenario)
    if mismatch := line_mismatch(law, claim, scenario):
        return mismatch
    result, houses = modelled(row, scenario, calculator), compared(row, scenario, calculator)
    anchored, level = result.anchored or 0.0, float(listed.factor_kg)
    judgement = Judgement(
        "undecided",
        (
            notice(
                "model_advice",
                "Advice from a model, not a listed factor: {listed} ({code}) × the model's ratio to the "
                "reference housing gives {factor:.3g}.",
                listed=listed.factor_kg,
                code=listed.code,
                factor=anchored,
            ),
            *result.warnings,
            *result.notes,
        ),
        factor=to_significant(anchored, 4),
        home=law.home(listed.code),
        advice=True,
    )
    claimed = claimed_pct(claim, listed.factor_kg)
    if claimed is None or not result.interval:
        return replace(
            judgement,
            reasons=(
                *judgement.reasons,
                notice(
                    "advice_needs_claim",
                    "A verdict needs a claimed factor or reduction, and draws for the interval.",
                ),
            ),
        )
    high, low = (PERCENT * (1 - value / level) for value in result.interval["anchored_factor"])
    legal = legal_reduction_pct(law, scenario, houses["E_with"], houses["E_reference"], calculator)
    findings = list(_weigh(claimed, low, high, legal, built_in_measures.is_lower_bound(houses["E_with"])))
    findings = findings or [
        (
            "supported",
            notice(
                "claim_below_interval",
                "The claimed {claimed:.1f}% is within the lower end of the interval.",
                claimed=claimed,
            ),
        )
    ]
    span = notice(
        "modelled_reduction",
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
            (
                notice(
                    "scenario_cannot_run",
                    "The model cannot run {scenario}: {problem}",
                    scenario=claim.scenario,
                    problem=str(error),
                ),
            ),
        )

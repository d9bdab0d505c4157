"""From the own trials of a scenario to what each found, and what a reader must know about them."""

from collections.abc import Iterator
from dataclasses import replace

from stalfactor.campaigns import protocol
from stalfactor.campaigns.systems import analyse
from stalfactor.errors import InputError, located
from stalfactor.factors.by_measurement import only_system, trace_of
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.own_trials import OwnFinding
from stalfactor.factors.weighed import Weighed
from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.campaign import Campaign
from stalfactor.schemas.own_trial import OwnTrial, check_reduction
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import PERCENT

_MOST_DEMANDS = 3
_WEIGHING_SET = msg(
    'Write parameters = "field-2026-3" at the top of the scenario, or add --parameters field-2026-3.'
)


def require_weighing(scenario: Scenario, calculator: Calculator) -> None:
    """Refuse an own trial or an unknown measure under a set that would leave it out."""
    if (scenario.own_trial or scenario.others) and not calculator.model.weighs:
        raise InputError(
            notice(
                "own_trial_needs_weighing",
                "parameter set {name} cannot use an own trial, or the measure other",
                name=calculator.setup.parameters.name,
            ),
            _WEIGHING_SET,
            place="own_trial" if scenario.own_trial else "measure",
        )


def _typed(trial: OwnTrial, p: Coefficients) -> OwnFinding:
    assert trial.reduction_pct is not None
    assert trial.design
    assert trial.houses
    assert trial.source
    paired = trial.houses if trial.design == "concurrent" else 0
    asked = protocol.of_house_count(msg("the trial"), trial.houses, paired, p)
    unmet = [] if asked.met else [asked.reason]
    if trial.meets_protocol is False:
        unmet.append(notice("protocol_stated_unmet", "the scenario says so"))
    return OwnFinding(
        trial.reduction_pct, trial.design, trial.houses, trial.se_points, trial.source, unmet, p
    )


def _measured(campaign: Campaign, source: Text | None, category: str, calculator: Calculator) -> OwnFinding:
    """Control rooms give the reduction, unless they are too few and the houses are enough for a level."""
    setup, p = calculator.setup, calculator.coefficients(category)
    analysis = analyse(campaign, setup.parameters)
    system = only_system(analysis)
    run, level, against = trace_of(system, campaign, setup), system.mean(), system.reduction_pct()
    assert level
    paired = len(system.pairs())
    names = ", ".join(dict.fromkeys(room.first.house for room in system.cases))[:200]
    source = source or Text.said(msg("{title} (measured in {houses})", title=campaign.title, houses=names))
    if against and (paired >= p.protocol_control_houses or level.count < p.protocol_houses):
        found = OwnFinding(against.mean, "concurrent", paired, against.se, source, analysis.unmet, p)
    else:
        per_kg = PERCENT / float(setup.listed[category].factor_kg)
        reduction, error = PERCENT - level.mean * per_kg, level.se and level.se * per_kg
        found = OwnFinding(reduction, "no_control", level.count, error, source, analysis.unmet, p)
    check_reduction(
        found.reduction_pct,
        msg("Check the concentrations of the room and the inlet, with stalfactor measure."),
    )
    return replace(found, analysis=analysis, run=run)


def findings(scenario: Scenario, calculator: Calculator, on_measured: bool = False) -> list[OwnFinding]:
    """What each own trial found. `on_measured` says that a measured level replaces the listed reference."""
    require_weighing(scenario, calculator)
    found, category = [], scenario.category
    for number, trial in enumerate(scenario.own_trial, start=1):
        if trial.campaign:
            with located("", f"own_trial[{number}].campaign"):
                own = _measured(trial.campaign, trial.source, category, calculator)
        else:
            own = _typed(trial, calculator.coefficients(category))
        if on_measured and own.design == "no_control":
            raise InputError(
                notice(
                    "own_trial_on_measured_level",
                    "a trial without a control holds against the listed reference, not a measured one",
                ),
                msg("Remove the row's anchor."),
                place=f"own_trial[{number}]",
            )
        if own.is_typed and own.design == "no_control" and calculator.setup.listed[category].origin.proposal:
            own = replace(own, reference_moved=True)
        found.append(replace(own, design_changed=trial.design_changed))
    return found


def _of_trial(number: int, found: OwnFinding) -> Iterator[Notice]:
    if found.unmet:
        more = ["…"] * (len(found.unmet) > _MOST_DEMANDS)
        yield notice(
            "own_trial_misses_protocol",
            "Own trial {number} does not meet the measuring protocol ({demands}), so the factor is "
            "provisional.",
            number=number,
            demands=joined("; ", *found.unmet[:_MOST_DEMANDS], *more),
        )
    elif found.is_typed:
        yield notice(
            "own_trial_typed",
            "Own trial {number} is taken as it was given. It has enough houses for the measuring protocol, "
            "but its measuring days were not checked.",
            number=number,
        )
    if found.design_changed:
        yield notice(
            "own_trial_of_other_design",
            "Own trial {number} comes from a scenario whose design was changed afterwards. It did not "
            "measure this system, so the factor is provisional.",
            number=number,
        )
    if found.reference_moved:
        yield notice(
            "own_trial_reference_moved",
            "Own trial {number} has no control, and its percentage is applied to a proposed reference. Check "
            "that it was worked out against that factor, or name its campaign.",
            number=number,
        )
    if found.is_typed and 0 < found.reduction_pct < 1:
        yield notice(
            "own_reduction_fraction",
            "Own trial {number} has a reduction of {found:g}%. Is that a fraction for a percentage?",
            number=number,
            found=found.reduction_pct,
        )
    for each in found.analysis.warnings if found.analysis else ():
        yield each.at(msg("Own trial {number}", number=number))


def _unknown(weighed: Weighed) -> Message:
    return joined("; ", *(each.describe() for each in weighed.others))


def doubts(weighed: Weighed) -> Iterator[Notice]:
    """A measured reduction belongs to a system that somebody can describe."""
    if weighed.own_trials and not (weighed.steps or weighed.others):
        yield notice(
            "own_trial_without_design",
            "The scenario has the design of the reference housing, so it does not say what the own trial "
            "measured. Describe that in a measure of kind other.",
        )


def warnings(weighed: Weighed) -> Iterator[Notice]:
    """About the own trials of a weighed factor, and the measures that the model does not know."""
    if not (combined := weighed.combined):
        if weighed.others:
            yield notice(
                "other_without_own_trial",
                "No factor is recommended, because the model does not know this measure: {measure}. All "
                "figures leave it out. Add a measurement of the whole system as [[own_trial]].",
                measure=_unknown(weighed),
            )
        return
    if combined.disagrees:
        yield notice(
            "own_trial_disagrees",
            "The system's own measurements give {own:.0f}%, and the weighed model {steps:.0f}%. That is "
            "further apart than their errors explain. Check that the scenario is the system that was "
            "measured.",
            own=combined.own_pct,
            steps=combined.steps_pct,
        )
    if combined.trials_disagree:
        yield notice(
            "own_trials_far_apart",
            "The own trials lie further apart than their errors explain, so the interval is too narrow.",
        )
    for number, found in enumerate(combined.trials, start=1):
        yield from _of_trial(number, found)
    if weighed.scrubber and weighed.scrubber.removal_pct:
        yield notice(
            "own_trial_before_scrubber",
            "The own trials are taken as measured before the scrubber. If they were measured after it, its "
            "removal counts twice.",
        )


def notes(weighed: Weighed) -> Iterator[Notice]:
    """Why the own trials stand alone, where the design says why."""
    if weighed.combined and weighed.others:
        yield notice(
            "own_trials_for_other",
            "The model does not know this measure: {measure}. So the own trials stand alone, and the model "
            "factor leaves the measure out.",
            measure=_unknown(weighed),
        )
    elif weighed.stands_alone and weighed.steps:
        yield notice(
            "own_trials_for_untried",
            "A step of the design has no trial that weighs it, so the own trials stand alone.",
        )

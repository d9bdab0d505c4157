"""Own trials as typed figures, since an address has no room for the measuring days of a campaign."""

from stalfactor.factors import own_findings
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.own_trials import OwnFinding
from stalfactor.inputs.parameter_files import NEWEST_SET
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.messages import Notice, joined, msg, notice
from stalfactor.schemas.base import SMALLEST
from stalfactor.schemas.job import Row
from stalfactor.schemas.own_trial import OwnTrial
from stalfactor.schemas.scenario import Scenario

_MOST_DEMANDS = 3


def _typed(trial: OwnTrial, found: OwnFinding) -> OwnTrial:
    """A source that nobody wrote names the measured farms, so the campaign's title takes its place."""
    assert trial.campaign
    return trial.changed(
        campaign=None,
        reduction_pct=float(found.reduction_pct),
        design=found.design,
        houses=found.houses,
        se_points=None if found.se_points is None else max(float(found.se_points), SMALLEST),
        meets_protocol=found.meets_protocol,
        source=trial.source or trial.campaign.title,
    )


def _told(number: int, found: OwnFinding) -> list[Notice]:
    """That a campaign is dropped, and what only its measuring days could tell."""
    assert found.analysis
    said = [
        notice(
            "campaign_now_typed",
            "The campaign of own trial {number} is turned into its figures, because an address cannot hold "
            "the measuring days. The factor is the same, but the downloads treat the trial as typed and "
            "unchecked. To have the days in an advice, or to support a claim, use the original files.",
            number=number,
        )
    ]
    if found.unmet:
        demands = joined("; ", *found.unmet[:_MOST_DEMANDS], *["…"] * (len(found.unmet) > _MOST_DEMANDS))
        said.append(
            notice(
                "typed_campaign_unmet",
                "That campaign does not meet the measuring protocol: {demands}.",
                demands=demands,
            )
        )
    place = msg("Own trial {number}", number=number)
    return [*said, *(each.at(place) for each in found.analysis.warnings)]


def without_campaigns(scenario: Scenario) -> tuple[Scenario, list[Notice]]:
    """A scenario with the same factor and only typed trials, and what its reader must know of that."""
    if not any(each.campaign for each in scenario.own_trial):
        return scenario, []
    setup = make_setup([Row(id="design", scenario=scenario)], Options(NEWEST_SET, draws=0))
    trials, said = list(scenario.own_trial), []
    for index, found in enumerate(own_findings.findings(scenario, Calculator(setup))):
        if not found.is_typed:
            trials[index] = _typed(trials[index], found)
            said += _told(index + 1, found)
    return scenario.changed(own_trial=trials), said

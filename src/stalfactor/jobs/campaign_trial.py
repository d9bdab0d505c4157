"""A trial from a case-control campaign."""

from pathlib import Path

from stalfactor.answers import Json
from stalfactor.built_in_files import locate
from stalfactor.campaigns.analysis import Analysis
from stalfactor.campaigns.protocol import NOT_MET
from stalfactor.errors import InputError, located
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.weights import kinds_tried, tried
from stalfactor.inputs.parameter_files import NEWEST_SET
from stalfactor.inputs.scenario_files import read_scenario, reference_housing
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.messages import msg, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import FORMAT, Row
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.trials import Trial


def _whole(scenario: Scenario) -> Json:
    """A scenario written out, so that the trial stays what it was when its files change."""
    return scenario.model_dump(mode="json", exclude_none=True, exclude={"author", "notes", "own_trial"})


def from_campaign(campaign: Analysis, target: Path, case: str, control: str | None) -> Json:
    """The data of a file with one trial. Its kind is the step in which its two scenarios differ."""
    campaign.refuse_guessed_rooms()
    systems = [
        (each.cases[0].first.category, found) for each in campaign.systems if (found := each.reduction_pct())
    ]
    if len(systems) != 1:
        raise InputError(
            notice(
                "no_single_controlled_system",
                "the campaign has {count} systems with a control, not one",
                count=len(systems),
            ),
            msg("Measure one system, and mark the control rooms in the column treatment."),
            place="--save-trial",
        )
    (category, reduction), houses = systems[0], read_scenario(locate(case, "scenarios"))
    if houses.category != category:
        raise InputError(
            notice(
                "trial_category_differs",
                "this is a house for {found}, not for {category}",
                found=houses.category,
                category=category,
            ),
            msg("Name a scenario for the animals that were measured."),
            file=case,
        )
    beside = read_scenario(locate(control, "scenarios")) if control else reference_housing(houses.category)
    names = ", ".join(dict.fromkeys(room.first.house for room in campaign.rooms))[:200]
    source = msg("Case-control campaign in {houses}", houses=names)
    facts: Json = {
        "id": target.stem,
        "reduction_pct": reduction.mean,
        "design": "concurrent",
        "read": "own_data",
        "source": Text.said(source).plain(),
    }
    calculator = Calculator(make_setup([Row(id="case", scenario=houses)], Options(NEWEST_SET, draws=0)))
    # Few houses can agree by chance, so their own error counts only where it exceeds the usual one.
    usual = calculator.coefficients("").concurrent_spread * (100 - reduction.mean)
    if reduction.se and reduction.se > usual:
        facts["se_points"] = reduction.se
    if campaign.unmet:
        facts["remark"] = Text.said(NOT_MET).plain()
    with located(case):
        trial = checked(Trial, facts | {"kind": "protein", "control": beside, "case": houses})
        kinds = kinds_tried(tried(trial, calculator), calculator)
        if len(kinds) != 1:
            raise InputError(
                notice(
                    "trial_of_several_steps",
                    "the case differs from the control in several steps: {kinds}",
                    kinds=", ".join(kinds),
                ),
                msg("A trial weighs one kind of step. Name a --control that has the other measures."),
            )
    entry = facts | {
        "kind": kinds[0],
        "category": houses.category,
        "control": _whole(beside),
        "case": _whole(houses),
    }
    return {"format": FORMAT, "trial": [entry]}

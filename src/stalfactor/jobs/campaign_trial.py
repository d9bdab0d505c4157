"""A trial from a case-control campaign."""

from pathlib import Path
from typing import Any

from stalfactor.built_in_files import locate
from stalfactor.errors import InputError, located
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.weights import kinds_tried, tried
from stalfactor.inputs.parameter_files import NEWEST_SET
from stalfactor.inputs.scenario_files import read_scenario, reference_housing
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.messages import msg
from stalfactor.schemas.base import Text
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import FORMAT, Row
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.trials import Trial


def _whole(scenario: Scenario) -> dict[str, Any]:
    """A scenario written out, so that the trial stays what it was when its files change."""
    return scenario.model_dump(mode="json", exclude_none=True, exclude={"author", "notes"})


def from_campaign(campaign: dict[str, Any], target: Path, case: str, control: str | None) -> dict[str, Any]:
    """The data of a file with one trial. Its kind is the step in which its two scenarios differ."""
    systems = [each for each in campaign["systems"] if each["reduction_pct"] is not None]
    if len(systems) != 1:
        raise InputError(
            msg("the campaign has {count} systems with a control, not one", count=len(systems)),
            msg("Measure one system, and mark the control rooms in the column treatment."),
            place="--save-trial",
        )
    system, houses = systems[0], read_scenario(locate(case, "scenarios"))
    if houses.category != system["category"]:
        raise InputError(
            msg(
                "this is a house for {found}, not for {category}",
                found=houses.category,
                category=system["category"],
            ),
            msg("Name a scenario for the animals that were measured."),
            file=case,
        )
    beside = read_scenario(locate(control, "scenarios")) if control else reference_housing(houses.category)
    names = ", ".join(dict.fromkeys(each["house"] for each in campaign["houses"]))[:200]
    source = msg("Case-control campaign in {houses}", houses=names)
    facts = {
        "id": target.stem,
        "reduction_pct": system["reduction_pct"],
        "design": "concurrent",
        "read": "own_data",
        "source": Text.said(source).plain(),
    }
    calculator = Calculator(make_setup([Row(id="case", scenario=houses)], Options(NEWEST_SET, draws=0)))
    # Few houses can agree by chance, so their own error counts only where it exceeds the usual one.
    usual = calculator.coefficients("").concurrent_spread * (100 - system["reduction_pct"])
    if (error := system.get("reduction_se_points")) and error > usual:
        facts["se_points"] = error
    if not campaign["protocol"]["met"]:
        facts["remark"] = Text.said(msg("The campaign does not meet the measuring protocol.")).plain()
    with located(case):
        trial = checked(Trial, facts | {"kind": "protein", "control": beside, "case": houses})
        kinds = kinds_tried(tried(trial, calculator), calculator)
        if len(kinds) != 1:
            raise InputError(
                msg("the case differs from the control in several steps: {kinds}", kinds=", ".join(kinds)),
                msg("A trial weighs one kind of step. Name a --control that has the other measures."),
            )
    entry = facts | {
        "kind": kinds[0],
        "category": houses.category,
        "control": _whole(beside),
        "case": _whole(houses),
    }
    return {"format": FORMAT, "trial": [entry]}

"""The evidence that a parameter set names, and the trials that a user adds to it."""

from collections.abc import Sequence
from pathlib import Path

from stalfactor.errors import InputError, located
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.weights import kinds_tried, tried
from stalfactor.inputs.parameter_files import NEWEST_SET
from stalfactor.measurements.trial_files import built_in_evidence, read_trials
from stalfactor.messages import msg, notice
from stalfactor.schemas.parameters import ParameterSet
from stalfactor.schemas.setup import Setup
from stalfactor.schemas.trials import Evidence


def evidence_of(parameters: ParameterSet) -> Evidence | None:
    """The built-in evidence of a set, if it weighs by trials."""
    return built_in_evidence(parameters.trials[0]) if parameters.trials else None


def with_own_trials(setup: Setup, files: Sequence[Path]) -> Setup:
    """A setup with the trials of some files. Each is run here, so that a fault is found in its file."""
    if not files:
        return setup
    if setup.evidence is None:
        raise InputError(
            notice(
                "set_without_trials",
                "parameter set {name} does not weigh by trials",
                name=setup.parameters.name,
            ),
            msg("Add --parameters {name}, or leave the trials out.", name=NEWEST_SET),
            file=files[0],
        )
    trials, calculator = list(setup.evidence.trials), Calculator(setup)
    for file in files:
        for number, trial in enumerate(read_trials(file), start=1):
            with located(file, f"trial[{number}]"):
                if twin := next(
                    (each for each in trials if trial.changed(id=each.id, study=each.study) == each), None
                ):
                    raise InputError(
                        notice("trial_repeated", "this is trial '{id}' again", id=twin.id),
                        msg("Remove it: a trial counts once."),
                    )
                if any(trial.id == each.id for each in trials):
                    raise InputError(
                        notice("trial_id_used_twice", "there is already a trial '{id}'", id=trial.id),
                        msg("Give each trial its own id, and let it count once."),
                        place="id",
                    )
                if (kinds := kinds_tried(tried(trial, calculator), calculator)) != [trial.kind]:
                    raise InputError(
                        notice(
                            "trial_of_other_kind",
                            "the case differs from the control in {kinds}, not in {kind} alone",
                            kinds=", ".join(kinds),
                            kind=trial.kind,
                        ),
                        msg("Correct the kind, or give the control all but the one measure that was tried."),
                        place="kind",
                    )
            trials.append(trial)
    return setup.changed(evidence=setup.evidence.changed(trials=trials))

"""The job of fitting parameters to measured houses."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from stalfactor.answers import Json
from stalfactor.built_in_files import built_in, is_free_name, locate
from stalfactor.errors import InputError, located
from stalfactor.evidence.calibration import Fit, calibrate, free_parameter
from stalfactor.jobs.job_setup import Options, named_by
from stalfactor.jobs.validation_job import validation_job
from stalfactor.messages import msg, notice
from stalfactor.rules import rules_of
from stalfactor.schemas.job import FORMAT, Row


def fit(
    names: Sequence[str],
    free: Mapping[str, tuple[float, float] | None],
    name: str,
    options: Options,
    target: Path,
) -> tuple[Fit, Json]:
    """A calibration, and the data of the new parameter set that is to be written at `target`."""
    job = validation_job([locate(each, "houses") for each in names], options, with_built_in=False)
    base = job.setup.parameters
    if not is_free_name(name, (base.name, *built_in("parameters"))):
        raise InputError(
            notice("fitted_set_name_unusable", "'{name}' cannot name the new set", name=name),
            msg("Give a new name of letters, digits and dashes."),
            place="--name",
        )
    with located(", ".join(names)):
        outcome = calibrate(
            job.houses,
            [free_parameter(base, *each) for each in free.items()],
            job.setup,
            rules_of(job.setup),
            name,
        )
    extends = base.name
    if extends not in built_in("parameters"):
        extends = Path(
            os.path.relpath(
                locate(
                    options.parameters
                    or named_by([Row(id=each.name, scenario=each.scenario) for each in job.houses]),
                    "parameters",
                ),
                target.parent,
            )
        ).as_posix()
    return outcome, {"format": FORMAT, "extends": extends, **outcome.parameter_set()}

"""Editions wherever they are kept: built in, in a file or folder, or inside a build or its PDF."""

from pathlib import Path

from stalfactor import paths
from stalfactor.built_in_files import built_in, is_file, locate
from stalfactor.errors import InputError, located
from stalfactor.inputs.stored_results import Stored, is_stored, read_stored
from stalfactor.jobs.edition_job import LATEST_EDITION, edition_job
from stalfactor.jobs.job_setup import Options
from stalfactor.messages import msg, notice
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import DiffJob, EditionJob, Outcome
from stalfactor.schemas.manifest import INPUTS, sha256

EDITION_FILE = "edition.toml"
LATEST = "latest"


def locate_edition(name: str | Path) -> Path:
    """The file of a built-in edition, of an edition's folder, or the file itself."""
    inside = Path(name) / EDITION_FILE
    if is_file(inside) and str(name) not in built_in("editions"):
        return inside
    if str(name) == LATEST and not any(is_file(Path(each)) for each in (LATEST, f"{LATEST}.toml")):
        name = LATEST_EDITION
    return locate(name, "editions")


def read_intact(path: Path) -> Stored:
    """A build or PDF whose inputs and results are as they were written."""
    stored = read_stored(path)
    for name in (INPUTS, stored.results_name):
        if sha256(stored.files.get(name, b"")) != stored.manifest.files.get(name):
            raise InputError(
                notice("stored_file_changed", "{name} is missing or was changed", name=name),
                msg("Run stalfactor verify on it."),
                file=path,
            )
    return stored


def any_edition(name: str | Path, options: Options) -> tuple[EditionJob, dict[str, Outcome]]:
    """An edition, with the results that are stored with it if it comes from a build."""
    if not is_stored(Path(name)):
        return edition_job(locate_edition(name), options), {}
    stored = read_intact(Path(name))
    job, rows = stored.job(), stored.json(stored.results_name).get("rows")
    if (
        not isinstance(job, EditionJob)
        or not isinstance(rows, list)
        or not all(isinstance(row, dict) for row in rows)
    ):
        raise InputError(
            notice("not_an_edition", "this is not the report of an edition"),
            msg("Name an edition or a build."),
            file=name,
        )
    with located(stored.path / stored.results_name):
        return job, {
            str(row.get("id")): checked(
                Outcome,
                {key: row.get(key) for key in ("factor", "anchored_factor")}
                | {"weighed_factor": paths.find(row, ("weighed", "factor"))},
            )
            for row in rows
        }


def diff_job(old: str | Path, new: str | Path) -> DiffJob:
    """The job of comparing two editions or builds."""
    (first, before), (second, after) = (any_edition(name, Options(draws=0)) for name in (old, new))
    return DiffJob(old=first, new=second, old_results=before, new_results=after)

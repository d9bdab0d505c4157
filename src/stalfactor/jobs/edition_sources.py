"""Editions wherever they are kept: built in, in a file or folder, or inside a build or its PDF."""

from pathlib import Path

from stalfactor import paths
from stalfactor.built_in_files import built_in, is_file, locate
from stalfactor.errors import InputError, located
from stalfactor.inputs.list_files import read_list_named, released_names
from stalfactor.inputs.stored_results import Stored, is_stored, read_stored
from stalfactor.jobs.edition_job import LATEST_EDITION, annex_list, edition_job
from stalfactor.jobs.job_setup import Options
from stalfactor.messages import msg, notice
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import AsPrinted, DiffJob, EditionJob, Outcome
from stalfactor.schemas.legal_list import LegalList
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


def _stored_edition(name: str | Path) -> tuple[EditionJob, dict[str, Outcome], AsPrinted]:
    stored = read_intact(Path(name))
    job, results = stored.job(), stored.json(stored.results_name)
    rows, systems = results.get("rows"), results.get("annex", [])
    if (
        not isinstance(job, EditionJob)
        or not isinstance(rows, list)
        or not isinstance(systems, list)
        or not all(isinstance(each, dict) for each in (*rows, *systems))
    ):
        raise InputError(
            notice("not_an_edition", "this is not the report of an edition"),
            msg("Name an edition or a build."),
            file=name,
        )
    with located(stored.path / stored.results_name):
        outcomes = {
            str(row.get("id")): checked(
                Outcome,
                {key: row.get(key) for key in ("factor", "anchored_factor")}
                | {"weighed_factor": paths.find(row, ("weighed", "factor"))},
            )
            for row in rows
        }
        printed = {
            "rows": {str(row.get("id")): row["recommended"] for row in rows if "recommended" in row},
            "systems": {str(each.get("code")): each.get("proposed") for each in systems},
        }
        return job, outcomes, checked(AsPrinted, printed)


def any_edition(name: str | Path, options: Options) -> tuple[EditionJob, dict[str, Outcome]]:
    """An edition, with the results that are stored with it if it comes from a build."""
    if is_stored(Path(name)):
        return _stored_edition(name)[:2]
    return edition_job(locate_edition(name), options), {}


def _side(name: str | Path) -> tuple[EditionJob, dict[str, Outcome], AsPrinted]:
    """Draws matter only to an annex, whose grounds rest on intervals."""
    if is_stored(Path(name)):
        return _stored_edition(name)
    job = edition_job(locate_edition(name), Options())
    return job if job.annex else job.changed(setup=job.setup.changed(draws=0)), {}, AsPrinted()


def _list_of(name: str | Path, job: EditionJob) -> LegalList | None:
    """A build without an annex does not carry its list, so that is known only if it is built in."""
    if not is_stored(Path(name)):
        return annex_list(locate_edition(name))
    cited = [each.origin for each in (*job.setup.listed.values(), *(row.listed for row in job.row)) if each]
    names = released_names(each for each in cited if each.family == "omgevingsregeling")
    return read_list_named(names[0]) if names else None


def diff_job(old: str | Path, new: str | Path) -> DiffJob:
    """The job of comparing two editions or builds."""
    (first, before, printed_before), (second, after, printed_after) = _side(old), _side(new)
    listed = None
    if bool(first.annex) != bool(second.annex):
        listed = _list_of(new, second) if first.annex else _list_of(old, first)
    return DiffJob(
        old=first,
        new=second,
        old_results=before,
        new_results=after,
        old_printed=printed_before,
        new_printed=printed_after,
        listed=listed,
    )

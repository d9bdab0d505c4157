"""A stored job as it would be made today, to find what has been superseded."""

from stalfactor.inputs.list_files import corrected, read_lists, read_mapping
from stalfactor.inputs.parameter_files import DEFAULT_SET
from stalfactor.jobs.check_job import check_setup
from stalfactor.jobs.dated_check import dated
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.validation_job import validation_job
from stalfactor.law.lookup import Law
from stalfactor.measurements.campaign_files import listed_references
from stalfactor.rules import rules_of
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.job import DiffJob, EditionJob, FactorJob, Job, Row, ValidationJob
from stalfactor.schemas.setup import TODAY


def _check(job: CheckJob) -> CheckJob:
    """The stored claims and listed factors. What the release lacked of law and evidence is today's."""
    if rules_of(job.setup).has_full_checks:
        return job.changed(setup=job.setup.changed(rules=TODAY), lists=list(map(corrected, job.lists)))
    lists = [home for home in job.lists if home.family != "maximum_values"]
    lists += read_lists(families=["maximum_values"])
    setup = check_setup(job.scenarios, Options(draws=job.setup.draws, seed=job.setup.seed), Law(lists))
    claims = rules_of(job.setup).claims_as_read_today(job)
    return job.changed(setup=setup, lists=lists, mapping=read_mapping(), claims=claims)


def _row(row: Row) -> Row:
    """A campaign with control rooms needs the listed reference that its reduction is applied to."""
    if not row.campaign or row.campaign.listed:
        return row
    return row.changed(campaign=row.campaign.changed(listed=listed_references(row.campaign.days)))


def _own_listed(job: ValidationJob) -> ValidationJob:
    """A built-in house that was stored without its code is held against its own listed factor."""
    own = validation_job([], Options(DEFAULT_SET), in_full=False).listed
    names = (house.name for house in job.houses if house.name in own and not house.listed_code)
    return job.changed(listed=job.listed | {name: own[name] for name in names})


def renewed(job: Job) -> Job:
    """The same inputs under today's rules. Of two editions that is the newer one."""
    if isinstance(job, CheckJob):
        return dated(_check(job))
    if isinstance(job, DiffJob):
        return renewed(job.new)
    job = job.changed(setup=job.setup.changed(rules=TODAY, draws=0))
    if isinstance(job, FactorJob):
        return job.changed(row=_row(job.row))
    if isinstance(job, EditionJob):
        return job.changed(row=list(map(_row, job.row)))
    return _own_listed(job) if isinstance(job, ValidationJob) else job

"""What the report of a herd shows beside its results."""

from stalfactor.factors.by_slurry_model import OWN_REFERENCE, Herd
from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.reports.parts.annexes import Context, annexes, converted
from stalfactor.schemas.job import HerdJob


def context(result: Result[HerdJob, Herd], _: Language) -> Context:
    """The slurry of several categories. It shows no anchored factor, and so no note about one."""
    factors = [factor for _places, factor in result.value.groups]
    return annexes(factors, result.job.setup) | {
        "factors": factors,
        "notes": [[note for note in factor.notes if note.code != OWN_REFERENCE.code] for factor in factors],
        "converted": [converted(factor, result.job.setup) for factor in factors],
    }

"""The rules of release 1.1.0, by which the files that it stored still verify."""

from collections.abc import Container, Sequence
from typing import TYPE_CHECKING

from stalfactor.messages import notice
from stalfactor.rules.current import Rules
from stalfactor.schemas.application import CheckJob

if TYPE_CHECKING:
    from stalfactor.permits.application_remarks import Said
    from stalfactor.permits.judgement import Line
    from stalfactor.permits.verdicts import Judge


class Release110(Rules):
    """It counted an unlisted system at the model's estimate, and read the exceptions of the Bal loosely."""

    superseded_jobs: Container[str] = ("check",)

    def judge(self) -> "type[Judge]":
        from stalfactor.rules.release_1_1_0.verdicts_1_1_0 import Judge110

        return Judge110

    def count_unlisted(self, job: CheckJob, lines: "Sequence[Line]") -> "list[Said]":
        from stalfactor.permits.application_remarks import Said, ids_of

        advised = [line for line in lines if line.judgement.advice and line.total_kg]
        text = notice(
            "totals_include_advice",
            "The totals count the model's best estimate, which has no legal force, for these lines: {lines}.",
            lines=ids_of(advised),
        )
        return [Said(text)] if advised else []

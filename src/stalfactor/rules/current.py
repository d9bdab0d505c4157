"""Today's rules. An earlier release is a subclass that overrides what it did differently."""

from collections.abc import Container, Sequence
from typing import TYPE_CHECKING

from stalfactor.campaigns.systems import analyse
from stalfactor.factors.by_measurement import measured_factor
from stalfactor.factors.plausibility import unlikely
from stalfactor.messages import Message, Notice, notice
from stalfactor.plausible.unlikely_inputs import unlikely_places
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.claims import Claim

if TYPE_CHECKING:
    from stalfactor.permits.application_remarks import Said
    from stalfactor.permits.assessment import Assessment
    from stalfactor.permits.judgement import Line
    from stalfactor.permits.verdicts import Judge


class Rules:
    """Every rule that some release had otherwise."""

    superseded_jobs: Container[str] = ()  # the kinds of job that today's rules may answer differently
    has_full_checks = True  # whether a stored check holds all the law and evidence that today's rules need
    warned_otherwise: Container[str] = ()  # codes of warnings that this release gave in another form
    analyse = staticmethod(analyse)
    measured_factor = staticmethod(measured_factor)
    unlikely = staticmethod(unlikely)
    unlikely_places = staticmethod(unlikely_places)

    def assess(self, job: CheckJob) -> "Assessment":
        """The verdicts on an application."""
        from stalfactor.permits.assessment import assess  # loads all legal rules, which no other job needs

        return assess(job, self.count_unlisted, self.judge())

    def judge(self) -> "type[Judge]":
        """What works out the codes and facts of lines."""
        from stalfactor.permits.verdicts import Judge

        return Judge

    def count_unlisted(self, job: CheckJob, lines: "Sequence[Line]") -> "list[Said]":
        """Settle what the lines with an unlisted system count for, and give the remarks on that."""
        from stalfactor.permits.unlisted_totals import count_unlisted

        return count_unlisted(job, lines)

    def claims_as_read_today(self, job: CheckJob) -> list[Claim]:
        """The stored claims, mended where it is known how this release misread them."""
        return job.claims

    def signs_of_misreading(self, job: CheckJob) -> list[Notice]:
        """What suggests that this release misread the files, which a stored job no longer has."""
        return []

    def other_emission(self, room: Message | str, old: float, new: float) -> Notice:
        """How to say that a room's measured emission is another today."""
        return notice(
            "superseded_emission",
            "{room}: today this is {new:,g} kg instead of {old:,g}.",
            room=room,
            new=new,
            old=old,
        )

"""The rules of release 1.0.0, by which the files that it stored still verify."""

from stalfactor.factors.by_measurement import as_level
from stalfactor.factors.factor import Factor
from stalfactor.messages import Message, Notice, notice
from stalfactor.permits.assessment import Assessment
from stalfactor.rules.release_1_0_0 import campaigns_1_0_0, misreadings, verdicts_1_0_0
from stalfactor.rules.release_1_1_0 import Release110
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.setup import Setup


class Release100(Release110):
    """It believed every input, took any campaign as a level, and knew no exceptions to the maximum values."""

    superseded_jobs = ("factor", "edition", "herd", "check", "diff", "validation")
    has_full_checks = False
    warned_otherwise = ("sensor_not_corrected",)  # once for each sensor
    analyse = staticmethod(campaigns_1_0_0.analyse)
    measured_factor = staticmethod(as_level)

    @staticmethod
    def unlikely(factor: Factor, setup: Setup) -> list[Notice]:
        return []

    @staticmethod
    def unlikely_places(places: float) -> list[Notice]:
        return []

    def assess(self, job: CheckJob) -> Assessment:
        return Assessment(job, verdicts_1_0_0.judge_all(job))

    def claims_as_read_today(self, job: CheckJob) -> list[Claim]:
        return misreadings.situations_apart(job.claims)

    def signs_of_misreading(self, job: CheckJob) -> list[Notice]:
        return list(misreadings.signs_of_misreading(job))

    def other_emission(self, room: Message | str, old: float, new: float) -> Notice:
        return notice(
            "superseded_emission",
            "{room}: today days without animals or flow are left out, which gives {new:,g} kg "
            "instead of {old:,g}.",
            room=room,
            new=new,
            old=old,
        )

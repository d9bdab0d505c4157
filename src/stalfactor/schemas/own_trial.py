"""A system's own trial: a measurement of the whole system, which counts for that system alone."""

from collections.abc import Hashable, Sequence
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from stalfactor.errors import InputError
from stalfactor.messages import Message, msg, notice
from stalfactor.schemas.base import Model, Number, Positive, Text
from stalfactor.schemas.campaign import Campaign

TrialDesign: TypeAlias = Literal["concurrent", "no_control"]
_NEEDED = ("reduction_pct", "design", "houses")
_FROM_CAMPAIGN = (*_NEEDED, "se_points", "meets_protocol")


def check_reduction(reduction_pct: float, remedy: Message, place: str = "") -> None:
    """Refuse a measured reduction that cannot be."""
    if reduction_pct >= 100:
        problem = notice(
            "reduction_leaves_nothing",
            "a reduction of {reduction:g}% leaves no emission",
            reduction=reduction_pct,
        )
        raise InputError(problem, remedy, place=place)


def check_reported(reduction_pct: float, source: Text | None) -> None:
    """Refuse a reported reduction that cannot be, or that nobody can look up."""
    check_reduction(reduction_pct, msg("Give the measured reduction in percent, below 100."), "reduction_pct")
    if not (source and source.en.strip() and source.nl.strip()):
        raise InputError(
            notice("trial_without_source", "the trial has no source"),
            msg("Name the report or the campaign."),
            place="source",
        )


class OwnTrial(Model):
    """Typed figures, or a campaign that gives them. The reduction is that before any scrubber.

    `design_changed` marks one that was taken over from a scenario of another design.
    """

    reduction_pct: Annotated[Number, Field(ge=-1000)] | None = None
    design: TrialDesign | None = None
    houses: Annotated[int, Field(strict=True, ge=1, le=1000)] | None = None
    se_points: Annotated[Positive, Field(le=1000)] | None = None
    meets_protocol: Annotated[bool, Field(strict=True)] | None = None
    source: Text | None = None
    campaign: Campaign | None = None
    design_changed: bool = False

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.campaign:
            for key in (key for key in _FROM_CAMPAIGN if getattr(self, key) is not None):
                raise InputError(
                    notice("typed_beside_campaign", "the campaign gives this, so it cannot be typed too"),
                    msg("Remove the key, or remove campaign."),
                    place=key,
                )
            if self.source:
                check_reported(0, self.source)
            return self
        for key in (key for key in _NEEDED if getattr(self, key) is None):
            raise InputError(
                notice("value_missing", "this value is missing"),
                msg('Give reduction_pct, design, houses and source, or else campaign = "file".'),
                place=key,
            )
        check_reported(self.reduction_pct or 0, self.source)
        return self

    def measurements(self) -> set[Hashable]:
        """What it holds, so that two trials that share any can be told."""
        if self.campaign:
            days = (day for day in self.campaign.days if day.treatment == "case")
            return {(day.house, day.date, day.nh3_ppm, day.nh3_mg_m3) for day in days}
        return {(self.reduction_pct, self.design, self.source and self.source.en.casefold().strip())}


def check_own_trials(trials: Sequence[OwnTrial], category: str) -> None:
    """Each trial is of the scenario's animals, and counts once."""
    for number, trial in enumerate(trials, start=1):
        place = f"own_trial[{number}]"
        days = trial.campaign.days if trial.campaign else ()
        if found := next((day.category for day in days if day.category != category), None):
            raise InputError(
                notice(
                    "campaign_of_other_animals",
                    "the campaign measured {found}, not {category}",
                    found=found,
                    category=category,
                ),
                msg("Name a campaign of these animals alone, or a scenario for those that were measured."),
                place=f"{place}.campaign",
            )
        for earlier, other in enumerate(trials[: number - 1], start=1):
            if trial.measurements() & other.measurements():
                raise InputError(
                    notice(
                        "own_trial_repeated",
                        "this repeats the measurements of own trial {number}",
                        number=earlier,
                    ),
                    msg("Remove it: a trial counts once, also one from a file that is extended."),
                    place=place,
                )

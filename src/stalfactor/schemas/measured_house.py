"""What the model is held against: measured houses, and published figures."""

from typing import Self

from pydantic import model_validator

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.schemas.base import Amount, Model, Name, Number, Positive, Prose
from stalfactor.schemas.campaign import Campaign
from stalfactor.schemas.scenario import Scenario


class MeasuredHouse(Model):
    """A house's description beside its measurements: a yearly figure, measuring days, or both."""

    name: Name
    source: Prose
    scenario: Scenario
    measured_kg: Positive | None = None
    campaign: Campaign | None = None
    listed_code: Name | None = None

    @model_validator(mode="after")
    def _measured(self) -> Self:
        if self.measured_kg is None and self.campaign is None:
            raise InputError(
                notice("house_without_measurement", "the house has no measurement"),
                msg("Give measured_kg, or measurements."),
            )
        if self.scenario.others:
            raise InputError(
                notice(
                    "measured_house_with_other", "the model cannot predict a house with the measure other"
                ),
                msg("Give the measurement as [[own_trial]] in the system's scenario."),
                place="scenario",
            )
        return self


class PublishedFigure(Model):
    """A printed figure. `key` is the path to the program's own result for it, in the JSON of its case.

    The figure is matched when the difference is within either tolerance. `label` names it in the JSON too;
    `label_nl` is for Dutch reports, where the words differ.
    """

    label: Name
    label_nl: Name | None = None
    value: Number
    key: Name
    tolerance: Amount = 0
    tolerance_pct: Amount = 0

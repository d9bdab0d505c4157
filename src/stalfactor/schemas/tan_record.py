"""Farm records for the TAN excretion (Van Dooren & Hol 2013). Amounts are per animal per day."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.schemas.base import Amount, Model, Name, Number, Percent, PerKilo, Positive
from stalfactor.schemas.categories import ANY_NAME

Category = Literal[
    "fattening_pigs",
    "weaned_piglets",
    "gestating_sows",
    "lactating_sows",
    "broilers",
    "laying_hens",
    "dairy_cows",
]
# The quantity of each column in the table of plausible ranges.
QUANTITIES = {
    "feed_kg_d": "feed",
    "crude_protein_g_kg": "crude_protein",
    "digestible_protein_g_kg": "digestible_protein",
    "protein_digestibility_pct": "digestibility",
    "growth_kg_d": "growth",
    "growth_n_g_kg": "growth_nitrogen",
    "litter_growth_kg_d": "litter_growth",
    "eggs_kg_d": "eggs",
    "milk_kg_d": "milk",
    "milk_protein_g_kg": "milk_protein",
}


class TanFeed(Model):
    """One of the feeds of a record."""

    feed_kg_d: Amount
    crude_protein_g_kg: PerKilo | None = None
    digestible_protein_g_kg: PerKilo | None = None
    protein_digestibility_pct: Percent | None = None

    @property
    def digestible_g_kg(self) -> float:
        """The digestible protein, given or computed."""
        if self.digestible_protein_g_kg is not None:
            return self.digestible_protein_g_kg
        return (self.crude_protein_g_kg or 0) * (self.protein_digestibility_pct or 0) / 100

    @model_validator(mode="after")
    def _digestible(self) -> Self:
        place = "digestible_protein_g_kg"
        if self.digestible_protein_g_kg is None and None in (
            self.crude_protein_g_kg,
            self.protein_digestibility_pct,
        ):
            remedy = msg("Give it, or crude_protein_g_kg with protein_digestibility_pct.")
            raise InputError(
                notice("digestible_protein_missing", "the digestible protein is missing"), remedy, place=place
            )
        if self.crude_protein_g_kg is not None and self.digestible_g_kg > self.crude_protein_g_kg:
            raise InputError(
                notice("digestible_protein_too_high", "more protein is digestible than the feed holds"),
                msg("Check both values."),
                place=place,
            )
        return self


class TanRecord(Model):
    """A group of animals on one day or over one period."""

    id: Name
    category: Annotated[Category, ANY_NAME]
    feeds: list[TanFeed]
    house: Name | None = None
    date: datetime.date | None = None
    animals: Amount | None = None
    growth_kg_d: Annotated[Number, Field(ge=-20, le=20)]
    growth_n_g_kg: Annotated[Amount, Field(le=100)] | None = None
    litter_growth_kg_d: Annotated[Amount, Field(le=20)] | None = None
    eggs_kg_d: Annotated[Amount, Field(le=1)] | None = None
    milk_kg_d: Annotated[Amount, Field(le=150)] | None = None
    milk_protein_g_kg: Annotated[Amount, Field(le=100)] | None = None
    chick_weight_kg: Annotated[Amount, Field(le=0.2)] | None = None
    round_days: Positive | None = None
    day_in_round: Amount | None = None
    days_to_delivery: Amount | None = None
    days_since_feed_change: Amount | None = None
    farrowed_pct: Percent | None = None

    @model_validator(mode="after")
    def _products(self) -> Self:
        products = {
            "litter_growth_kg_d": ("lactating_sows", "gestating_sows"),
            "eggs_kg_d": ("laying_hens",),
            "milk_kg_d": ("dairy_cows",),
        }
        if self.chick_weight_kg and (self.category != "broilers" or self.round_days is None):
            remedy = msg("Give it with round_days for a whole round of broilers, or empty the cell.")
            raise InputError(
                notice("chick_weight_unusable", "the weight of the day-old chick cannot be used"),
                remedy,
                place="chick_weight_kg",
            )
        for key, owners in products.items():
            value = getattr(self, key)
            if value is None and self.category == owners[0]:
                raise InputError(
                    notice("record_value_missing", "{category} need this value", category=self.category),
                    msg("Give it, or 0 if there is none."),
                    place=key,
                )
            if value and self.category not in owners:
                raise InputError(
                    notice(
                        "product_not_of_category", "{category} have no such product", category=self.category
                    ),
                    msg("Empty the cell."),
                    place=key,
                )
        if self.milk_kg_d and self.milk_protein_g_kg is None:
            raise InputError(
                notice("milk_protein_missing", "the milk's protein is missing"),
                msg("Give it in g/kg."),
                place="milk_protein_g_kg",
            )
        return self

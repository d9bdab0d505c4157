"""A measuring campaign, with continuous data already averaged by day."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from stalfactor.errors import InputError
from stalfactor.messages import Message, msg, notice
from stalfactor.schemas.advice import Advised
from stalfactor.schemas.base import Amount, Day, Model, Name, Number, Percent, Positive, Prose, Text
from stalfactor.schemas.categories import ANY_NAME
from stalfactor.schemas.legal_list import Listed
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.reading import Reading
from stalfactor.units import ZERO_CELSIUS_K

GASES = ("nh3", "ch4", "n2o")
FLOWS = ("ventilation_m3_h", "ventilation_m3_h_animal")
# The columns of concentrations without their unit, each with its quantity in the table of plausible ranges.
CONCENTRATIONS = {
    f"{gas}{end}": f"{gas}_{where}" for gas in GASES for end, where in (("", "room"), ("_inlet", "inlet"))
}


def mg_m3_per_ppm(gas: str, temperature_c: float | None, p: Coefficients) -> float:
    """The ideal gas law at the room's temperature."""
    kelvin = ZERO_CELSIUS_K + (p.default_air_temperature if temperature_c is None else temperature_c)
    return getattr(p, f"{gas}_molar_mass") * p.air_pressure / (p.gas_constant * kelvin)


def room_name(house: str, treatment: str) -> Message | str:
    """A house, and whether this is its control room."""
    return house if treatment == "case" else msg("{house} (control)", house=house)


class MeasuringDay(Model):
    """The means of one day in one room. The last three fields are set for continuous data.

    `coverage_pct` goes by gas. A gas whose lines had another mean ventilation has that in `flow_by_gas`.
    `weighted` holds the ammonia columns weighted by the flow, which give the emission line by line.
    """

    house: Name
    date: datetime.date
    treatment: Literal["case", "control"] = "case"
    system: Name | None = None
    location: Name | None = None  # the same for houses that share an analyser
    category: Annotated[Name, ANY_NAME]
    places: Positive
    animals: Amount | None = None
    day_in_round: Annotated[Amount, Field(le=1000)] | None = None
    temperature_c: Annotated[Number, Field(ge=-40, le=60)] | None = None
    relative_humidity_pct: Annotated[Number, Field(ge=0, le=105)] | None = None
    ventilation_m3_h: Amount | None = None
    ventilation_m3_h_animal: Amount | None = None
    nh3_ppm: Number | None = None
    nh3_mg_m3: Number | None = None
    nh3_inlet_ppm: Number | None = None
    nh3_inlet_mg_m3: Number | None = None
    ch4_ppm: Number | None = None
    ch4_mg_m3: Number | None = None
    ch4_inlet_ppm: Number | None = None
    ch4_inlet_mg_m3: Number | None = None
    n2o_ppm: Number | None = None
    n2o_mg_m3: Number | None = None
    n2o_inlet_ppm: Number | None = None
    n2o_inlet_mg_m3: Number | None = None
    coverage_pct: dict[str, Percent] | None = None
    flow_by_gas: dict[str, Amount] = {}
    weighted: dict[str, Number] = {}


class Exclusion(Model):
    """A period that does not count, both ends included."""

    first: datetime.date
    last: datetime.date
    house: Name | None = None
    reason: Prose

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.last < self.first:
            raise InputError(
                notice("period_reversed", "the period ends before it starts"),
                msg("Swap first and last."),
                place="last",
            )
        return self


class Irregularity(Model):
    """Something the reader met in the data, and handled by its rule."""

    house: Name
    date: datetime.date
    kind: Literal[
        "identical",
        "conflicting",
        "clock_back",
        "clock_forward",
        "missing",
        "negative_flow",
        "no_flow",
        "code",
        "impossible",
        "spike",
        "marked",
        "stuck",
        "ceiling",
    ]
    count: int
    column: str = ""
    treatment: Literal["case", "control"] = "case"


class Campaign(Advised):
    """The measuring days with the rules for judging them. `listed` holds the reference of each category."""

    days: Annotated[list[MeasuringDay], Field(min_length=1)]
    irregularities: list[Irregularity] = []
    readings: list[Reading] = []
    questions: list[Text] = []  # while one is open, the rooms are a guess, and give no factor
    listed: dict[str, Listed] = {}
    exclude: list[Exclusion] = []
    min_coverage_pct: Percent | None = None
    vacancy_pct: Annotated[Number, Field(ge=0, le=99)] | None = None
    round_days: Day | None = None

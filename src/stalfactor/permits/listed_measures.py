"""What the law would give for the measures of an unlisted system."""

import math

from stalfactor.factors.calculator import Calculator
from stalfactor.factors.weighed import effect_of, steps_of
from stalfactor.law.lookup import Law
from stalfactor.pig.batch import mean_content
from stalfactor.schemas.legal_list import FeedMeasure, Housing, Technique
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import PERCENT

_SLACK = 1e-9


def feed_measure(law: Law, house: Scenario, kind: str, dose: float) -> FeedMeasure | None:
    """The highest listed level of a feed measure up to a dose."""
    category = law.category_of(house.category, "rav")
    levels = [
        entry
        for _, entry in law.everything()
        if isinstance(entry, FeedMeasure)
        and category
        and entry.category == category.code
        and entry.measure == kind
        and float(entry.level or 0) <= dose + _SLACK
    ]
    return max(levels, key=lambda entry: entry.total_pct, default=None)


def _feed_left(law: Law, house: Scenario, kind: str, dose: float) -> float | None:
    listed = feed_measure(law, house, kind, dose)
    return 1 - float(listed.total_pct) / PERCENT if listed else None


def sloped_row(law: Law, house: Scenario) -> Housing | None:
    """The lowest listed system with sloped walls that the house qualifies for."""
    sloped = [
        channel for channel in house.channel if channel.kind == "manure" and min(channel.wall_angles_deg) < 90
    ]
    if not sloped:
        return None
    surface = sum(channel.drain_at_surface_m2 or channel.length_m * channel.width_m for channel in sloped)
    metal = all(floor.material != "concrete" for floor in house.floor if floor.kind == "slatted")
    kinds, category = (
        ("sloped_pit_walls", *["sloped_pit_walls+metal_slats"] * metal),
        law.category_of(house.category),
    )
    rows = [
        entry
        for _, entry in law.everything()
        if isinstance(entry, Housing)
        and category
        and entry.category == category.code
        and entry.measure in kinds
        and surface <= float(entry.level or surface) + _SLACK
    ]
    return min(rows, key=lambda row: row.factor_kg, default=None)


def legal_reduction_pct(
    law: Law, scenario: Scenario, house: Scenario, reference: Scenario, calculator: Calculator
) -> float | None:
    """The reduction when each measure that the law lists gets its listed value, and the rest the model's."""
    listed, rest = [], house
    protein = _feed_left(
        law,
        house,
        "low_protein",
        mean_content(reference, "crude_protein_g_kg") - mean_content(house, "crude_protein_g_kg"),
    )
    if feeds := [
        left
        for left in (
            protein,
            _feed_left(law, house, "acidifying_feed", mean_content(house, "benzoic_acid_g_kg")),
        )
        if left
    ]:
        listed += feeds
        rest = rest.changed(
            diet=reference.diet, measured=rest.measured.changed(urine_ph_drop=None, slurry_ph_drop=None)
        )
    if row := sloped_row(law, house):
        listed.append(float(row.factor_kg / calculator.setup.listed[house.category].factor_kg))
        rest = rest.changed(
            channel=reference.channel, floor=reference.floor if "metal" in row.measure else rest.floor
        )
    scrubber = scrubber_among(scenario.measure)
    if not listed and not scrubber:
        return None
    if calculator.model.weighs:
        unlisted = math.exp(effect_of(list(steps_of(rest, reference, calculator))))
    else:
        unlisted = calculator.emission(rest) / calculator.emission(reference)
    left = math.prod(listed) * unlisted
    if scrubber:
        best = max(
            (
                float(entry.reduction_pct)
                for _, entry in law.everything()
                if isinstance(entry, Technique) and entry.scrubber
            ),
            default=0.0,
        )
        left = max(left, calculator.setup.listed[house.category].floor_share) * (
            1 - min(scrubber.removal_pct, best) / PERCENT
        )
    return PERCENT * (1 - left)

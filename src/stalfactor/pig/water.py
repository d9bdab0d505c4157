"""Drinking water from the slurry's dry matter.

With free water the slurry's volume hardly changes with the climate (Dourmad et al. 2003, figure 7), because
pigs drink more when it is warm. So the dry matter is a better input than a guessed intake.
"""

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.pig.batch import by_phase
from stalfactor.pig.house_model import simulate
from stalfactor.pig.models import HouseModel
from stalfactor.rounding import to_significant
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pit_channel import without_pit_water
from stalfactor.schemas.scenario import Scenario

# A stored result depends on every step of this search, so it is not left to a library that may change.
# The water is rounded before it is used, so that a report prints exactly what went in.
DIGITS = 5
_CLOSE = 1e-6
_MOST_STEPS = 40


def feed_kg(house: Scenario) -> float:
    """The feed of a round."""
    given = house.round
    return given.feed_kg or float(by_phase(given.feed_schedule, "kg_d", given.days).sum())


def bounds_kg(house: Scenario, p: Coefficients) -> tuple[float, float]:
    """The least and the most drinking water that is searched."""
    low, high = (feed_kg(house) * ratio for ratio in (p.least_water_per_feed, p.most_water_per_feed))
    return float(to_significant(low, DIGITS)), float(to_significant(high, DIGITS))


def with_water(house: Scenario, water_kg: float) -> Scenario:
    """A house with another total of drinking water."""
    return house.changed(round=house.round.changed(water_kg=water_kg))


def solve(house: Scenario, p: Coefficients, model: HouseModel) -> float:
    """The drinking water, in kg a round, that gives a house without measures its dry matter.

    A stated dry matter that is out of reach is refused. For the standard one, the nearest end is taken.
    """
    stated = house.slurry.dry_matter_g_kg
    wanted = stated or p.standard_dry_matter
    if stated is None:
        untreated = house.slurry.changed(cooling_c=None, acidified_ph=None)
        house = house.changed(channel=without_pit_water(house.channel), slurry=untreated)

    def excess(water_kg: float) -> float:
        """How much too thin the slurry is. This is nearly a straight line, so the search is short."""
        found = simulate([with_water(house, water_kg)], p, False, model).dry_matter_g_kg
        assert found is not None
        return wanted / max(float(found.item()), _CLOSE) - 1

    low, high = bounds_kg(house, p)
    above = excess(high)
    while True:  # the least water may be too little for any urine
        try:
            below = excess(low)
            break
        except InputError as error:
            if error.place != "round.water_kg":
                raise
            low += (high - low) / _MOST_STEPS
    if below > 0 or above < 0:
        if stated is None:
            return float(to_significant(low if below > 0 else high, DIGITS))
        raise InputError(
            notice(
                "dry_matter_unreachable",
                "no water intake gives this house {stated:g} g/kg of dry matter",
                stated=stated,
            ),
            msg(
                "Give {least:.0f} to {most:.0f} g per kg of slurry (10% is 100 g/kg), or give "
                "round.water_kg.",
                least=wanted / (above + 1) + 0.5,
                most=wanted / (below + 1) - 0.5,
            ),
            place="slurry.dry_matter_g_kg",
        )
    side = 0
    for _ in range(_MOST_STEPS):  # the Illinois form of the regula falsi
        water_kg = low + (high - low) * below / (below - above) if below != above else low
        found = excess(water_kg)
        if abs(found) <= _CLOSE or high - low <= _CLOSE * high:
            break
        if found > 0:
            high, above, below, side = water_kg, found, below / (2 if side > 0 else 1), 1
        else:
            low, below, above, side = water_kg, found, above / (2 if side < 0 else 1), -1
    return float(to_significant(water_kg, DIGITS))

"""Feeds that earn more for their protein or their acid than they should.

The design takes the contents as fed, day by day, into the reference's feed and round. That flatters a feed
that is merely wetter, one whose worse phases start after the reference's round has ended, and one whose best
phase is stretched from the end of a shorter round.
"""

from collections.abc import Iterator

from stalfactor.errors import InputError
from stalfactor.factors.design import side_by_side
from stalfactor.messages import Message, msg
from stalfactor.pig.batch import by_phase
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.scenario import Diet, Scenario
from stalfactor.units import G_PER_KG

_SAME = 0.01  # a share of the protein that is not worth a word
_SAME_DOSE = 0.05  # likewise of the highest dose of acid


def _diluted_g_kg(own: Diet, usual: Diet) -> float:
    """How much more protein a feed would hold at the usual moisture."""
    return own.crude_protein_g_kg * (own.moisture_g_kg - usual.moisture_g_kg) / (G_PER_KG - own.moisture_g_kg)


def _stretch_g_kg(house: Scenario, reference: Scenario, key: str) -> float:
    """How far a feed's mean lead over the reference's grows when its shorter round is stretched."""
    days = reference.round.days
    lead = by_phase(house.diet, key, days) - by_phase(reference.diet, key, days)
    return float(lead.mean() - lead[: house.round.days].mean())


def _stretched(house: Scenario, reference: Scenario) -> Message:
    return msg(
        "The last feed phase ends on day {own}, but counts until day {days}, where the round of the "
        "reference housing ends. So the recommended factor is too low. Fit the phases to that round.",
        own=house.round.days,
        days=reference.round.days,
    )


def of_acid(house: Scenario, reference: Scenario) -> Iterator[Message]:
    """Why a house may not deserve the reduction that its benzoic acid earns."""
    key, days = "benzoic_acid_g_kg", reference.round.days
    doses = by_phase(house.diet, key, max(days, house.round.days))
    if _stretch_g_kg(house, reference, key) > _SAME_DOSE * doses.max():
        yield _stretched(house, reference)
    if doses[:days].mean() - doses.mean() > _SAME_DOSE * doses.max():
        yield msg(
            "The feed holds less benzoic acid after day {days}, where the round of the reference housing "
            "ends. The recommended factor misses that, and is too low. Fit the phases to that round.",
            days=days,
        )


def of_protein(house: Scenario, reference: Scenario, p: Coefficients) -> Iterator[Message]:
    """Why a house may not deserve the reduction that its protein earns. Liquid feed is refused."""
    phases = [(own, usual) for _, usual, own in side_by_side(reference, house)]
    own, usual = max(phases, key=lambda pair: _diluted_g_kg(*pair))
    diluted = _diluted_g_kg(own, usual)
    remedy = msg(
        "Give the feed and its contents at {usual:g} g/kg of moisture, and count the rest as drinking water.",
        usual=usual.moisture_g_kg,
    )
    if diluted > p.valid_protein_reduction:
        raise InputError(
            msg(
                "a feed with {moisture:g} g/kg of moisture would count as low in protein",
                moisture=own.moisture_g_kg,
            ),
            remedy,
            place=f"diet[{house.diet.index(own) + 1}].moisture_g_kg",
        )
    if diluted > _SAME * own.crude_protein_g_kg:
        yield msg(
            "The feed is wetter than the reference's, so {amount:.1f} g/kg of its lower protein is only "
            "water, and the recommended factor is too low. {remedy}",
            amount=diluted,
            remedy=remedy,
        )
    last, days = phases[-1][0], reference.round.days
    if -_stretch_g_kg(house, reference, "crude_protein_g_kg") > _SAME * last.crude_protein_g_kg:
        yield _stretched(house, reference)
    if any(each.from_day > days and each.crude_protein_g_kg > last.crude_protein_g_kg for each in house.diet):
        yield msg(
            "The feed holds more protein after day {days}, where the round of the reference housing ends. "
            "The recommended factor misses that, and is too low. Fit the phases to that round.",
            days=days,
        )

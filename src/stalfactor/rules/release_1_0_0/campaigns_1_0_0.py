"""Campaigns by the rules of release 1.0.0.

That release counted days without animals or flow, believed every value, asked only for three days in each
half of the round, and took the level of any campaign as its factor.
"""

from collections.abc import Sequence

from stalfactor.campaigns import protocol
from stalfactor.campaigns.analysis import Analysis
from stalfactor.campaigns.rooms import Room
from stalfactor.campaigns.systems import gathered, rooms_of, systems_of
from stalfactor.errors import finite
from stalfactor.messages import Message, msg
from stalfactor.schemas.campaign import Campaign
from stalfactor.schemas.parameters import Coefficients, ParameterSet


def _halves(early: int, late: int, room: Room, p: Coefficients) -> tuple[Message, bool]:
    least = p.protocol_days / 2
    return msg("{days:g} days in each half of the round", days=least), min(early, late) >= least


def _requirements(
    cases: Sequence[Room], controls: Sequence[Room], round_days: float | None, p: Coefficients
) -> list[protocol.Requirement]:
    of_rooms = (
        each for room in (*cases, *controls) for each in protocol.of_room(room, round_days, p, _halves)
    )
    return [protocol.enough_houses(cases, controls, p), *of_rooms]


@finite()
def analyse(campaign: Campaign, parameters: ParameterSet) -> Analysis:
    """The analysis that release 1.0.0 gave."""
    rooms = rooms_of(campaign, parameters, idle=lambda day: None)
    systems = systems_of(rooms, campaign, parameters, _requirements)
    return gathered(rooms, systems, campaign)

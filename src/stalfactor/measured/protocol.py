"""The measuring protocol (Groenestein et al. 2014, section 2.3.1; Mosquera et al. 2022, section 2.2)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from stalfactor.measured.rooms import Room
from stalfactor.messages import Message, msg
from stalfactor.schemas.categories import label
from stalfactor.schemas.parameters import Coefficients

GROWING = ("fattening_pigs", "weaned_piglets", "white_veal", "rose_veal", "broilers")
_PERIODS = 6


@dataclass(frozen=True)
class Requirement:
    """One demand of the protocol on a house or a system, with what the campaign has."""

    subject: str | Message
    demand: Message
    found: Message
    met: bool

    def __str__(self) -> str:
        return f"{self.subject}: needs {self.demand}; has {self.found}"


def _of_room(room: Room, round_days: float | None, p: Coefficients) -> Iterator[Requirement]:
    days = [emission.day for emission in room.counted()]
    house = (
        room.first.house
        if room.first.treatment == "case"
        else msg("{house} (control)", house=room.first.house)
    )
    yield Requirement(
        house,
        msg("{days:g} measuring days", days=p.protocol_days),
        msg("{count}", count=len(days)),
        len(days) >= p.protocol_days,
    )
    absent = sorted(set(range(_PERIODS)) - {(day.date.month - 1) // 2 for day in days})
    months = ", ".join(f"{2 * period + 1}–{2 * period + 2}" for period in absent)
    found = msg("none in months {months}", months=months) if absent else msg("all six periods")
    yield Requirement(house, msg("a day in each two-month period"), found, not absent)
    if room.first.category not in GROWING:
        return
    halves = msg("{days:g} days in each half of the round", days=p.protocol_days / 2)
    length = round_days or (p.usual_round_days if "usual_round_days" in p.parameters else None)
    placed = [(day.day_in_round, day.date) for day in days if day.day_in_round is not None]
    if length is None or not placed:
        yield Requirement(house, halves, msg("no day_in_round or no round length"), False)
        return
    late = [date for number, date in placed if number > length / 2]
    early = len(placed) - len(late)
    found = msg(
        "{early} early and {late} late in a round of {length:g} days",
        early=early,
        late=len(late),
        length=length,
    )
    yield Requirement(house, halves, found, min(early, len(late)) >= p.protocol_days / 2)
    quarters = len({(date.month - 1) // 3 for date in late})
    demand = msg("late days in {quarters:g} quarters of the year", quarters=p.protocol_late_seasons)
    yield Requirement(house, demand, msg("{count}", count=quarters), quarters >= p.protocol_late_seasons)


def requirements(
    cases: Sequence[Room], controls: Sequence[Room], round_days: float | None, p: Coefficients
) -> list[Requirement]:
    """What the protocol asks of one system's rooms."""
    first = cases[0].first
    demand = msg(
        "{houses:g} houses, or {paired:g} with a control room",
        houses=p.protocol_houses,
        paired=p.protocol_control_houses,
    )
    found = msg("{houses}, of which {paired} with a control room", houses=len(cases), paired=len(controls))
    enough = len(cases) >= p.protocol_houses or len(controls) >= p.protocol_control_houses
    overall = Requirement(first.system or label(first.category), demand, found, enough)
    return [overall, *(each for room in (*cases, *controls) for each in _of_room(room, round_days, p))]

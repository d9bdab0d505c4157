"""The measuring protocol (Groenestein et al. 2014, section 2.3.1; Mosquera et al. 2022, section 2.2)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from stalfactor.campaigns.rooms import Room, shared_days
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.plausible.ranges import thresholds
from stalfactor.schemas.categories import label
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import PERCENT

GROWING = ("fattening_pigs", "weaned_piglets", "white_veal", "rose_veal", "broilers")
NOT_MET = notice("protocol_not_met", "The campaign does not meet the measuring protocol.")
_PERIODS = 6


@dataclass(frozen=True)
class Requirement:
    """One demand of the protocol on a house or a system, with what the campaign has."""

    subject: str | Message
    demand: Message
    found: Message
    met: bool

    @property
    def reason(self) -> Notice:
        """The demand and the finding in one sentence."""
        return notice(
            "protocol_demand_unmet",
            "{subject}: needs {demand}; has {found}",
            subject=self.subject,
            demand=self.demand,
            found=self.found,
        )


Protocol = Callable[[Sequence[Room], Sequence[Room], float | None, Coefficients], list[Requirement]]
Halves = Callable[[int, int, Room, Coefficients], tuple[Message, bool]]


def _even_halves(early: int, late: int, room: Room, p: Coefficients) -> tuple[Message, bool]:
    """An odd number of days may leave one over, and a log a little more. An unplaced day counts against."""
    days = len(room.counted())
    spare = 1 if room.reference["nh3"] else max(1, days * thresholds().logged_halves / PERCENT)
    even = abs(early - late) + days - early - late <= spare
    return msg("half of the days in each half of the round"), even and min(early, late) >= p.protocol_days / 2


def of_room(
    room: Room, round_days: float | None, p: Coefficients, halves: Halves = _even_halves
) -> Iterator[Requirement]:
    """What the protocol asks of the days of one room."""
    days, house = [emission.day for emission in room.counted()], room.name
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
    length = round_days or (p.usual_round_days if "usual_round_days" in p.parameters else None)
    placed = [(day.day_in_round, day.date) for day in days if day.day_in_round is not None]
    if length is None or not placed:
        yield Requirement(house, halves(0, 0, room, p)[0], msg("no day_in_round or no round length"), False)
        return
    late = [date for number, date in placed if number > length / 2]
    early = len(placed) - len(late)
    found = msg(
        "{early} early and {late} late in a round of {length:g} days",
        early=early,
        late=len(late),
        length=length,
    )
    demand, met = halves(early, len(late), room, p)
    yield Requirement(house, demand, found, met)
    quarters = len({(date.month - 1) // 3 for date in late})
    demand = msg("late days in {quarters:g} quarters of the year", quarters=p.protocol_late_seasons)
    yield Requirement(house, demand, msg("{count}", count=quarters), quarters >= p.protocol_late_seasons)


def of_house_count(subject: str | Message, houses: int, paired: int, p: Coefficients) -> Requirement:
    """What the protocol asks of the number of houses, of which `paired` have a control room."""
    demand = msg(
        "{houses:g} houses, or {paired:g} with a control room",
        houses=p.protocol_houses,
        paired=p.protocol_control_houses,
    )
    found = msg("{houses}, of which {paired} with a control room", houses=houses, paired=paired)
    enough = houses >= p.protocol_houses or paired >= p.protocol_control_houses
    return Requirement(subject, demand, found, enough)


def enough_houses(cases: Sequence[Room], controls: Sequence[Room], p: Coefficients) -> Requirement:
    """What the protocol asks of a system as a whole. Houses at one location count once."""
    first, paired = cases[0].first, {room.first.house for room in controls}
    houses = len({room.location for room in cases})
    controlled = len({room.location for room in cases if room.first.house in paired})
    return of_house_count(first.system or label(first.category), houses, controlled, p)


def _simultaneous(cases: Sequence[Room], control: Room, p: Coefficients) -> Requirement:
    count = len(shared_days(cases, control))
    demand = msg("{days:g} days shared with the case room", days=p.protocol_days)
    return Requirement(control.name, demand, msg("{count}", count=count), count >= p.protocol_days)


def requirements(
    cases: Sequence[Room], controls: Sequence[Room], round_days: float | None, p: Coefficients
) -> list[Requirement]:
    """What the protocol asks of one system's rooms."""
    return [
        enough_houses(cases, controls, p),
        *(each for room in (*cases, *controls) for each in of_room(room, round_days, p)),
        *(_simultaneous(cases, control, p) for control in controls),
    ]

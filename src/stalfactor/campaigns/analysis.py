"""The outcome of a campaign: its systems, their reductions against control rooms, and the protocol."""

import statistics
from dataclasses import dataclass
from functools import cached_property

from stalfactor.answers import Json, Told, told
from stalfactor.campaigns.estimates import CUT, TWO_HOUSES, Estimate, estimate, pooled_sd
from stalfactor.campaigns.files_read import as_read, notes
from stalfactor.campaigns.house_means import LINE_BY_LINE, House, line_by_line, mean_of
from stalfactor.campaigns.protocol import Requirement
from stalfactor.campaigns.rooms import KEYS, Emission, Remark, Room, shared_days
from stalfactor.errors import InputError
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.schemas.reading import Reading
from stalfactor.units import PERCENT

_ROOMS_UNKNOWN = notice("rooms_unknown", "it is not said which sampling point is which room")
_OVER_DAYS = msg(
    "The interval of a reduction in one house covers only its days, not the differences between houses."
)


@dataclass(frozen=True)
class Pair:
    """A house's case and control room on the dates that they share."""

    house: str
    days: list[tuple[Emission, Emission]]

    @property
    def case_kg(self) -> float:
        """The mean of the case room."""
        return statistics.fmean(case.value for case, _ in self.days)

    @property
    def control_kg(self) -> float:
        """The mean of the control room."""
        return statistics.fmean(control.value for _, control in self.days)

    def daily_pct(self) -> list[float]:
        """Each day's difference as a share of the control's mean. Their mean is the house's reduction."""
        total = sum(control.value for _, control in self.days)
        return [
            PERCENT * (control.value - case.value) * len(self.days) / total for case, control in self.days
        ]

    @property
    def reduction_pct(self) -> float:
        """The reduction of the house."""
        return sum(self.daily_pct()) / len(self.days)

    def plain(self) -> Json:
        """The JSON."""
        names = ("house", "case_kg", "control_kg", "reduction_pct")
        return {name: getattr(self, name) for name in names} | {"days": len(self.days)}


@dataclass(frozen=True)
class System:
    """The houses of one system, with their control rooms."""

    cases: list[Room]
    controls: list[Room]
    protocol: list[Requirement]

    def houses(self, gas: str = "nh3") -> list[Estimate]:
        """The mean of each house."""
        return [found for room in self.cases if (found := mean_of(room.counted(gas)))]

    @property
    def locations(self) -> int:
        """At how many places its houses with an ammonia emission lie."""
        return len({room.location for room in self.cases if room.counted()})

    def mean(self, gas: str = "nh3") -> Estimate | None:
        """The mean of the houses, each counting once."""
        return estimate([house.mean for house in self.houses(gas)])

    def pairs(self) -> list[Pair]:
        """The houses that give a reduction."""
        found = (Pair(control.first.house, shared_days(self.cases, control)) for control in self.controls)
        return [pair for pair in found if pair.days and pair.control_kg > 0]

    def reduction_pct(self) -> Estimate | None:
        """The reduction against the controls on shared dates: over the houses, or one house's days."""
        pairs = self.pairs()
        return estimate(pairs[0].daily_pct() if len(pairs) == 1 else [pair.reduction_pct for pair in pairs])

    @property
    def line_by_line(self) -> float | None:
        """The mean of the houses line by line, if the result of each comes from a log."""
        by_line = [line_by_line(room.counted()) for room in self.cases if room.counted()]
        logged = [value for value in by_line if value is not None]
        return statistics.fmean(logged) if logged and logged == by_line else None

    @property
    def sd_within_houses(self) -> float | None:
        """The spread of the days within a house. That between houses is the spread of `mean()`."""
        return pooled_sd(self.houses())

    def plain(self) -> Json:
        """The JSON."""
        first, nh3, reduction = self.cases[0].first, self.mean(), self.reduction_pct()
        return {
            "system": first.system,
            "category": first.category,
            "houses": len(self.cases),
            **{key: (found := self.mean(gas)) and found.mean for gas, key in KEYS.items()},
            LINE_BY_LINE: self.line_by_line,
            "sd_within_houses": self.sd_within_houses,
            "sd_between_houses": nh3 and nh3.sd,
            "interval": nh3 and nh3.interval,
            "reduction_pct": reduction and reduction.mean,
            "reduction_interval": reduction and reduction.interval,
            "reduction_se_points": reduction and reduction.se,
            "pairs": [pair.plain() for pair in self.pairs()],
        }


@dataclass(frozen=True)
class Analysis:
    """The outcome of a campaign."""

    rooms: list[Room]
    systems: list[System]
    remarks: list[Remark]
    warnings: list[Notice]
    readings: list[Reading]
    questions: list[Notice]  # with any of these it has no systems

    @cached_property
    def houses(self) -> list[House]:
        """The results of each room."""
        return [House(room) for room in self.rooms]

    @property
    def unmet(self) -> list[Notice]:
        """The demands of the protocol that some system does not meet."""
        unmet = [each.reason for system in self.systems for each in system.protocol if not each.met]
        return [_ROOMS_UNKNOWN] if self.questions else unmet

    def refuse_guessed_rooms(self) -> None:
        """For whatever needs a factor or a reduction."""
        if self.questions:
            raise InputError(_ROOMS_UNKNOWN, self.questions[0])

    def on_intervals(self) -> list[Message]:
        """What a reader must know about the intervals that are printed."""
        levels = [*(house.counted for house in self.houses), *(each.mean() for each in self.systems)]
        reductions = [each.reduction_pct() for each in self.systems]
        is_cut = any(each and each.interval and each.interval[0] < 0 for each in levels) or any(
            each and each.interval and each.interval[1] > PERCENT for each in reductions
        )
        of_two = any(len(each.houses()) == 2 for each in self.systems)
        of_one = any(len(each.pairs()) == 1 for each in self.systems)
        notes = ((_OVER_DAYS, of_one), (TWO_HOUSES, of_two), (CUT, is_cut))
        return [note for note, holds in notes if holds]

    def plain(self) -> Json:
        """The JSON."""
        return {
            "houses": [house.plain() for house in self.houses],
            "systems": [system.plain() for system in self.systems],
            "protocol": {"met": not self.unmet, "reasons": [str(reason) for reason in self.unmet]},
            "questions": [str(each) for each in self.questions],
            **as_read(self.readings),
            "remarks": [
                {
                    "house": each.house,
                    "room": each.treatment,
                    "date": each.date.isoformat(),
                    "what": str(each.what),
                    "left_out": each.left_out,
                }
                for each in self.remarks
            ],
            "warnings": [str(warning) for warning in self.warnings],
        }

    def findings(self) -> list[Told]:
        """The messages apart from the warnings: on the protocol, the files and the days."""
        rows: dict[tuple[str, str], int] = {
            (room.first.house, room.first.treatment): row for row, room in enumerate(self.rooms)
        }
        return [
            *told("reason", self.unmet),
            *told("remark", notes(self.readings)),
            *(Told("remark", each.what, rows.get((each.house, each.treatment))) for each in self.remarks),
        ]

    def messages(self) -> list[Told]:
        """The warnings and the findings."""
        return told("warning", self.warnings) + self.findings()

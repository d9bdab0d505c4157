"""The outcome of a campaign: its systems and houses, and their JSON."""

import statistics
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from stalfactor.campaigns.estimates import Estimate, estimate, pooled_sd
from stalfactor.campaigns.protocol import Requirement
from stalfactor.campaigns.rooms import KEYS, Emission, Remark, Room, shared_days
from stalfactor.messages import Message
from stalfactor.schemas.reading import Reading
from stalfactor.units import PERCENT

LINE_BY_LINE = "line_by_line_nh3_kg"


def mean_of(emissions: Sequence[Emission]) -> Estimate | None:
    """The mean over days."""
    return estimate([emission.value for emission in emissions])


def line_by_line(emissions: Sequence[Emission]) -> float | None:
    """The mean over logged days of the emission that is computed for each line."""
    values = [each.line_by_line for each in emissions if each.line_by_line is not None]
    return statistics.fmean(values) if values and len(values) == len(emissions) else None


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

    def plain(self) -> dict[str, Any]:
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

    def plain(self) -> dict[str, Any]:
        """The JSON."""
        first, nh3, reduction = self.cases[0].first, self.mean(), self.reduction_pct()
        by_line = [line_by_line(room.counted()) for room in self.cases if room.counted()]
        logged = [value for value in by_line if value is not None]
        return {
            "system": first.system,
            "category": first.category,
            "houses": len(self.cases),
            **{key: (found := self.mean(gas)) and found.mean for gas, key in KEYS.items()},
            LINE_BY_LINE: statistics.fmean(logged) if logged and logged == by_line else None,
            "sd_within_houses": pooled_sd(self.houses()),
            "sd_between_houses": nh3 and nh3.sd,
            "interval": nh3 and nh3.interval,
            "reduction_pct": reduction and reduction.mean,
            "reduction_interval": reduction and reduction.interval,
            "reduction_se_points": reduction and reduction.se,
            "pairs": [pair.plain() for pair in self.pairs()],
        }


def _days(by_gas: dict[str, list[Emission]]) -> list[dict[str, Any]]:
    days: dict[Any, dict[str, Any]] = {}
    for gas, emissions in by_gas.items():
        for each in emissions:
            blank = {
                "date": each.day.date.isoformat(),
                "day_in_round": each.day.day_in_round,
                **dict.fromkeys(KEYS.values()),
            }
            days.setdefault(each.day.date, blank)[KEYS[gas]] = each.value
            if each.line_by_line is not None:
                days[each.day.date][LINE_BY_LINE] = each.line_by_line
    return [days[date] for date in sorted(days)]


def _summary(by_gas: dict[str, list[Emission]]) -> dict[str, Any]:
    means = {gas: mean_of(emissions) for gas, emissions in by_gas.items()}
    return {
        "days": len(by_gas["nh3"]),
        **{KEYS[gas]: mean and mean.mean for gas, mean in means.items()},
        LINE_BY_LINE: line_by_line(by_gas["nh3"]),
        "sd": means["nh3"] and means["nh3"].sd,
        "interval": means["nh3"] and means["nh3"].interval,
        "daily": _days(by_gas),
    }


def _house(room: Room) -> dict[str, Any]:
    own = _summary({gas: room.counted(gas) for gas in KEYS})
    continuous = _summary(room.continuous) if any(room.continuous.values()) else None
    if continuous:
        both = room.reference["nh3"] and room.continuous["nh3"] and own["nh3_kg"]
        continuous["difference_pct"] = PERCENT * (continuous["nh3_kg"] / own["nh3_kg"] - 1) if both else None
        continuous["calibration"] = {gas: asdict(fit) for gas, fit in room.calibrations.items()}
    names = room.first.model_dump(include={"house", "treatment", "system", "category"})
    basis = "reference" if room.reference["nh3"] else "continuous"
    return names | {"occupancy": room.occupancy, "from": basis} | own | {"continuous": continuous}


def as_read(readings: Sequence[Reading]) -> dict[str, Any]:
    """The JSON of the columns that were used and ignored: for all files together, and for each."""
    return {
        "columns": {
            "used": {key: header for each in readings for key, header in each.used.items()},
            "ignored": list(dict.fromkeys(header for each in readings for header in each.ignored)),
        },
        "files": [
            each.model_dump(include={"file", "used", "ignored"})
            | {"notes": [str(remark.text) for remark in each.remarks if remark.weight == "note"]}
            for each in readings
        ],
    }


@dataclass(frozen=True)
class Analysis:
    """The outcome of a campaign."""

    rooms: list[Room]
    systems: list[System]
    remarks: list[Remark]
    warnings: list[Message]
    readings: list[Reading]

    @property
    def protocol(self) -> list[Requirement]:
        """The requirements of all systems."""
        return [requirement for system in self.systems for requirement in system.protocol]

    def plain(self) -> dict[str, Any]:
        """The JSON."""
        unmet = [str(requirement.reason) for requirement in self.protocol if not requirement.met]
        return {
            "houses": [_house(room) for room in self.rooms],
            "systems": [system.plain() for system in self.systems],
            "protocol": {"met": not unmet, "reasons": unmet},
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

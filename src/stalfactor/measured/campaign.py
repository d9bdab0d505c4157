"""A whole campaign: from rooms to houses and systems."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from stalfactor.errors import InputError, finite, suggest
from stalfactor.measured.protocol import Requirement, requirements
from stalfactor.measured.rooms import KEYS, Emission, Remark, Room, analyse_room
from stalfactor.measured.spread import Estimate, estimate, pooled_sd
from stalfactor.messages import Message, msg
from stalfactor.schemas.campaign import Campaign, MeasuringDay
from stalfactor.schemas.parameters import ParameterSet
from stalfactor.units import PERCENT

_IRREGULAR = {
    "identical": msg("identical lines with one timestamp count once"),
    "conflicting": msg("differing lines with one timestamp are averaged"),
    "clock_back": msg("the clock went back; the day has 25 hours"),
    "clock_forward": msg("the clock went forward; the day has 23 hours"),
    "missing": msg("lines with missing values do not count towards the day"),
    "negative_flow": msg("negative ventilation counts as missing"),
}


def mean_of(emissions: Sequence[Emission]) -> Estimate | None:
    """The mean over days."""
    return estimate([emission.value for emission in emissions])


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

    def reduction_pct(self) -> Estimate | None:
        """The reduction against the controls on shared dates: over the houses, or one house's days."""
        cases = {room.first.house: room for room in self.cases}
        by_house = []
        for control in self.controls:
            base = {emission.day.date: emission.value for emission in control.counted()}
            pairs = [
                (each.value, base[each.day.date])
                for each in cases[control.first.house].counted()
                if each.day.date in base
            ]
            if (total := sum(value for _, value in pairs)) > 0:
                by_house.append([PERCENT * (without - case) * len(pairs) / total for case, without in pairs])
        return estimate(by_house[0] if len(by_house) == 1 else [sum(days) / len(days) for days in by_house])

    def plain(self) -> dict[str, Any]:
        """The JSON."""
        first, nh3, reduction = self.cases[0].first, self.mean(), self.reduction_pct()
        return {
            "system": first.system,
            "category": first.category,
            "houses": len(self.cases),
            **{key: (found := self.mean(gas)) and found.mean for gas, key in KEYS.items()},
            "sd_within_houses": pooled_sd(self.houses()),
            "sd_between_houses": nh3 and nh3.sd,
            "interval": nh3 and nh3.interval,
            "reduction_pct": reduction and reduction.mean,
            "reduction_interval": reduction and reduction.interval,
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
    return [days[date] for date in sorted(days)]


def _summary(by_gas: dict[str, list[Emission]]) -> dict[str, Any]:
    means = {gas: mean_of(emissions) for gas, emissions in by_gas.items()}
    return {
        "days": len(by_gas["nh3"]),
        **{KEYS[gas]: mean and mean.mean for gas, mean in means.items()},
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


@dataclass(frozen=True)
class Analysis:
    """The outcome of a campaign."""

    rooms: list[Room]
    systems: list[System]
    remarks: list[Remark]
    warnings: list[Message]

    @property
    def protocol(self) -> list[Requirement]:
        """The requirements of all systems."""
        return [requirement for system in self.systems for requirement in system.protocol]

    def plain(self) -> dict[str, Any]:
        """The JSON."""
        unmet = [str(requirement) for requirement in self.protocol if not requirement.met]
        return {
            "houses": [_house(room) for room in self.rooms],
            "systems": [system.plain() for system in self.systems],
            "protocol": {"met": not unmet, "reasons": unmet},
            "remarks": [
                {
                    "house": each.house,
                    "date": each.date.isoformat(),
                    "what": str(each.what),
                    "left_out": each.left_out,
                }
                for each in self.remarks
            ],
            "warnings": [str(warning) for warning in self.warnings],
        }


def _systems(rooms: list[Room], campaign: Campaign, parameters: ParameterSet) -> list[System]:
    grouped = defaultdict(list)
    for room in rooms:
        if room.first.treatment == "case":
            grouped[room.first.system, room.first.category].append(room)
    controls = {room.first.house: room for room in rooms if room.first.treatment == "control"}
    systems = []
    for (_, category), cases in grouped.items():
        paired = [controls.pop(room.first.house) for room in cases if room.first.house in controls]
        systems.append(
            System(
                cases,
                paired,
                requirements(cases, paired, campaign.round_days, parameters.coefficients(category)),
            )
        )
    for house in controls:
        raise InputError(
            "the control room has no case room",
            "Give both rooms the same house name.",
            place=f"house {house}",
        )
    return systems


@finite()
def analyse(campaign: Campaign, parameters: ParameterSet) -> Analysis:
    """The emissions of every room and system."""
    by_room: dict[tuple[str, str], list[MeasuringDay]] = defaultdict(list)
    for day in campaign.days:
        by_room[day.house, day.treatment].append(day)
    houses = {house for house, _ in by_room}
    for period in campaign.exclude:
        if period.house and period.house not in houses:
            raise InputError(
                f"there is no house '{period.house}'", suggest(period.house, houses), place="exclude"
            )
    rooms = [
        analyse_room(days, campaign, parameters.coefficients(days[0].category)) for days in by_room.values()
    ]
    for room in rooms:
        if not any(room.counted(gas) for gas in KEYS):
            why = "; ".join(dict.fromkeys(str(remark.what) for remark in room.remarks if remark.left_out))
            remedy = "A day needs ventilation and a room concentration, and some day an inlet value."
            raise InputError(
                f"no day can be used ({why or 'no concentrations'})",
                remedy,
                place=f"house {room.first.house}",
            )
    remarks = [remark for room in rooms for remark in room.remarks]
    remarks += [Remark(each.house, each.date, _IRREGULAR[each.kind]) for each in campaign.irregularities]
    warnings = [warning for room in rooms for warning in room.warnings]
    if left_out := {(remark.house, remark.date) for remark in remarks if remark.left_out}:
        warnings.append(
            msg("{days} day(s) are left out for one gas or more; the remarks list them.", days=len(left_out))
        )
    return Analysis(
        rooms,
        _systems(rooms, campaign, parameters),
        sorted(remarks, key=lambda each: (each.house, each.date)),
        warnings,
    )

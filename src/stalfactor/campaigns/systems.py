"""A whole campaign: from rooms to houses and systems."""

from collections import defaultdict
from collections.abc import Sequence

from stalfactor.campaigns import day_doubts
from stalfactor.campaigns.analysis import Analysis, System
from stalfactor.campaigns.files_read import ignored
from stalfactor.campaigns.protocol import Protocol, requirements
from stalfactor.campaigns.rooms import KEYS, Idle, Remark, Room, analyse_room, not_corrected, why_idle
from stalfactor.errors import InputError, finite, suggest
from stalfactor.messages import joined, msg, notice
from stalfactor.schemas.campaign import Campaign, Irregularity, MeasuringDay
from stalfactor.schemas.parameters import ParameterSet

_IRREGULAR = {
    "identical": notice("identical_timestamps_merged", "identical lines with one timestamp count once"),
    "conflicting": notice("differing_timestamps_averaged", "differing lines with one timestamp are averaged"),
    "clock_back": notice("clock_went_back", "the clock went back; the day has 25 hours"),
    "clock_forward": notice("clock_went_forward", "the clock went forward; the day has 23 hours"),
    "missing": notice("log_values_missing", "lines with missing values do not count towards the day"),
    "negative_flow": notice("negative_flow_dropped", "negative ventilation counts as missing"),
    "no_flow": notice("ventilation_stop_dropped", "a long stop of the ventilation counts as missing"),
    "code": notice("missing_value_code", "a missing-value code counts as missing"),
    "impossible": notice("impossible_values_dropped", "an impossible value counts as missing"),
    "spike": notice("lone_peaks_kept", "a lone peak is kept"),
    "marked": notice("marked_lines_dropped", "lines marked as a calibration or a fault count as missing"),
    "stuck": notice("stuck_values_dropped", "a value that stands still counts as missing"),
    "ceiling": notice("sensor_at_ceiling", "a value at the top of the sensor's range is kept"),
}
_NEEDED = msg(
    "A day needs animals, ventilation and a room concentration, and some day an inlet value. "
    "--map names your own columns, and --min-coverage lets incomplete days of a log count."
)


def _remark(met: Irregularity) -> Remark:
    return Remark(met.house, met.date, _IRREGULAR[met.kind].at(met.column), False, met.treatment)


def rooms_of(campaign: Campaign, parameters: ParameterSet, idle: Idle = why_idle) -> list[Room]:
    """The emissions of every room. `idle` gives the reason why a day says nothing about a room in use."""
    by_room: dict[tuple[str, str], list[MeasuringDay]] = defaultdict(list)
    for day in campaign.days:
        by_room[day.house, day.treatment].append(day)
    houses = {house for house, _ in by_room}
    for period in campaign.exclude:
        if period.house and period.house not in houses:
            problem = notice("excluded_house_unknown", "there is no house '{house}'", house=period.house)
            raise InputError(problem, suggest(period.house, houses), place="exclude")
    rooms = [
        analyse_room(days, campaign, parameters.coefficients(days[0].category), idle)
        for days in by_room.values()
    ]
    for room in rooms:
        if not any(room.counted(gas) for gas in KEYS):
            reasons = dict.fromkeys(remark.what for remark in room.remarks if remark.left_out)
            unused = ", ".join(ignored(campaign.readings))[:300]
            raise InputError(
                notice(
                    "no_usable_day",
                    "no day can be used ({why})",
                    why=joined("; ", *reasons or [msg("no concentrations")]),
                ),
                joined(
                    " ",
                    *campaign.questions[:1],
                    *day_doubts.of_reading(campaign)[:3],
                    _NEEDED,
                    msg("Columns not used: {columns}.", columns=unused) if unused else "",
                ),
                place=msg("house {house}", house=room.first.house),
            )
    return rooms


def systems_of(
    rooms: Sequence[Room], campaign: Campaign, parameters: ParameterSet, protocol: Protocol = requirements
) -> list[System]:
    """The rooms by system, each with what the protocol asks of it."""
    grouped = defaultdict(list)
    for room in rooms:
        if room.first.treatment == "case":
            grouped[room.first.system, room.first.category].append(room)
    controls = {room.first.house: room for room in rooms if room.first.treatment == "control"}
    systems = []
    for (_, category), cases in grouped.items():
        paired = [controls.pop(room.first.house) for room in cases if room.first.house in controls]
        asked = protocol(cases, paired, campaign.round_days, parameters.coefficients(category))
        systems.append(System(cases, paired, asked))
    for house in controls:
        raise InputError(
            notice("control_without_case", "the control room has no case room"),
            msg("Give both rooms the same house name."),
            place=msg("house {house}", house=house),
        )
    return systems


def gathered(rooms: list[Room], systems: list[System], campaign: Campaign) -> Analysis:
    """Rooms and systems with all their remarks and warnings."""
    remarks = [*(remark for room in rooms for remark in room.remarks), *map(_remark, campaign.irregularities)]
    warnings = [warning for room in rooms for warning in room.warnings]
    if left_out := {(remark.house, remark.date) for remark in remarks if remark.left_out}:
        warnings.append(
            notice(
                "days_left_out",
                "{days} day(s) are left out for one gas or more; the remarks list them.",
                days=len(left_out),
            )
        )
    remarks.sort(key=lambda each: (each.house, each.date))
    questions = [each.notice() for each in campaign.questions]
    return Analysis(rooms, systems, remarks, warnings, campaign.readings, questions)


def _sensors_once(analysis: Analysis, days: float) -> None:
    """Replace the warnings on each uncorrected sensor by one for the houses that have the same ones."""
    houses = defaultdict(list)
    for room in (room for room in analysis.rooms if room.uncorrected):
        houses[tuple(room.uncorrected)].append(room.first.house)
    together = [not_corrected(list(dict.fromkeys(own)), gases, days) for gases, own in houses.items()]
    analysis.warnings[:] = [
        each for each in analysis.warnings if each.code != "sensor_not_corrected"
    ] + together


@finite()
def analyse(campaign: Campaign, parameters: ParameterSet) -> Analysis:
    """The emissions of every room and system. What is impossible is refused, and what is unlikely said."""
    rooms = rooms_of(campaign, parameters)
    for room in rooms:
        day_doubts.review(room, campaign, parameters.coefficients(room.first.category))
    systems = [] if campaign.questions else systems_of(rooms, campaign, parameters)
    analysis = gathered(rooms, systems, campaign)
    analysis.warnings[:0] = [*analysis.questions, *day_doubts.of_campaign(campaign, systems)]
    _sensors_once(analysis, parameters.coefficients().min_calibration_days)
    return analysis

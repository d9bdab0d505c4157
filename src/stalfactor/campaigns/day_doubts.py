"""What is impossible, unlikely or contradictory in the days of a room. None of it changes a number."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence

from stalfactor.campaigns.analysis import Pair, System
from stalfactor.campaigns.files_read import remarks_on
from stalfactor.campaigns.house_means import line_by_line
from stalfactor.campaigns.rooms import Emission, Room
from stalfactor.messages import Notice, msg, notice
from stalfactor.plausible.range_checks import judge, shown
from stalfactor.plausible.ranges import thresholds
from stalfactor.schemas.campaign import CONCENTRATIONS, Campaign, MeasuringDay, mg_m3_per_ppm
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import PERCENT

Values = list[tuple[MeasuringDay, float]]


def _header(campaign: Campaign, key: str) -> str:
    """The user's own name for a column."""
    headers = dict.fromkeys(each.used[key] for each in campaign.readings if key in each.used)
    return " / ".join(headers) or key


def _columns(days: Sequence[MeasuringDay], p: Coefficients) -> Iterator[tuple[str, str, Values]]:
    """Each column with its quantity, and its values in the unit of the table of ranges."""

    def values(key: str) -> Values:
        return [(day, value) for day in days if (value := getattr(day, key)) is not None]

    yield "animals", "stocking", [(day, count / day.places) for day, count in values("animals")]
    yield "temperature_c", "temperature", values("temperature_c")
    flows = values("ventilation_m3_h")
    yield "ventilation_m3_h", "ventilation", [(day, flow / day.places) for day, flow in flows]
    yield "ventilation_m3_h_animal", "ventilation", values("ventilation_m3_h_animal")
    for name, quantity in CONCENTRATIONS.items():
        for unit, per_ppm in (("ppm", 1), ("mg_m3", mg_m3_per_ppm(name[:3], None, p))):
            found = [(day, value / per_ppm) for day, value in values(f"{name}_{unit}")]
            if found and name.endswith("inlet") and (top := max(value for _, value in found)):
                # Clean air is noise around zero, so the low end of the range says nothing of one day.
                found = [(day, value) for day, value in found if value == top or abs(value) > 0.1]
            yield f"{name}_{unit}", quantity, found


def _ranges(room: Room, days: Sequence[MeasuringDay], campaign: Campaign, p: Coefficients) -> None:
    """One impossible reference day stops the analysis; a log is refused when its usual day is impossible."""
    category = room.first.category
    for key, quantity, pairs in _columns(days, p):
        values = [value for _, value in pairs]
        if not (found := judge(quantity, values, category)):
            continue
        day, column = pairs[found.index][0], _header(campaign, key)
        fields = {"room": room.name, "column": column, "date": day.date}
        place = (
            msg("{room}, column '{column}', {date} and {more} more day(s)", more=found.count - 1, **fields)
            if found.count > 1
            else msg("{room}, column '{column}', {date}", **fields)
        )
        usual = judge(quantity, [statistics.median(values)], category)
        if day.coverage_pct is None or (usual and usual.impossible):
            found.refuse_impossible(place)
        room.warnings.append(found.warning(place))
        for each, value in pairs:
            if judge(quantity, [value], category):
                room.remark(
                    each, notice("unlikely_day_kept", "{column}: an unlikely value is kept", column=column)
                )


def _twins(day: MeasuringDay, p: Coefficients) -> Iterator[tuple[str, str, float, float]]:
    """Two columns that give one quantity: the one that is used, the other, and both values in one unit."""
    if day.ventilation_m3_h is not None and day.ventilation_m3_h_animal is not None:
        whole = day.ventilation_m3_h_animal * (day.animals or day.places)
        yield "ventilation_m3_h", "ventilation_m3_h_animal", day.ventilation_m3_h, whole
    for name in CONCENTRATIONS:
        used, other = getattr(day, f"{name}_mg_m3"), getattr(day, f"{name}_ppm")
        if used is not None and other is not None:
            yield f"{name}_mg_m3", f"{name}_ppm", used, other * mg_m3_per_ppm(name[:3], day.temperature_c, p)


def _contradictions(room: Room, days: Sequence[MeasuringDay], campaign: Campaign, p: Coefficients) -> None:
    tolerance, differing = thresholds().contradiction / PERCENT, defaultdict(list)
    for day in days:
        for used, other, first, second in _twins(day, p):
            if not math.isclose(first, second, rel_tol=tolerance, abs_tol=0.01):  # the last printed digit
                differing[_header(campaign, used), _header(campaign, other)].append(day)
    for (used, other), own in differing.items():
        what = notice(
            "twin_columns_disagree",
            "'{used}' and '{other}' disagree; '{used}' is used",
            used=used,
            other=other,
        )
        for day in own:
            room.remark(day, what)
        room.warnings.append(
            notice(
                "twin_columns_disagree",
                "{room}: on {days} day(s) {what}. Remove the wrong column.",
                room=room.name,
                days=len(own),
                what=what,
            )
        )
    if len(places := {day.places for day in days}) > 1:
        room.warnings.append(
            notice(
                "room_places_vary",
                "{room}: the places run from {low:,g} to {high:,g}, and each day uses its own. "
                "Are they the animals present?",
                room=room.name,
                low=min(places),
                high=max(places),
            )
        )
    if room.averaged:
        room.warnings.append(
            notice(
                "differing_dates_averaged",
                "{room}: {days} date(s) have differing lines, which are averaged. "
                "If they are different rooms, give each its house or treatment.",
                room=room.name,
                days=room.averaged,
            )
        )


def _stuck_at_zero(room: Room, days: Sequence[MeasuringDay], campaign: Campaign) -> None:
    """An open house may be at 0 °C on some days, but not on all of them."""
    values = [abs(day.temperature_c) for day in days if day.temperature_c is not None]
    if values and max(values) < thresholds().stuck_temperature:
        room.warnings.append(
            notice(
                "temperature_stuck_at_zero",
                "{room}, column '{column}': the temperature is about 0 °C on every day. Is the sensor "
                "connected, and is it in °C?",
                room=room.name,
                column=_header(campaign, "temperature_c"),
            )
        )


def _without_temperature(room: Room, days: Sequence[MeasuringDay], p: Coefficients) -> None:
    """The days whose ppm is converted at the standard temperature, although other days have their own."""
    if any(day.temperature_c is not None for day in days):
        what = notice(
            "day_without_temperature",
            "no temperature; ppm is converted at {celsius:g} °C",
            celsius=p.default_air_temperature,
        )
        for day in days:
            if day.temperature_c is None and day.nh3_mg_m3 is None and day.nh3_ppm is not None:
                room.remark(day, what)


def outlying(days: Sequence[Emission]) -> list[Emission]:
    """The days far from the median, both as a ratio and against the spread of the others."""
    t, logs = thresholds(), [math.log(each.value) for each in days if each.value > 0]
    if len(days) < 3 or not logs:
        return []
    middle = statistics.median(logs)
    spread = statistics.median(abs(value - middle) for value in logs)
    far = max(math.log(t.outlier_ratio), t.outlier_spread * spread)
    return [each for each in days if each.value <= 0 or abs(math.log(each.value) - middle) > far]


def _results(room: Room) -> None:
    if not (days := room.counted()):
        return
    mean = statistics.fmean(each.value for each in days)
    if found := judge("emission", [mean], room.first.category):
        found.refuse_impossible(room.name)
        room.warnings.append(found.warning(room.name))
    if odd := outlying(days):
        for each in odd:
            room.remark(each.day, notice("outlying_day_kept", "an outlying NH₃ emission is kept"))
        rest = (mean * len(days) - sum(each.value for each in odd)) / (len(days) - len(odd))
        room.warnings.append(
            notice(
                "outlying_day_kept",
                "{room}: {days} outlying day(s), the first on {date}, are kept. Without them the mean is "
                "{rest:,g} kg instead of {mean:,g}. If they are faulty, leave them out with --exclude.",
                room=room.name,
                days=len(odd),
                date=odd[0].day.date,
                rest=shown(rest),
                mean=shown(mean),
            )
        )


def _log(room: Room) -> None:
    t, days = thresholds(), room.continuous["nh3"]
    if (by_line := line_by_line(days)) is None:
        return
    mean = statistics.fmean(each.value for each in days)
    if abs(mean - by_line) > abs(by_line) * t.line_by_line / PERCENT:
        room.warnings.append(
            notice(
                "log_means_differ",
                "{room}: the daily means of the log give {mean:,g} kg, and line by line it gives "
                "{lines:,g} kg, because flow and concentration move together within the day. The daily "
                "means are the published method, and are used.",
                room=room.name,
                mean=shown(mean, 4),
                lines=shown(by_line, 4),
            )
        )
    if (fit := room.calibrations.get("nh3")) and not 1 / t.sensor_slope <= fit.slope <= t.sensor_slope:
        room.warnings.append(
            notice(
                "unlikely_sensor_slope",
                "{room}: the NH₃ sensor is corrected by a slope of {slope:,g}. Check its unit.",
                room=room.name,
                slope=shown(fit.slope),
            )
        )


def review(room: Room, campaign: Campaign, p: Coefficients) -> None:
    """Refuse what is impossible in a room, and add its remarks and warnings on the rest."""
    every = []
    for by_gas in (room.reference, room.continuous):
        days = {each.day.date: each.day for emissions in by_gas.values() for each in emissions}
        every += list(days.values())
        lenders = [day for day in room.inlet_days if day.date not in days] if by_gas is room.reference else []
        _ranges(room, [*days.values(), *lenders], campaign, p)
    _contradictions(room, every, campaign, p)
    _stuck_at_zero(room, every, campaign)
    _without_temperature(room, [each.day for each in room.counted()], p)
    _results(room)
    _log(room)
    _span(room)


def _span(room: Room) -> None:
    dates = [each.day.date for each in room.reference["nh3"]]
    if dates and (dates[-1] - dates[0]).days > thresholds().campaign_span:
        room.warnings.append(
            notice(
                "campaign_too_long",
                "{room}: the days run from {first} to {last}, where the protocol spreads them over one year. "
                "Check the dates.",
                room=room.name,
                first=dates[0],
                last=dates[-1],
            )
        )


def _copies(rooms: Sequence[Room]) -> Iterator[Notice]:
    """Rooms whose figures differ from day to day, and are the same as another's on most days."""
    figures = [{(each.flow_m3_h, each.room_mg_m3) for each in room.counted()} for room in rooms]
    for at, (room, own) in enumerate(zip(rooms, figures, strict=True)):
        for other, theirs in zip(rooms[:at], figures, strict=False):
            if len(own & theirs) > max(2, len(own) / 2):
                yield notice(
                    "rooms_look_copied",
                    "{room} has the same ventilation and concentration as {other} on {days} days. If they "
                    "are copied, they are no measurement of their own, and the result is too sure.",
                    room=room.name,
                    other=other.name,
                    days=len(own & theirs),
                )
                break


def _unequal_stocking(pair: Pair) -> Iterator[Notice]:
    """A reduction by place also counts the animals that the case room lacks."""
    counted = [
        (case.day, control.day) for case, control in pair.days if case.day.animals and control.day.animals
    ]
    if not counted:
        return
    case, control = (
        statistics.fmean((day.animals or 0) / day.places for day in side)
        for side in zip(*counted, strict=True)
    )
    if abs(case / control - 1) > thresholds().unequal_stocking / PERCENT:
        yield notice(
            "unequal_stocking",
            "{house}: the case room is {case:.0f}% full and the control {control:.0f}%. The reduction of "
            "{by_place:.1f}% is by place and includes that difference; by animal it is {by_animal:.1f}%.",
            house=pair.house,
            case=PERCENT * case,
            control=PERCENT * control,
            by_place=pair.reduction_pct,
            by_animal=round(PERCENT - (PERCENT - pair.reduction_pct) * control / case, 1) + 0.0,
        )


def _at_one_location(system: System) -> Iterator[Notice]:
    for location in dict.fromkeys(room.location for room in system.cases):
        if len(houses := [room.first.house for room in system.cases if room.location == location]) > 1:
            yield notice(
                "houses_share_location",
                "{houses} share an analyser, so the protocol counts them as one house. The interval over "
                "them lacks the spread between farms.",
                houses=", ".join(houses),
            )


def of_reading(campaign: Campaign) -> list[Notice]:
    """The doubts of reading its files."""
    return [doubt.at(each.file) for each in campaign.readings for doubt in remarks_on(each, "doubt")]


def of_campaign(campaign: Campaign, systems: Sequence[System]) -> list[Notice]:
    """The doubts of reading its files, and those on its vacancy, its houses and its reductions."""
    warnings = of_reading(campaign)
    warnings += _copies([room for system in systems for room in (*system.cases, *system.controls)])
    warnings += (each for system in systems for each in _at_one_location(system))
    if campaign.vacancy_pct is not None and (found := judge("vacancy", [campaign.vacancy_pct])):
        warnings.append(found.warning("vacancy_pct"))
    for pair in (pair for system in systems for pair in system.pairs()):
        if found := judge("measured_reduction", [pair.reduction_pct]):
            warnings.append(found.warning(pair.house))
        warnings += _unequal_stocking(pair)
    return warnings

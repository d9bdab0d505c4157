"""The emission of one room, day by day (Mosquera et al. 2022, section 2.3)."""

import datetime
import itertools
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from stalfactor.campaigns.concentrations import Calibration, Inlets, calibrate, mg_m3
from stalfactor.errors import InputError
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.schemas.campaign import FLOWS, GASES, Campaign, MeasuringDay, mg_m3_per_ppm, room_name
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import DAYS_PER_YEAR, G_PER_KG, HOURS_PER_DAY, MG_PER_KG, PERCENT

KEYS = {"nh3": "nh3_kg", "ch4": "ch4_kg", "n2o": "n2o_g"}
FORMULAS = {"nh3": "NH₃", "ch4": "CH₄", "n2o": "N₂O"}
_NOT_INLET = dict.fromkeys(
    ["animals", "temperature_c", *FLOWS, *(f"{gas}_{unit}" for gas in GASES for unit in ("ppm", "mg_m3"))]
)
Idle = Callable[[MeasuringDay], Notice | None]


@dataclass(frozen=True)
class Emission:
    """One gas on one day. The value is per place per year: kg, and for N₂O grams."""

    day: MeasuringDay
    flow_m3_h: float
    room_mg_m3: float
    inlet_mg_m3: float
    value: float
    line_by_line: float | None = None  # of ammonia in a log


@dataclass(frozen=True)
class Remark:
    """Something that happened to a day's data."""

    house: str
    date: datetime.date
    what: Notice
    left_out: bool = False
    treatment: str = "case"

    @property
    def room(self) -> Message | str:
        """The name of its room."""
        return room_name(self.house, self.treatment)


@dataclass
class Room:
    """A case or control room with its emissions by gas, from reference days and from continuous data."""

    first: MeasuringDay
    occupancy: float
    reference: dict[str, list[Emission]] = field(default_factory=dict)
    continuous: dict[str, list[Emission]] = field(default_factory=dict)
    calibrations: dict[str, Calibration] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    inlet_days: list[MeasuringDay] = field(
        default_factory=list
    )  # reference days, with only their inlet values
    uncorrected: list[str] = field(default_factory=list)  # the gases whose sensor has no straight line
    averaged: int = 0  # the dates with differing lines
    location: str = ""  # its house, or the first of those that share its analyser

    @property
    def name(self) -> Message | str:
        """The house, and whether this is its control room."""
        return room_name(self.first.house, self.first.treatment)

    def counted(self, gas: str = "nh3") -> list[Emission]:
        """The days that give the result: the reference days, or else the continuous ones."""
        return self.reference[gas] or self.continuous[gas]

    def remark(self, day: MeasuringDay, what: Notice, left_out: bool = False) -> None:
        """List what happened to a day."""
        self.remarks.append(Remark(day.house, day.date, what, left_out, day.treatment))


def shared_days(cases: Sequence[Room], control: Room) -> list[tuple[Emission, Emission]]:
    """The ammonia of a control room's house and of that room itself, on the dates that both have."""
    case = next(room for room in cases if room.first.house == control.first.house)
    base = {each.day.date: each for each in control.counted()}
    return [(each, base[each.day.date]) for each in case.counted() if each.day.date in base]


def why_idle(day: MeasuringDay) -> Notice | None:
    """Why a day says nothing about a room in use, if that is so."""
    if day.animals == 0:
        return notice("room_without_animals", "no animals; the vacancy covers an empty room")
    return notice("room_without_flow", "no flow through the room") if _flow_m3_h(day) == 0 else None


def yearly_kg(flow_m3_h: float, difference_mg_m3: float, places: float, occupancy: float) -> float:
    """A day's emission per place per year."""
    return flow_m3_h * difference_mg_m3 * HOURS_PER_DAY * DAYS_PER_YEAR / MG_PER_KG / places * occupancy


def _one_a_day(days: Sequence[MeasuringDay], room: Room) -> list[MeasuringDay]:
    merged = []
    for _, group in itertools.groupby(sorted(days, key=lambda day: day.date), key=lambda day: day.date):
        same = list(group)
        if len(same) > 1:
            room.remark(
                same[0], notice("repeated_date_averaged", "the date is repeated; its lines are averaged")
            )
            room.averaged += any(day != same[0] for day in same)
            numbers = {
                key: [value for day in same if isinstance(value := getattr(day, key), float)]
                for key in MeasuringDay.model_fields
            }
            same[0] = same[0].changed(
                **{key: statistics.fmean(values) for key, values in numbers.items() if values}
            )
        merged.append(same[0])
    return merged


def _included(days: Sequence[MeasuringDay], campaign: Campaign, room: Room, idle: Idle) -> list[MeasuringDay]:
    kept = []
    for day in _one_a_day(days, room):
        periods = [
            period
            for period in campaign.exclude
            if period.house in (None, day.house) and period.first <= day.date <= period.last
        ]
        if periods:
            room.remark(
                day, notice("day_excluded", "excluded: {reason}", reason=periods[0].reason), left_out=True
            )
        elif why := idle(day) or (
            notice("day_without_ventilation", "no ventilation") if _flow_m3_h(day) is None else None
        ):
            room.remark(day, why, left_out=True)
            # Its inlet values still count.
            kept.append(day.changed(ventilation_m3_h=None, ventilation_m3_h_animal=None))
        else:
            kept.append(day)
    return kept


def _flow_m3_h(day: MeasuringDay, gas: str = "") -> float | None:
    if day.ventilation_m3_h is not None:
        return day.flow_by_gas.get(gas, day.ventilation_m3_h)
    if day.ventilation_m3_h_animal is None:
        return None
    animals = day.places if day.animals is None else day.animals
    return day.flow_by_gas.get(gas, day.ventilation_m3_h_animal) * animals


def _weighted_difference(day: MeasuringDay, inlet: float, fit: Calibration | None, per_ppm: float) -> float:
    """Room less inlet, weighted by the flow. Times the mean flow, that is the mean of the lines' products."""
    weighted = day.changed(**day.weighted)
    inside, own = mg_m3(weighted, "nh3", per_ppm) or 0.0, mg_m3(weighted, "nh3_inlet", per_ppm)
    return (fit.correct(inside, per_ppm) if fit else inside) - (inlet if own is None else own)


def _emissions(
    days: Sequence[MeasuringDay],
    gas: str,
    inlets: Inlets,
    fit: Calibration | None,
    room: Room,
    p: Coefficients,
) -> list[Emission]:
    emissions = []
    name = FORMULAS[gas]
    for day in days if any(mg_m3(day, gas, 1) is not None for day in days) else ():
        per_ppm, flow = mg_m3_per_ppm(gas, day.temperature_c, p), _flow_m3_h(day, gas)
        inside, inlet = mg_m3(day, gas, per_ppm), mg_m3(day, f"{gas}_inlet", per_ppm)
        if flow is None:
            continue
        if inside is None:
            room.remark(
                day,
                notice("day_without_concentration", "no {gas} concentration in the room", gas=name),
                left_out=True,
            )
            continue
        if inlet is None:
            if (inlet := inlets.around(day, per_ppm)) is None:
                room.remark(
                    day, notice("no_inlet_value", "no {gas} inlet value on any day", gas=name), left_out=True
                )
                continue
            room.remark(
                day, notice("inlet_value_filled", "{gas} inlet value filled from the nearest days", gas=name)
            )
        inside = fit.correct(inside, per_ppm) if fit else inside
        if inside < inlet:
            room.remark(
                day,
                notice(
                    "negative_emission_kept",
                    "less {gas} in the room than in the inlet; the negative value is kept",
                    gas=name,
                ),
            )
        value = yearly_kg(flow, inside - inlet, day.places, room.occupancy) * (
            G_PER_KG if gas == "n2o" else 1
        )
        by_line = None
        if gas == "nh3" and day.weighted:
            by_line = yearly_kg(
                flow, _weighted_difference(day, inlet, fit, per_ppm), day.places, room.occupancy
            )
        emissions.append(Emission(day, flow, inside, inlet, value, by_line))
    return emissions


def _complete(days: Sequence[MeasuringDay], gas: str, least_pct: float, room: Room) -> list[MeasuringDay]:
    kept = []
    for day in days:
        coverage = (day.coverage_pct or {}).get(gas)
        if coverage is not None and coverage < least_pct:
            room.remark(
                day,
                notice(
                    "day_incomplete",
                    "{gas} covers less than {least:g}% of the day",
                    gas=FORMULAS[gas],
                    least=least_pct,
                ),
                left_out=True,
            )
        elif coverage is not None:
            kept.append(day)
    return kept


def _occupancy(campaign: Campaign, p: Coefficients, day: MeasuringDay) -> float:
    if campaign.vacancy_pct is not None:
        return 1 - campaign.vacancy_pct / PERCENT
    if "occupancy" not in p.parameters:
        raise InputError(
            notice("vacancy_unknown", "no vacancy is known for '{category}'", category=day.category),
            msg("Check the category, or give --vacancy (vacancy_pct in a campaign file)."),
            place=msg("house {house}", house=day.house),
        )
    return p.occupancy


def not_corrected(houses: Sequence[str], gases: Sequence[str], days: float) -> Notice:
    """The warning on sensors without a straight line."""
    names, formulas = ", ".join(houses), ", ".join(FORMULAS[gas] for gas in gases)
    if len(houses) == len(gases) == 1:
        return notice(
            "sensor_not_corrected",
            "{house}: the {gas} sensor is not corrected; that needs {days:g} reference days with "
            "differing values.",
            house=names,
            gas=formulas,
            days=days,
        )
    return notice(
        "sensor_not_corrected",
        "{houses}: the sensors for {gases} are not corrected; that needs {days:g} reference days with "
        "differing values.",
        houses=names,
        gases=formulas,
        days=days,
    )


def analyse_room(days: Sequence[MeasuringDay], campaign: Campaign, p: Coefficients, idle: Idle) -> Room:
    """The emissions of all gases from the days of one room."""
    house = days[0].house
    if len({day.category for day in days}) > 1 or len({day.system for day in days}) > 1:
        raise InputError(
            notice("house_with_several_systems", "the house has more than one category or system"),
            msg("Give each room its own name."),
            place=msg("house {house}", house=house),
        )
    room = Room(days[0], _occupancy(campaign, p, days[0]))
    room.location = next((day.location for day in days if day.location), house)
    reference = _included([day for day in days if day.coverage_pct is None], campaign, room, idle)
    logged = _included([day for day in days if day.coverage_pct is not None], campaign, room, idle)
    room.inlet_days = [day.changed(**_NOT_INLET) for day in reference]
    on_date = {day.date: day for day in reference}
    least_pct = p.min_day_coverage if campaign.min_coverage_pct is None else campaign.min_coverage_pct
    for gas in GASES:
        complete = _complete(logged, gas, least_pct, room)
        fit = calibrate([(day, on_date[day.date]) for day in complete if day.date in on_date], gas, p)
        if fit:
            room.calibrations[gas] = fit
        elif complete:
            room.uncorrected.append(gas)
            room.warnings.append(not_corrected([house], [gas], p.min_calibration_days))
        inlets = Inlets(reference or logged, gas)
        room.reference[gas] = _emissions(reference, gas, inlets, None, room, p)
        room.continuous[gas] = _emissions(complete, gas, inlets, fit, room, p)
    uncounted = [
        day
        for day in (*reference, *logged)
        if day.animals is None and day.ventilation_m3_h is None and day.ventilation_m3_h_animal is not None
    ]
    for day in uncounted:
        room.remark(day, notice("full_room_assumed", "no animal count; a full room is assumed"))
    if uncounted:
        room.warnings.append(
            notice(
                "full_room_assumed",
                "{house}: {days} day(s) have no animal count, so a full room is assumed.",
                house=house,
                days=len(uncounted),
            )
        )
    return room

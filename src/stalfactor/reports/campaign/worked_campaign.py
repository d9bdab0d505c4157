"""A campaign worked through for a reader: one day, one house, and the way to the factor."""

from collections.abc import Iterator
from dataclasses import replace

from stalfactor.audit import explain
from stalfactor.audit.explain import Step
from stalfactor.campaigns.analysis import Analysis
from stalfactor.campaigns.concentrations import mg_m3
from stalfactor.campaigns.rooms import Emission, Room
from stalfactor.factors.by_measurement import MeasuredFactor
from stalfactor.messages import Message, joined, msg
from stalfactor.modelling.trace import Trace
from stalfactor.reports.parts import worked
from stalfactor.reports.parts.worked import Line, Passage
from stalfactor.schemas.base import Text
from stalfactor.schemas.campaign import Campaign, mg_m3_per_ppm
from stalfactor.schemas.parameters import Coefficients, ParameterSet
from stalfactor.units import ZERO_CELSIUS_K


def _short(value: float) -> str:
    return f"{value:.5g}"


def _concentration(each: Emission, room: Room, name: str, p: Coefficients) -> str:
    """The sum that gives a day's concentration in mg/m³, or nothing if it was read as such or filled in."""
    day, fit = each.day, room.calibrations.get("nh3")
    if (given := mg_m3(day, name, 1)) is None:
        return ""
    in_ppm = getattr(day, f"{name}_mg_m3") is None
    per_ppm = _short(mg_m3_per_ppm("nh3", day.temperature_c, p))
    converted = f"{_short(given)} * {per_ppm}" if in_ppm else _short(given)
    if fit and name == "nh3" and day.coverage_pct is not None:
        intercept = _short(fit.intercept) + f" * {per_ppm}" * (fit.unit == "ppm")
        return f"{intercept} + {_short(fit.slope)} * {converted}"
    return converted if in_ppm else ""


def _one_day(room: Room, campaign: Campaign, p: Coefficients) -> Passage:
    each = next((each for each in room.counted() if each.value >= 0), room.counted()[0])
    trace = Trace("measured", p)
    day = each.day
    if campaign.vacancy_pct is not None:
        trace.given("vacancy", campaign.vacancy_pct, "vacancy_pct")
    trace.put("occupancy", room.occupancy, "standard" if campaign.vacancy_pct is None else "")
    values = {
        "places": day.places,
        "flow": each.flow_m3_h,
        "C_room": each.room_mg_m3,
        "C_inlet": each.inlet_mg_m3,
    }
    for symbol, value in values.items():
        trace.given(symbol, value, "")
    trace.put("E_day", each.value)
    sums = {
        "C_room": _concentration(each, room, "nh3", p),
        "C_inlet": _concentration(each, room, "nh3_inlet", p),
    }
    if day.ventilation_m3_h is None:
        animals = day.animals or day.places
        sums["flow"] = f"{_short(each.flow_m3_h / animals)} * {_short(animals)}"

    def step(name: str) -> Step:
        found = explain.step_of(trace, name)
        return replace(found, kind="equation", numbers=sums[name]) if sums.get(name) else found

    text = [msg("This is {date} in {room}; every other day goes alike.", date=day.date, room=room.name)]
    if "flow" in sums:
        text.append(msg("The ventilation is that of one animal × the animals present."))
    if day.nh3_mg_m3 is None or (day.nh3_inlet_mg_m3 is None and day.nh3_inlet_ppm is not None):
        text.append(_conversion(day.temperature_c, p))
    if day.coverage_pct is not None and "nh3" in room.calibrations:
        text.append(msg("The sensor's value is corrected by its straight line."))
    return Passage(msg("One day"), joined(" ", *text), [(trace, step(name)) for name in trace.entries])


def _conversion(temperature_c: float | None, p: Coefficients) -> Message:
    celsius = p.default_air_temperature if temperature_c is None else temperature_c
    return msg(
        "At {celsius:.1f} °C and {pressure:g} kPa, 1 ppm is {mass:.5g} × {pressure:g} / ({constant:.5g} × "
        "{kelvin:.2f}) = {factor:.5g} mg/m³ by the ideal gas law.",
        celsius=celsius,
        pressure=p.air_pressure,
        mass=p.nh3_molar_mass,
        constant=p.gas_constant,
        kelvin=ZERO_CELSIUS_K + celsius,
        factor=mg_m3_per_ppm("nh3", temperature_c, p),
    )


def _of_houses(factor: MeasuredFactor, own: tuple[str, ...], overall: str) -> list[Line]:
    """The steps of the first house that has them, under its name, and then the mean of all houses."""
    run = factor.model
    scope = next(entry.scope for entry in run.entries.values() if entry.symbol == own[0])
    house, lines = run.entries[f"places{scope}"].place, []
    for symbol in own:
        step = explain.step_of(run, symbol + scope)
        label = Text(en=f"{step.label.en}: {house}", nl=f"{step.label.nl}: {house}")
        cited = "" if step.kind == "input" else step.source
        lines.append((run, replace(step, label=label, kind="equation", source=cited)))
    return [*lines, (run, explain.step_of(run, overall))]


def _to_the_factor(factor: MeasuredFactor) -> Iterator[Passage]:
    if not factor.applied_to:
        text = msg("A house is the mean of its measuring days, and the system is the mean of its houses.")
        yield Passage(msg("The level"), text, _of_houses(factor, ("E_mean",), "E_house"))
    if "R_mean" in factor.model:
        text = msg("Each house is compared with its control room on the days that they share.")
        lines = _of_houses(factor, ("E_case", "E_control", "R_house"), "R_mean")
        yield Passage(msg("The reduction"), text, lines)
    if factor.applied_to:
        text = msg(
            "The reduction is applied to the listed factor of the reference housing (Groenestein et al. "
            "2014, §4.4)."
        )
        steps = (explain.step_of(factor.trace, name) for name in ("reduction", "EF_listed", "EF_anchored"))
        yield Passage(msg("The factor"), text, [(factor.trace, step) for step in steps])
    outcome = worked.passages(factor)[-1]
    ((trace, step),) = outcome.lines
    if not factor.applied_to:  # nothing was modelled, so the mean of the houses is what is rounded
        trace, step = factor.model, replace(step, formula="E_house", numbers="E_house")
    if factor.basis == "indicative":
        step = replace(step, label=Text.said(msg("Indicative factor")))
    yield replace(outcome, lines=[(trace, step)])


def passages(
    analysis: Analysis, factor: MeasuredFactor | None, campaign: Campaign, parameters: ParameterSet
) -> list[Passage]:
    """From the first day of the first case room to the factor, if the campaign gives one."""
    rooms = [room for system in analysis.systems for room in system.cases if room.counted()]
    found = [_one_day(room, campaign, parameters.coefficients(room.first.category)) for room in rooms[:1]]
    return [*found, *(_to_the_factor(factor) if factor else ())]

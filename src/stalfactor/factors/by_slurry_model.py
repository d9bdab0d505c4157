"""The factor and the slurry of a category, by the slurry model."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from stalfactor.errors import InputError
from stalfactor.factors import design_steps, field_warnings, final_steps, second_estimate
from stalfactor.factors.by_pig_model import circumstances, compared
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.weighed import Weighed, scrubber_figures
from stalfactor.messages import Message, joined, msg
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.base import Model
from stalfactor.schemas.job import Row
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.measures.air_scrubber import AirScrubber
from stalfactor.schemas.scenario import SlurryCase
from stalfactor.slurry.animal import MINERALS
from stalfactor.slurry.effluent import EFFECTS, simulate
from stalfactor.units import G_PER_KG

OWN_REFERENCE = msg("For the anchored factor, this house without measures counts as the reference housing.")
_PER_ANIMAL = {
    "mass_kg": "mass",
    "volume_l": "volume",
    "water_kg": "water_slurry",
    "dry_matter_kg": "DM_slurry",
    "organic_matter_kg": "OM_slurry",
    "n_intake_kg": "N_intake",
    "n_retained_kg": "N_retained",
    "n_excreted_kg": "N_excreted",
    "n_slurry_kg": "N_slurry",
    "n_ammonium_kg": "N_ammonium",
    "n_air_kg": "N_air",
    "nh3_air_kg": "NH3_air",
    **{f"{symbol.lower()}_{unit}": f"slurry_{symbol}" for symbol, (_, unit) in MINERALS.items()},
}


def _applied(case: SlurryCase) -> SlurryCase:
    for measure in case.measure:
        if (changed := measure.in_slurry_model(case)) is None:
            problem = msg(
                "the slurry model cannot represent {describe} in this house", describe=measure.describe()
            )
            raise InputError(
                problem,
                msg("Remove the measure, or use the pig-house model (stalfactor run)."),
                place="measure",
            )
        case = changed
    return case


def _bare(case: SlurryCase) -> str:
    return case.model_dump_json(exclude={"title", "author", "notes", "measure"})


def _warnings(case: SlurryCase, run: Trace) -> Iterator[Message]:
    p = run.coefficients
    if not p.valid_temperature_low <= case.house.temperature_c <= p.valid_temperature_high:
        yield msg(
            "The room is outside {low:g}–{high:g} °C. In the cold, give the heat for thermoregulation as "
            "extra_heat_w.",
            low=p.valid_temperature_low,
            high=p.valid_temperature_high,
        )
    if run.number("N_air") >= run.number("N_urine"):
        yield msg("Eq. 3.8 would emit more nitrogen than the urine holds, so the emission is held at that.")
    for symbol in MINERALS:
        if f"slurry_{symbol}" in run and run.number(f"slurry_{symbol}") < 0:
            yield msg("The animal retains more {mineral} than the feed gives (table 4).", mineral=symbol)


def _notes(case: SlurryCase, run: Trace) -> Iterator[Message]:
    p = run.coefficients
    if case.category != "fattening_pigs":
        yield msg(
            "The share that volatilises (eq. 3.9) was estimated for fattening pigs, and is used here for "
            "another category."
        )
    if case.round.lean_meat_pct is None:
        yield msg("No lean-meat percentage is given; {lean:g}% is assumed.", lean=p.lean_meat)


def _details(run: Trace) -> dict[str, Any]:
    amounts = {key: run.number(symbol) if symbol in run else None for key, symbol in _PER_ANIMAL.items()}
    contents = {
        f"{key.removesuffix('_kg')}_g_kg": G_PER_KG * run.number(_PER_ANIMAL[key]) / run.number("mass")
        for key in ("dry_matter_kg", "organic_matter_kg", "n_slurry_kg", "n_ammonium_kg")
    }
    contents |= {
        f"{key}_kg": value / run.number("mass")
        for key, value in amounts.items()
        if value is not None and key.endswith(("_g", "_mg"))
    }
    return amounts | {
        "composition": contents,
        "effects": {name: run.number(f"e_{name}") for name in EFFECTS},
        "volatilised_share": run.number("volatilised"),
        "room_nh3_ppm": run.number("ppm"),
        "occupancy": run.coefficients.occupancy,
        "per_place_year": {key: value and value * run.number("rounds") for key, value in amounts.items()},
    }


def by_slurry_model(row: Row, calculator: Calculator) -> Factor:
    """A slurry file is anchored on itself without measures, a scenario on the reference housing."""
    notes: list[Message] = []
    warnings: list[Message] = []
    aside: list[design_steps.SetAside] = []
    as_reference = False  # whether the design is that of the reference housing
    if row.scenario:
        houses = compared(row, row.scenario, calculator)
        if calculator.model.weighs:
            aside = circumstances(row, row.scenario, houses, calculator)
            as_reference = not design_steps.steps(houses["E_with"], houses["E_reference"])
        if missing := second_estimate.unrepresented(
            houses["E_with"], second_estimate.is_diluted(houses, calculator.model.weighs)
        ):
            raise InputError(
                msg("the slurry model has no term for this house"),
                joined(" ", *missing, msg("Use the pig-house model (stalfactor run).")),
            )
        cases = {
            symbol: second_estimate.convert(house, calculator.trace(house))
            for symbol, house in houses.items()
        }
        notes = second_estimate.assumptions(houses["E_with"], calculator.trace(houses["E_with"]))
    elif row.slurry:
        cases = {"E_with": _applied(row.slurry), "E_without": row.slurry, "E_reference": row.slurry}
        notes = [] if calculator.model.weighs else [OWN_REFERENCE]
    case, setup = cases["E_with"], calculator.setup
    p = calculator.coefficients(case.category)
    distinct = {_bare(each): each for each in cases.values()}
    once = {digest: simulate(each, p) for digest, each in distinct.items()}
    runs = {symbol: once[_bare(each)] for symbol, each in cases.items()}
    taken: Sequence[Model] = getattr(row.subject, "measure", [])
    anchor = final_steps.Anchor(setup.listed[case.category])
    # The trials weigh the pig-house model. They leave nothing to weigh where this model's ratio is not used.
    weighs = calculator.model.weighs and (as_reference or runs["E_with"] is runs["E_reference"])
    if unweighed := calculator.model.weighs and not weighs:
        warnings.append(msg("No trials weigh the slurry model's reductions, so this factor is indicative."))
    trace = final_steps.conclude(runs, taken, setup.rounding, anchor, [] if weighs else None)
    basis = final_steps.basis("modelled", taken, row.indicative or unweighed)
    result = Factor(
        row,
        "slurry_model",
        case.category,
        basis,
        trace,
        runs["E_with"],
        warnings=[*_warnings(case, runs["E_with"]), *warnings],
        notes=[*_notes(case, runs["E_with"]), *notes],
        details=_details(runs["E_with"]),
    )
    if weighs:
        scrubber = scrubber_among(taken)
        result.weighed = Weighed(trace, [], aside, scrubber, scrubber_figures(scrubber, setup))
        result.warnings += field_warnings.of_weighing(result.weighed)
    elif aside:
        result.recommends = False
        result.warnings.append(field_warnings.not_told_apart(aside))
    if setup.draws and any(
        isinstance(measure, AirScrubber) and measure.removal_range_pct for measure in taken
    ):
        final_steps.add_uncertainty(
            result, {symbol: run.number("E_house") for symbol, run in runs.items()}, {}, taken, setup, anchor
        )
    return result


@dataclass(frozen=True)
class Herd:
    """Groups of places, each with its factor."""

    groups: list[tuple[float, Factor]]

    def _total(self, key: str) -> float | None:
        """A yearly amount before any scrubber. A mineral that one group lacks has no total."""
        parts = [(places, result.details["per_place_year"][key]) for places, result in self.groups]
        return (
            None
            if any(value is None for _, value in parts)
            else sum(places * value for places, value in parts)
        )

    def plain(self) -> dict[str, Any]:
        """The JSON."""
        return {
            "groups": [{"places": places} | result.plain() for places, result in self.groups],
            "herd": {key: self._total(key) for key in _PER_ANIMAL},
            "warnings": [
                str(joined(": ", result.row.id, each))
                for _, result in self.groups
                for each in (*result.warnings, *result.notes)
            ],
        }

"""The factor and the slurry of a category, by the slurry model."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from stalfactor.answers import Json, Told
from stalfactor.errors import InputError
from stalfactor.factors import design_doubts, design_steps, field_warnings, final_steps, second_estimate
from stalfactor.factors.by_pig_model import circumstances, compared
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor, messages_by_row
from stalfactor.factors.weighed import Weighed, scrubber_figures
from stalfactor.messages import Notice, joined, msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.job import Row
from stalfactor.schemas.measures import scrubber_among
from stalfactor.schemas.measures.air_scrubber import AirScrubber
from stalfactor.schemas.scenario import SlurryCase
from stalfactor.slurry.animal import MINERALS
from stalfactor.slurry.effluent import EFFECTS, simulate
from stalfactor.units import G_PER_KG

OWN_REFERENCE = notice(
    "house_is_own_reference",
    "For the anchored factor, this house without measures counts as the reference housing.",
)
Amounts: TypeAlias = dict[str, float | None]  # None for a mineral that the diet does not give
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
            problem = notice(
                "measure_outside_slurry_model",
                "the slurry model cannot represent {describe} in this house",
                describe=measure.describe(),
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


def _warnings(case: SlurryCase, run: Trace) -> Iterator[Notice]:
    p = run.coefficients
    if not p.valid_temperature_low <= case.house.temperature_c <= p.valid_temperature_high:
        yield notice(
            "slurry_room_temperature",
            "The room is outside {low:g}–{high:g} °C. In the cold, give the heat for thermoregulation as "
            "extra_heat_w.",
            low=p.valid_temperature_low,
            high=p.valid_temperature_high,
        )
    if run.number("N_air") >= run.number("N_urine"):
        yield notice(
            "emission_held_at_urine",
            "Eq. 3.8 would emit more nitrogen than the urine holds, so the emission is held at that.",
        )
    for symbol in MINERALS:
        if f"slurry_{symbol}" in run and run.number(f"slurry_{symbol}") < 0:
            yield notice(
                "mineral_retention_exceeds_feed",
                "The animal retains more {mineral} than the feed gives (table 4).",
                mineral=symbol,
            )


def _notes(case: SlurryCase, run: Trace) -> Iterator[Notice]:
    p = run.coefficients
    if case.category != "fattening_pigs":
        yield notice(
            "volatilisation_from_fattening_pigs",
            "The share that volatilises (eq. 3.9) was estimated for fattening pigs, and is used here for "
            "another category.",
        )
    if case.round.lean_meat_pct is None:
        yield notice(
            "lean_meat_assumed", "No lean-meat percentage is given; {lean:g}% is assumed.", lean=p.lean_meat
        )


class SlurryFactor(Factor):
    """A factor by the slurry model, with the slurry itself. The amounts are those before any scrubber."""

    @cached_property
    def per_animal(self) -> Amounts:
        """The amounts of one animal in one round."""
        run = self.model
        return {key: run.number(symbol) if symbol in run else None for key, symbol in _PER_ANIMAL.items()}

    @cached_property
    def per_place_year(self) -> Amounts:
        """The amounts of one place in a year."""
        return {key: value and value * self.model.number("rounds") for key, value in self.per_animal.items()}

    @property
    def composition(self) -> dict[str, float]:
        """What a kilogram of the slurry holds."""
        number = self.model.number
        return {
            f"{key.removesuffix('_kg')}_g_kg": G_PER_KG * number(_PER_ANIMAL[key]) / number("mass")
            for key in ("dry_matter_kg", "organic_matter_kg", "n_slurry_kg", "n_ammonium_kg")
        } | {
            f"{key}_kg": value / number("mass")
            for key, value in self.per_animal.items()
            if value is not None and key.endswith(("_g", "_mg"))
        }

    @property
    def effects(self) -> dict[str, float]:
        """The multipliers of the share that volatilises."""
        return {name: self.model.number(f"e_{name}") for name in EFFECTS}

    @property
    def room_nh3_ppm(self) -> float:
        """The ammonia in the air of the room."""
        return self.model.number("ppm")

    @property
    def occupancy(self) -> float:
        """The share of the year in which a place is taken."""
        return self.model.coefficients.occupancy

    def method_plain(self) -> Json:
        """The slurry."""
        return {
            **self.per_animal,
            "composition": self.composition,
            "effects": self.effects,
            "volatilised_share": self.model.number("volatilised"),
            "room_nh3_ppm": self.room_nh3_ppm,
            "occupancy": self.occupancy,
            "per_place_year": self.per_place_year,
        }


def by_slurry_model(row: Row, calculator: Calculator) -> SlurryFactor:
    """A slurry file is anchored on itself without measures, a scenario on the reference housing."""
    notes: list[Notice] = []
    warnings: list[Notice] = []
    aside: list[design_steps.SetAside] = []
    as_reference = False  # whether the design is that of the reference housing
    if row.scenario:
        if row.scenario.own_trial or row.scenario.others:
            raise InputError(
                notice(
                    "own_trial_outside_slurry_model",
                    "the slurry model cannot use an own trial, or the measure other",
                ),
                msg("Use the pig-house model (stalfactor run)."),
                place="own_trial" if row.scenario.own_trial else "measure",
            )
        houses = compared(row, row.scenario, calculator)
        if calculator.model.weighs:
            aside = circumstances(row, row.scenario, houses, calculator)
            as_reference = not design_steps.steps(houses["E_with"], houses["E_reference"])
        if missing := second_estimate.unrepresented(
            houses["E_with"], second_estimate.is_diluted(houses, calculator.model.weighs)
        ):
            raise InputError(
                notice("house_outside_slurry_model", "the slurry model has no term for this house"),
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
    taken = row.measures
    anchor = final_steps.Anchor(setup.listed[case.category])
    # The trials weigh the pig-house model. They leave nothing to weigh where this model's ratio is not used.
    weighs = calculator.model.weighs and (as_reference or runs["E_with"] is runs["E_reference"])
    if unweighed := calculator.model.weighs and not weighs:
        warnings.append(
            notice(
                "slurry_model_unweighed",
                "No trials weigh the slurry model's reductions, so this factor is indicative.",
            )
        )
    trace = final_steps.conclude(runs, taken, setup.rounding, anchor, [] if weighs else None)
    basis = final_steps.basis("modelled", taken, row.indicative or unweighed)
    result = SlurryFactor(
        row,
        "slurry_model",
        case.category,
        basis,
        trace,
        runs["E_with"],
        warnings=[*_warnings(case, runs["E_with"]), *warnings],
        notes=[*_notes(case, runs["E_with"]), *notes],
    )
    if weighs:
        scrubber = scrubber_among(taken)
        doubts = list(design_doubts.of_scrubber(scrubber, setup.listed[case.category]))
        result.weighed = Weighed(trace, [], aside, scrubber, scrubber_figures(scrubber, setup), doubts)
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

    groups: Sequence[tuple[float, SlurryFactor]]

    def _total(self, key: str) -> float | None:
        amounts = [(places, factor.per_place_year[key]) for places, factor in self.groups]
        parts = [places * amount for places, amount in amounts if amount is not None]
        return sum(parts) if len(parts) == len(amounts) else None

    @property
    def per_year(self) -> Amounts:
        """The amounts of the whole herd. A mineral that one group lacks has no total."""
        return {key: self._total(key) for key in _PER_ANIMAL}

    def _warnings(self) -> list[Told]:
        """The warnings and notes of all groups, each after the id of its group."""
        return [
            Told("warning", each.at(factor.row.id), index)
            for index, (_, factor) in enumerate(self.groups)
            for each in (*factor.warnings, *factor.notes)
        ]

    def messages(self) -> list[Told]:
        """Those of the herd, and then those of each group."""
        return [*self._warnings(), *messages_by_row(factor for _, factor in self.groups)]

    def plain(self) -> Json:
        """The JSON."""
        return {
            "groups": [{"places": places} | factor.plain() for places, factor in self.groups],
            "herd": self.per_year,
            "warnings": [str(each.notice) for each in self._warnings()],
        }

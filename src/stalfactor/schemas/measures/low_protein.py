"""Less protein in the feed."""

from collections.abc import Iterator, Sequence
from typing import Literal, TypeVar

from stalfactor.errors import InputError
from stalfactor.messages import Message, msg, notice
from stalfactor.schemas.base import PerKilo
from stalfactor.schemas.measures.measure import Condition, Dose, HouseMeasure, by_phase
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import House, Phase, PigHouse
from stalfactor.schemas.slurry_inputs import Case

AnyPhase = TypeVar("AnyPhase", bound=Phase)


class LowProtein(HouseMeasure):
    """Protein becomes starch in every feed phase."""

    kind: Literal["low_protein"]
    reduction_g_kg: PerKilo

    label = msg("less protein")
    evidence = "protein"
    keys = {"reduction_g_kg": (msg("Less protein"), "g/kg")}
    example = {"reduction_g_kg": 20}
    dose = Dose("reduction_g_kg", usual=20, step=0.5)

    @classmethod
    def amount_in(cls, house: PigHouse) -> float:
        """The less protein the feed holds over the round, the more."""
        ends = [*(phase.from_day for phase in house.diet[1:]), house.round.days + 1]
        phases = zip(house.diet, ends, strict=True)
        return (
            -sum(each.crude_protein_g_kg * (end - each.from_day) for each, end in phases) / house.round.days
        )

    @classmethod
    def largest_amount(cls, p: Coefficients) -> float:
        return float(p.valid_protein_reduction)

    def describe(self) -> Message:
        return msg("{amount:g} g/kg less protein", amount=self.reduction_g_kg)

    @classmethod
    def step_conditions(cls, house: PigHouse) -> Iterator[Condition]:
        most = by_phase(house, lambda phase: phase.crude_protein_g_kg)
        yield Condition(
            msg("Crude protein in the feed is at most {most}.", most=most),
            msg("The feed supplier's statements for each phase."),
        )

    def built_into(self, house: House, p: Coefficients) -> House:
        return house.changed(diet=self._taken_from(house.diet))

    def in_slurry_model(self, case: Case) -> Case:
        return case.changed(diet=self._taken_from(case.diet))

    def _taken_from(self, diet: Sequence[AnyPhase]) -> list[AnyPhase]:
        """Where the feed lists starch, that takes the protein's place."""
        amount = self.reduction_g_kg
        if amount >= (least := min(phase.crude_protein_g_kg for phase in diet)):
            raise InputError(
                notice(
                    "protein_cut_too_large", "a feed phase holds only {least:g} g/kg of protein", least=least
                ),
                msg("Take out less."),
                place="measure.reduction_g_kg",
            )
        return [
            phase.changed(
                crude_protein_g_kg=phase.crude_protein_g_kg - amount,
                **{key: value + amount for key, value in phase if key == "starch_g_kg"},
            )
            for phase in diet
        ]

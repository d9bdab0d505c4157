"""The data of a forest plot: the trials of one kind of step, beside the model, the weighing and the law."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

from stalfactor.factors.factor import Factor
from stalfactor.factors.weighed import Step, field_figures
from stalfactor.factors.weights import Study, Tried, Weight
from stalfactor.inputs.list_files import read_lists, released_names
from stalfactor.law.lookup import Law
from stalfactor.permits.listed_steps import ListedStep, listed_step
from stalfactor.pig.models import MODELS
from stalfactor.schemas.base import Text
from stalfactor.schemas.legal_list import Origin
from stalfactor.schemas.measures.measure import STEPS, StepKind
from stalfactor.schemas.setup import Setup
from stalfactor.schemas.trials import FieldFigure
from stalfactor.units import PERCENT

_FAMILIES = ("omgevingsregeling", "rav")
_MOST_DESIGNS = 12


@dataclass(frozen=True)
class Point:
    """A line of a forest plot, in percent of reduction: what a trial measured, or what a design is given."""

    title: Text
    category: str
    value: float
    interval: list[float]
    model: float
    listed: ListedStep | None = None


@dataclass(frozen=True)
class Entry:
    """A trial with its number in the report, and that of its study where the trials name theirs."""

    number: int
    tried: Tried
    study: int | None = None

    @property
    def point(self) -> Point:
        """Its line in the plot."""
        each, trial = self.tried, self.tried.trial
        return Point(
            Text(en=short_citation(trial.source.en), nl=short_citation(trial.source.nl)),
            trial.case.category,
            trial.reduction_pct,
            each.measured_interval_pct,
            each.modelled_pct,
        )

    @property
    def precision(self) -> float:
        """What it adds to the precision of the weight, or to that of its study."""
        return self.tried.x**2 / self._variance

    @property
    def support(self) -> float:
        """What it adds to the weight, before that is scaled by its variance."""
        return self.tried.x * self.tried.y / self._variance

    @property
    def _variance(self) -> float:
        return self.tried.s**2 if self.study else self.tried.v


@dataclass(frozen=True)
class Forest:
    """The evidence for one kind of step."""

    weight: Weight
    trials: list[Entry]
    findings: list[FieldFigure]
    designs: list[Point] = field(default_factory=list)
    cautions: Sequence[FieldFigure] = ()  # about trials that do count
    is_untried: bool = False  # whether its steps earn nothing

    @property
    def studies(self) -> list[tuple[Study, list[Entry]]]:
        """Each study with its trials, where the trials name theirs."""
        return [
            (study, [each for each in self.trials if each.tried.study == study.name])
            for study in (self.weight.studies if self.weight.names_studies else ())
        ]


def short_citation(source: str) -> str:
    """A source up to its first comma. A row of authors becomes the first, with the year if it has one."""
    year = re.search(r"\b(19|20)\d\d\b", source)
    if re.match(r"[^,&]+,[^&]*&", source[: year.start() if year else None]):
        return f"{source.partition(',')[0]} et al. {year[0] if year else ''}".strip()
    return source.partition(",")[0]


@cache
def _released_law(names: tuple[str, ...]) -> Law:
    return Law(read_lists(names, _FAMILIES))


def _law(setup: Setup) -> Law:
    """The built-in lists, in the version that a job was made with."""
    return _released_law(released_names(each.origin for each in setup.listed.values()))


def law_lists(setup: Setup) -> list[Origin]:
    """The lists that the plots show."""
    return [each.origin() for each in _law(setup).lists]


def _is_whole(factor: Factor) -> bool:
    """Whether a system is one step and nothing else."""
    weighed = factor.weighed
    return bool(weighed and len(weighed.steps) == 1 and not (weighed.scrubber or weighed.others))


def design(factor: Factor, step: Step, setup: Setup) -> Point:
    """A step of a factor. A row that is that step alone brings its own listed factor."""
    category = step.after.category
    reference_kg = float(setup.listed[category].factor_kg)
    if (own := factor.row.listed) and _is_whole(factor):
        listed: ListedStep | None = ListedStep(own.code, PERCENT * (1 - float(own.factor_kg) / reference_kg))
    else:
        listed = listed_step(_law(setup), step, factor.houses["E_reference"], reference_kg)
    return Point(
        factor.title, category, step.reduction_pct, step.interval_pct, step.model_reduction_pct, listed
    )


def of_weights(weights: Sequence[Weight], setup: Setup) -> list[Forest]:
    """The trials of some weights, numbered through."""
    found: list[Forest] = []
    studies = list(dict.fromkeys(each.study for weight in weights for each in weight.trials))
    for weight in weights:
        first = 1 + sum(len(each.trials) for each in found)
        entries = [
            Entry(number, each, studies.index(each.study) + 1 if weight.names_studies else None)
            for number, each in enumerate(weight.trials, start=first)
        ]
        findings, cautions = (field_figures(about, setup) for about in (weight.kind, f"step_{weight.kind}"))
        is_untried = MODELS[setup.parameters.model].guards and not entries
        found.append(Forest(weight, entries, findings, [], cautions, is_untried))
    return found


def forests(factors: Sequence[Factor], setup: Setup) -> list[Forest]:
    """One for each kind of step that some factors take. It prefers systems of that step alone."""
    taken: dict[StepKind, list[tuple[Factor, Step]]] = {kind: [] for kind in STEPS}
    for factor in factors:
        for step in factor.weighed.steps if factor.weighed else ():
            taken[step.kind].append((factor, step))
    used = [pairs for pairs in taken.values() if pairs]
    found = of_weights([pairs[0][1].weight for pairs in used], setup)
    for forest, pairs in zip(found, used, strict=True):
        shown = [pair for pair in pairs if _is_whole(pair[0])] or pairs
        forest.designs.extend(design(factor, step, setup) for factor, step in shown[:_MOST_DESIGNS])
    return found

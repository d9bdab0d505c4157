"""What the law lists for one step of a design, to show beside what the model and the trials give."""

from dataclasses import dataclass

from stalfactor.factors.weighed import Step
from stalfactor.law.lookup import Law
from stalfactor.permits import listed_measures
from stalfactor.pig.batch import mean_content
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import PERCENT


@dataclass(frozen=True)
class ListedStep:
    """A listed measure or system with its reduction."""

    code: str
    reduction_pct: float


def listed_step(law: Law, step: Step, reference: Scenario, reference_kg: float) -> ListedStep | None:
    """The highest listed feed measure up to the step's dose, or the sloped walls that it qualifies for."""
    if step.kind == "emitting_surface":
        row = listed_measures.sloped_row(law, step.after.changed(floor=reference.floor))
        return ListedStep(row.code, PERCENT * (1 - float(row.factor_kg) / reference_kg)) if row else None
    doses = {
        "protein": (
            "low_protein",
            mean_content(step.before, "crude_protein_g_kg") - mean_content(step.after, "crude_protein_g_kg"),
        ),
        "acidifying_feed": ("acidifying_feed", mean_content(step.after, "benzoic_acid_g_kg")),
    }
    feed = listed_measures.feed_measure(law, step.after, *doses[step.kind]) if step.kind in doses else None
    return ListedStep(feed.code, float(feed.total_pct)) if feed else None

"""Warnings on the unlikely inputs of a computed factor, and on an unlikely result."""

from stalfactor.factors.by_pig_model import PigFactor
from stalfactor.factors.by_slurry_model import SlurryFactor
from stalfactor.factors.factor import Factor
from stalfactor.messages import Notice, msg
from stalfactor.plausible.unlikely_inputs import Check, unlikely_inputs, warnings_on
from stalfactor.schemas.setup import Setup


def unlikely(factor: Factor, setup: Setup) -> list[Notice]:
    """The warnings of a factor. A campaign has its own."""
    if factor.row.campaign:
        return []
    # A model that follows the dry matter of the pit warns about that, and about the feed conversion, itself.
    watched = isinstance(factor, PigFactor) and factor.water
    result = msg("Result")
    checks: list[Check] = [(result, "emission", [factor.model.number("E_house")], factor.category)]
    if isinstance(factor, SlurryFactor):
        checks.append((result, "slurry_dry_matter", [factor.composition["dry_matter_g_kg"]], factor.category))
    return unlikely_inputs(factor.row.subject, setup, not watched) + warnings_on(checks)

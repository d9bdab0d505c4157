"""Warnings on the unlikely inputs of a computed factor, and on an unlikely result."""

from stalfactor.factors.factor import Factor
from stalfactor.messages import Message, msg
from stalfactor.plausible.unlikely_inputs import Check, unlikely_inputs, warnings_on
from stalfactor.schemas.setup import Setup


def unlikely(factor: Factor, setup: Setup) -> list[Message]:
    """The warnings of a factor. A campaign has its own."""
    if factor.row.campaign:
        return []
    # A model that follows the dry matter of the pit warns about that, and about the feed conversion, itself.
    watched = factor.method == "pig_model" and "dry_matter_g_kg" in factor.details
    result = msg("Result")
    checks: list[Check] = [(result, "emission", [factor.model.number("E_house")], factor.category)]
    if composition := factor.details.get("composition"):
        checks.append((result, "slurry_dry_matter", [composition["dry_matter_g_kg"]], factor.category))
    return unlikely_inputs(factor.row.subject, setup, not watched) + warnings_on(checks)
